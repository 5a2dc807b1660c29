import { Flow } from "../../model/cpu.ts";
import { Kind, NONE } from "../../model/program.ts";
import { areAdjacent, closerOf, headingOf, isRemark, measures, wordOf } from "../lines.ts";
import type { Survey } from "../survey/survey.ts";
import type { Hole } from "./plan.ts";
import type { Item } from "./sequence.ts";

/** Where new lines go. Within a line is after its labels and before its statement. */
export interface Site {
  readonly line: number;
  readonly side: "before" | "within" | "after";
}

/** Undefined where only macro calls in other segments reach the hole. */
export function siteOf(survey: Survey, hole: Hole, items: readonly Item[]): Site | undefined {
  const { program } = survey;
  const { before, after, between } = hole;
  const replaced = between.find(({ is, line }) => is === "line" && program.lines.size[line] > 0);
  if (replaced) return { line: replaced.line, side: "within" };
  if (before.is === "label" || before.is === "measure")
    return { line: before.line, side: program.lines.size[before.line] > 0 ? "within" : "after" };
  if (before.is === "line") return { line: lastLineOf(survey, before.line, hole), side: "after" };

  const next = [...between, after].find(({ is }) => is !== "bound" && is !== "far");
  if (next) return { line: headingOf(program, next.line).at(0) ?? next.line, side: "before" };
  if (before.is === "far" || after.is === "far") return undefined;
  const last = items.slice(0, items.indexOf(before)).findLast(({ is }) => is === "line");
  return last && { line: last.line, side: "after" };
}

/** New bytes continue the line before them. A new routine or table comes after what closes that line's. */
function lastLineOf({ program, parent, places }: Survey, line: number, { start }: Hole): number {
  const { lines } = program;
  const closer = lines.kind[line] === Kind.Directive ? closerOf(program, line) : NONE;
  let last = closer === NONE ? line : closer;
  const stops =
    lines.kind[line] === Kind.Instruction && parent.decode(lines.offset[line])?.flow === Flow.Stop;
  if (!stops && !places.isLabelled(start)) return last;
  for (let row = last + 1; areAdjacent(program, row - 1, row); row++) {
    const closes = lines.kind[row] === Kind.Directive && /^\W?end\w/i.test(wordOf(program, row));
    if (closes || measures(program, row)) last = row;
    else if (!isRemark(program, row)) break;
  }
  return last;
}
