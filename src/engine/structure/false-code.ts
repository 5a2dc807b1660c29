import { isCode } from "../../compare/framing.ts";
import { knownOf } from "../../compare/infer/code/known.ts";
import { Held, type Survey } from "../../compare/infer/code/survey.ts";
import { fieldsIn, fileOf } from "../../model/lookup.ts";
import { Kind } from "../../model/program.ts";
import type { Statement } from "../../model/syntax.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Analysis } from "../analysis.ts";
import type { CarveEdit, Edit } from "../edit.ts";
import type { View } from "../view.ts";
import { whyNotCarvable } from "./carving.ts";
import { dataAt } from "./data-rows.ts";
import { withModes } from "./mode-statements.ts";
import { withoutOrphans } from "./orphans.ts";

/** Neighbouring lines of one file that a disassembler misread. Offsets are in the image. */
export interface Misreading {
  readonly file: SourceFile;
  readonly firstLine: number;
  lastLine: number;
  readonly start: number;
  end: number;
  instructions: number;
}

/** The stretches of a raw listing whose instructions are data, with the bytes between them. */
export function misreadings(analysis: Analysis, view: View): Misreading[] {
  const { program, framing } = view;
  const { survey } = knownOf(framing);
  if (!survey) return [];
  const { count, kind, offset, size } = program.lines;
  const found: Misreading[] = [];
  let open: Misreading | undefined;
  for (let line = 0; line < count; line++) {
    const [start, end] = [offset[line], offset[line] + size[line]];
    if (size[line] === 0 && (kind[line] === Kind.Empty || kind[line] === Kind.Equate)) continue;
    const isFalse =
      kind[line] === Kind.Instruction &&
      !(isCode(framing.units[start]) && framing.unitEnd(start) === end);
    const isPlain = kind[line] === Kind.Bytes && fieldsIn(program, start, end).length === 0;
    const file = fileOf(program, line);
    if (open && (open.file !== file || open.end !== start)) open = undefined;
    if ((!isFalse && !isPlain) || whyNotCarvable(analysis, view, start, end)) open = undefined;
    else {
      if (!open)
        found.push((open = { file, firstLine: line, lastLine: line, start, end, instructions: 0 }));
      [open.lastLine, open.end] = [line, end];
      open.instructions += Number(
        isFalse || survey.held.subarray(start, end).includes(Held.Opcode),
      );
    }
  }
  return found.filter(({ instructions }) => instructions > 0);
}

/** The edits that write stretches of one file anew, with numbers for addresses. */
export function readAgain(
  analysis: Analysis,
  view: View,
  stretches: readonly Misreading[],
): Edit[] {
  const { survey } = knownOf(view.framing);
  if (!survey) return [];
  return withoutOrphans(analysis, view, stretches, (labels) =>
    stretches.flatMap((stretch) =>
      withModes(view, carvesOf(view, survey, stretch, labels), (at) => survey.steps.get(at)),
    ),
  );
}

function carvesOf(
  view: View,
  survey: Survey,
  { start, end }: Misreading,
  labels: ReadonlySet<number>,
): CarveEdit[] {
  const { tree, framing, syntax } = view;
  const goesOn = (at: number): boolean =>
    at < end && !framing.marks[at] && !labels.has(at) && !statementAt(view, survey, at);
  const carves: CarveEdit[] = [];
  for (let offset = start; offset < end; offset += carves[carves.length - 1].size) {
    const [statement, size = 0] = statementAt(view, survey, offset) ?? [];
    const piece =
      statement && offset + size <= end
        ? { statement, size }
        : dataAt(syntax, framing.image, offset, goesOn);
    carves.push({ kind: "carve", tree, offset, ...piece });
  }
  return carves;
}

function statementAt(
  { framing, syntax }: View,
  survey: Survey,
  offset: number,
): [Statement | undefined, size: number] | undefined {
  const step = survey.steps.get(offset);
  if (step) return [step.instruction.print(syntax), step.instruction.size];
  const width = survey.pointers.get(offset)?.width;
  if (width === undefined) return undefined;
  const address = syntax.hex(framing.wordAt(offset, width), 2 * width);
  return [syntax.data(width, [address], "addresses"), width];
}
