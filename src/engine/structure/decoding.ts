import { NONE } from "../../model/program.ts";
import type { Step } from "../../compare/infer/code/run.ts";
import type { Analysis } from "../analysis.ts";
import type { CarveEdit, Edit } from "../edit.ts";
import { withPart } from "../naming/numeric-addresses.ts";
import type { View } from "../view.ts";
import { wordingOf } from "./carving.ts";
import { withModes } from "./mode-statements.ts";

/** The edits that write a range as the instructions that were found there, with names for their addresses. */
export function decodeRange(analysis: Analysis, view: View, start: number, end: number): Edit[] {
  const { framing, tree, syntax } = view;
  const edits: Edit[] = [];
  const carves: CarveEdit[] = [];
  const steps = new Map<number, Step>();
  for (let offset = start; offset < end; offset = framing.unitEnd(offset)) {
    const instruction = framing.decode(offset);
    const names = instruction?.fields.map(({ offset: inner }) => {
      const field = framing.fieldAt(offset + inner);
      const wording = field === NONE ? undefined : wordingOf(analysis, view, field);
      if (typeof wording !== "function") return undefined;
      const expression = wording();
      edits.push(...expression.edits);
      return withPart(view, field, expression.text);
    });
    const statement = instruction?.print(syntax, names) ?? instruction?.print(syntax);
    if (!instruction || !statement) continue;
    carves.push({ kind: "carve", tree, offset, size: instruction.size, statement });
    steps.set(offset, { offset, mode: framing.modeAt(offset), instruction });
  }
  return [...edits, ...withModes(view, carves, (offset) => steps.get(offset))];
}
