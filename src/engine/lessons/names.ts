import { Verdict } from "../../compare/verdict/judge.ts";
import { Role } from "../../model/cpu.ts";
import { fileOf } from "../../model/lookup.ts";
import { Form, NONE, type Program, SymbolKind } from "../../model/program.ts";
import { append, cached } from "../../source/collections.ts";
import type { Analysis } from "../analysis.ts";
import { isTrueCode } from "../code-or-data.ts";
import { type Fix, replaceText } from "../edit.ts";
import { isUsableName } from "../framing-of.ts";
import { RESTATES } from "../gate/claim.ts";
import { enclosingName, isToolMade, Quality, qualityOf } from "../naming/quality.ts";
import { insertLine, moduleStart, topOfModule } from "../naming/sites.ts";
import type { Lesson } from "./lesson.ts";

/** A name of the teacher's that the listing lacks, first at `line`. */
export interface Borrowing {
  readonly name: string;
  readonly line: number;
  readonly fix: Fix;
}

interface Use {
  readonly field: number;
  readonly text: string;
  readonly name: string;
  /** What the name has to be in the listing. */
  readonly value: number;
}

const NAME_AND_DISTANCE = /^(\w+)(?:\s*[+-]\s*[$%]?\w+)?$/;

/** The teacher's names for variables, registers and constants, each with its equate and all its uses in a module. */
export function borrowedValues(lesson: Lesson): Borrowing[] {
  const { listing } = lesson;
  const { program, syntax } = listing;
  const { fields, symbols } = program;
  const modules = new Map<unknown, number>();
  const groups = new Map<string, Use[]>();
  for (let field = 0; field < fields.count; field++) {
    const use = useAt(lesson, field);
    const line = fields.line[field];
    if (use)
      append(
        groups,
        `${cached(modules, fileOf(program, line), () => moduleStart(listing, line))} ${use.name}`,
        use,
      );
  }
  const byName = new Map<string, number[]>();
  symbols.forEach(({ name }, symbol) => append(byName, name, symbol));

  return [...groups.values()].flatMap((all) => {
    const [{ name, value, field }] = all;
    const line = fields.line[field];
    const namesakes = byName.get(name) ?? [];
    const own = namesakes.find((symbol) => program.scoping.spell(symbol, line) === name);
    const agree = namesakes.every(
      (each) => symbols[each].value === value && symbols[each].offset === NONE,
    );
    if (!agree || all.some((use) => use.value !== value) || program.macros.has(name)) return [];
    const holds = all.some((use) => fields.role[use.field] <= Role.Memory) ? "address" : "number";
    const equate = syntax.equate(name, syntax.hex(value, holds === "address" ? 4 : 2), holds);
    const edits: Fix["edits"] = () => [
      ...(own === undefined ? [insertLine(listing, topOfModule(listing, line), equate)] : []),
      ...all.map(({ field: each, text }) =>
        replaceText(
          fileOf(program, fields.line[each]),
          fields.spanStart[each],
          fields.spanEnd[each],
          text,
        ),
      ),
    ];
    return { name, line, fix: { claim: RESTATES, edits } };
  });
}

/** Where the listing has a number and the teacher, for the same thing, a name outside the image. */
function useAt({ listing, teacher, verdicts, areApart }: Lesson, field: number): Use | undefined {
  const [own, other] = [listing.program.fields, teacher.program.fields];
  const [twin, verdict] = [verdicts.twin(field), verdicts.of(field)];
  if (verdict < Verdict.Unwitnessed || twin >= other.count || other.symbol[twin] === NONE)
    return undefined;
  const symbol = teacher.program.symbols[other.symbol[twin]];
  const isNumber =
    own.form[field] === Form.Number ||
    (own.form[field] === Form.Constant && isToolMade(listing.framing.nameIn(field) ?? ""));
  const isOutside =
    symbol.offset === NONE &&
    (own.role[field] === Role.Immediate ||
      listing.framing.fields.target[field] === NONE ||
      symbol.kind === SymbolKind.Constant);
  if (!isNumber || !isOutside || own.spanStart[field] === NONE || own.role[field] === Role.Relative)
    return undefined;
  const text = spanOf(teacher.program, twin);
  const [, name] = NAME_AND_DISTANCE.exec(text) ?? [];
  const isPlain =
    name === symbol.name && !/[+-]\s*[a-z_]/i.test(text) && isUsableName(name, listing.program);
  if (
    !isPlain ||
    !areApart(own.line[field], other.line[twin]) ||
    !isTrueCode(listing, own.offset[field])
  )
    return undefined;
  return { field, text, name, value: own.value[field] - teacher.framing.addendOf(twin) };
}

function spanOf(program: Program, field: number): string {
  const { line, spanStart, spanEnd } = program.fields;
  return spanStart[field] === NONE
    ? ""
    : fileOf(program, line[field]).text.slice(spanStart[field], spanEnd[field]);
}

/** A local label means nothing outside its routine, so in the listing it takes that routine's name before its own. */
export function borrowedLocals(
  { labelPlan, mint, renames }: Analysis,
  lesson: Lesson,
): Borrowing[] {
  const { listing, teacher, addresses, areApart } = lesson;
  const taken = new Set<string>();
  return listing.program.symbols.flatMap((label, symbol) => {
    const { offset, line, local } = label;
    const isOpen =
      offset !== NONE && line !== NONE && !local && qualityOf(listing, label) < Quality.Descriptive;
    const twin = isOpen ? addresses.map.toNew(offset) : NONE;
    const models =
      twin === NONE
        ? []
        : teacher.framing.labels.at(twin).map((each) => teacher.program.symbols[each]);
    const model = models.every((each) => each.local) ? models.at(0) : undefined;
    const word = /[a-z_]\w*$/i.exec(model?.name ?? "")?.[0];
    if (!model || word === undefined || model.line === NONE || !areApart(line, model.line))
      return [];
    const owner = model.scope?.replace(/\W+/g, "_") ?? enclosingName(teacher, twin - 1);
    const name = `${owner}_${word}`;
    const isFree = mint.isFree(name) && taken.size < taken.add(name).size;
    if (
      owner === undefined ||
      !isFree ||
      isToolMade(word) ||
      labelPlan.renamingsOf(listing).has(symbol) ||
      renames.foreignUse(listing, label.name) !== undefined
    )
      return [];
    const rename = { kind: "rename", tree: listing.tree, from: label.name, to: name } as const;
    return { name: model.name, line, fix: { claim: RESTATES, edits: () => [rename] } };
  });
}
