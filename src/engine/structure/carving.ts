import { Unit, Mark } from "../../compare/framing.ts";
import { doubtAboutAddress } from "../gate/truth.ts";
import { fileOf, lineAt, linesOver, lineText } from "../../model/lookup.ts";
import { Kind, NONE, Part } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import type { Analysis } from "../analysis.ts";
import type { Edit } from "../edit.ts";
import { DIVISIBLE } from "../naming/label-sites.ts";
import type { Wording } from "../naming/expression.ts";
import { pointerStatement } from "../pointer-statement.ts";
import type { Problem } from "../rule.ts";
import type { View } from "../view.ts";

import { withPart } from "../naming/numeric-addresses.ts";

/** Why a range of the image cannot be written as other statements, if that is so. */
export function whyNotCarvable(
  { permissions }: Analysis,
  { program, framing }: View,
  start: number,
  end: number,
): string | undefined {
  const { offset, size } = program.lines;
  const isInStatement = (mark: number, at: number): boolean =>
    (mark & Mark.Labelled) !== 0 && framing.units[start + at] === Unit.Inside;
  if (
    program.syntax.hasOnlyConstantEquates &&
    framing.marks.subarray(start, end).some(isInStatement)
  )
    return "a label would lie inside a statement";
  let previous = NONE;
  for (const line of linesOver(program, start, end)) {
    const continues = previous !== NONE && framing.units[offset[line]] === Unit.Inside;
    if (continues && (line < previous || size.subarray(previous + 1, line).some(Boolean)))
      return "a statement would span bytes that lie apart in the source";
    previous = line;
    if (!DIVISIBLE.has(program.lines.kind[line]))
      return "a macro or directive makes some of these bytes";
    const refusal = permissions.whyNotEditable(fileOf(program, line));
    if (refusal) return refusal;
  }
  return undefined;
}

/** The statement that holds the byte at `offset`. */
export function siteAt(
  { tree, program }: View,
  offset: number,
): Pick<Problem, "tree" | "file" | "at"> {
  const line = lineAt(program, offset);
  const indent = lineText(program, line).search(/\S/);
  return { tree, file: fileOf(program, line), at: program.lines.start[line] + Math.max(0, indent) };
}

export function kindAt({ program }: View, offset: number): Kind | undefined {
  const line = lineAt(program, offset);
  return line === NONE ? undefined : program.lines.kind[line];
}

/** How to write an inferred field as a name; undefined unless there are grounds to. */
export function wordingOf(analysis: Analysis, view: View, field: number): Wording | undefined {
  const evidence = analysis.evidenceFor(view, field);
  const line = lineAt(view.program, view.framing.fields.offset[field]);
  return !doubtAboutAddress(analysis, view, field)
    ? analysis.namer.address(view, field, line, evidence)
    : undefined;
}

/**
 * The inferred fields that only a data directive can write: all but those of instructions that have
 * a spelling.
 */
export function hiddenDataFields({ framing, program }: View): number[] {
  const { offset, role, part, width } = framing.fields;
  const fields: number[] = [];
  for (let field = program.fields.count; field < framing.fields.count; field++) {
    if (
      !framing.isLive(field) ||
      role[field] === Role.Relative ||
      (part[field] !== Part.Whole && width[field] > 1)
    )
      continue;
    const start = framing.unitStart(offset[field]);
    if (framing.units[start] !== Unit.Decoded || !framing.decode(start)?.print(program.syntax))
      fields.push(field);
  }
  return fields.sort((a, b) => offset[a] - offset[b]);
}

/** The edits that write an inferred pointer as data with a name, or why there are none. */
export function carvePointer(
  analysis: Analysis,
  view: View,
  field: number,
  wording: Wording,
): (() => Edit[]) | string {
  const offset = view.framing.fields.offset[field];
  const size = view.framing.fields.width[field];
  if (typeof wording === "string") return wording;
  if (!pointerStatement(view.program, size, "0"))
    return `the tree has no macro, such as addr24, for a pointer of ${size} bytes`;
  return (
    whyNotCarvable(analysis, view, offset, offset + size) ??
    (() => {
      const { text, edits } = wording();
      const statement = pointerStatement(view.program, size, withPart(view, field, text));
      return statement
        ? [{ kind: "carve", tree: view.tree, offset, size, statement }, ...edits]
        : [];
    })
  );
}
