import * as z from "zod";
import {
  defineRule,
  type Fix,
  Kind,
  lookup,
  NONE,
  type Pair,
  replaceText,
  RESTATES,
  Role,
  type RuleContext,
  type Span,
  style,
  type View,
} from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

/** One value of the source. */
interface Scalar {
  readonly view: View;
  readonly offset: number;
  readonly line: number;
  readonly span: Span;
  readonly value: number;
  readonly isData: boolean;
  readonly name: string | undefined;
}

const VERSION_LABEL = /version|revision/i;
const BY_FOLDER = { does: "guess", doubt: "only the trees' names speak of a version" } as const;

export default defineRule({
  id: "version-constant",
  summary: "Name the version number, and keep it in the entry file",
  description:
    "The version number is the one change that every release has. Kept as a named constant in the entry " +
    "file, it leaves the file that uses it the same in all versions. It is recognised as a changed value " +
    "under a label that speaks of a version, or, with an unsafe fix, as a data byte that equals the number in each tree's name. " +
    "`constants` names further values. Other changed values stay in their routines, where they tell the story.",
  needs: "alignment",
  severity: "error",
  criterion: "version-constants",
  options: z.strictObject({
    name: z
      .string()
      .regex(/^[A-Za-z_]\w*$/)
      .default("FW_VERSION_BYTE")
      .describe("The name for the version number"),
    constants: z
      .record(z.string(), z.string().regex(/^[A-Za-z_]\w*$/))
      .default({})
      .describe("For each label, the name to give the value that changes under it"),
  }),
  messages: {
    scattered:
      "{value} differs by version and should be the constant {name}, set in the entry file",
  },
  example: {
    cpu: "tlcs900",
    bad: project({
      v1: ["Rom_Version:", ".byte 0x01, 0xff"],
      v2: ["Rom_Version:", ".byte 0x02, 0xff"],
    }),
    good: sources({
      v1: [".set FW_VERSION_BYTE, 0x01", "Rom_Version:", ".byte FW_VERSION_BYTE, 0xff"],
      v2: [".set FW_VERSION_BYTE, 0x02", "Rom_Version:", ".byte FW_VERSION_BYTE, 0xff"],
    }),
  },
  check(context, options) {
    const seen = new Set<string>();
    // Two different values must not be given one name.
    const valuesByName = new Map<string, number>();
    for (const scalars of context.analysis.pairs.flatMap(changedScalars)) {
      const label = lookup.enclosingName(scalars[1].view, scalars[1].offset) ?? "";
      const isLabelled = VERSION_LABEL.test(label) && scalars[1].value < 0x100;
      const isVersion = isLabelled || scalars.every(equalsTreeNumber);
      const listed = Object.hasOwn(options.constants, label) ? options.constants[label] : undefined;
      if (listed === undefined && !isVersion) continue;
      const isSaid =
        isLabelled || listed !== undefined || scalars.some((each) => each.name !== undefined);
      const name = listed ?? scalars[1].name ?? scalars[0].name ?? options.name;
      if (
        scalars.some(
          ({ view, value }) => (valuesByName.get(`${view.name} ${name}`) ?? value) !== value,
        )
      )
        continue;
      for (const scalar of scalars) {
        const { view, line, span, value, offset } = scalar;
        valuesByName.set(`${view.name} ${name}`, value);
        if (seen.size === seen.add(`${view.name} ${offset}`).size) continue;
        context.count(1);
        if (scalar.name !== undefined) continue;
        context.report({
          tree: view.tree,
          file: lookup.fileOf(view.program, line),
          at: span.start,
          message: "scattered",
          values: () => ({ name, value: view.syntax.hex(value, 2) }),
          fix: centralise(context, scalar, name, isSaid ? RESTATES : BY_FOLDER),
        });
      }
    }
  },
});

/** The values that changed in place, each as the other version has it and as the lead does. */
function changedScalars({ other, lead, comparison }: Pair): Scalar[][] {
  // In one folder, a conditional has chosen the value already.
  if (other.tree.spec.root === lead.tree.spec.root) return [];
  return comparison.changes.flatMap(({ kind, oldStart, oldEnd, newStart, newEnd }) => {
    if (kind !== "replace" || oldEnd - oldStart !== newEnd - newStart) return [];
    const first = other.program.image
      .subarray(oldStart, oldEnd)
      .findIndex((byte, at) => byte !== lead.program.image[newStart + at]);
    const scalars = [scalarAt(other, oldStart + first), scalarAt(lead, newStart + first)];
    return first >= 0 && scalars.every((each) => each !== undefined) ? [scalars] : [];
  });
}

function scalarAt(view: View, offset: number): Scalar | undefined {
  const { program, framing, syntax } = view;
  const field = framing.fieldOver(offset);
  const line = lookup.lineAt(program, offset);
  if (field !== NONE && !framing.isInferred(field)) {
    const { role, spanStart, spanEnd, value } = program.fields;
    if (
      role[field] < Role.Immediate ||
      spanStart[field] === NONE ||
      framing.fields.target[field] !== NONE
    )
      return undefined;
    const span = { start: spanStart[field], end: spanEnd[field] };
    return {
      view,
      offset,
      line,
      span,
      value: value[field],
      isData: role[field] === Role.Data,
      name: framing.nameIn(field),
    };
  }
  if (line === NONE) return undefined;
  const { word, operands } = syntax.splitLine(lookup.lineText(program, line));
  const { kind, size, start, offset: lineOffsets } = program.lines;
  const isMisread =
    kind[line] === Kind.Instruction && size[line] === 1 && lookup.isReadAsData(view, offset);
  const isListed = kind[line] === Kind.Bytes && operands.length === size[line];
  const written =
    word && isMisread
      ? { start: word.start, end: (operands.at(-1) ?? word).end }
      : isListed && operands[offset - lineOffsets[line]];
  if (!written) return undefined;
  const span = { start: start[line] + written.start, end: start[line] + written.end };
  return { view, offset, line, span, value: program.image[offset], isData: true, name: undefined };
}

/** Whether a data value is the number in its tree's name, in binary or in BCD. */
function equalsTreeNumber({ view, value, isData }: Scalar): boolean {
  const digits = /(\d+)\D*$/.exec(view.name)?.[1];
  return (
    isData && digits !== undefined && [10, 16].some((base) => parseInt(digits, base) === value)
  );
}

function centralise(
  { names }: RuleContext<"scattered">,
  { view, line, span, value }: Scalar,
  name: string,
  claim: Fix["claim"],
): Fix | string {
  const { program, framing, syntax } = view;
  // A disassembler may have taken the byte for an instruction.
  const isMisread = program.lines.kind[line] === Kind.Instruction && program.lines.size[line] === 1;
  const asData = isMisread ? syntax.data(1, [name], "numbers") : undefined;
  const text = asData ? style.layOut(asData, style.habitOf(view.tree)).trim() : name;
  const use = replaceText(lookup.fileOf(program, line), span.start, span.end, text);
  const existing = framing.labels.named(name);
  if (existing !== NONE) {
    return program.symbols[existing].value === value
      ? { claim, edits: () => [use] }
      : `${name} has another value`;
  }
  const definition = names.define(view, line, name, syntax.hex(value, 2));
  return typeof definition === "string" ? definition : { claim, edits: () => [definition, use] };
}
