import { labelsOf } from "./labels.ts";
import { isBranch, isData, isInside, type Block, type Line } from "./line.ts";
import type { Outline } from "./outline.ts";
import type { TAIL_TAGS } from "./tags.ts";

export type Ending = "return" | (typeof TAIL_TAGS)[number];

export interface Procedure {
  readonly block: Block;
  readonly closing: Line;
  /** Undefined where a macro, an include or a condition decides. */
  readonly ending: Ending | undefined;
  /** The lines from the one that decides the ending to the end of the body. */
  readonly tail: readonly Line[];
}

function endingOf(line: Line): Ending {
  if (["rts", "rti", "rtl"].includes(line.keyword)) return "return";
  if (["jmp", "jml", "bra", "brl"].includes(line.keyword)) return "tail_jump";
  return isBranch(line) ? "tail_branch" : "fall_through";
}

export function proceduresOf(outline: Outline): Procedure[] {
  const codeLabels = new Set(
    labelsOf(outline)
      .filter(({ kind, marks }) => kind === "code" && marks !== "data")
      .map(({ line }) => line),
  );
  return outline.blocks.flatMap((block) => {
    const { kind, opening, closing } = block;
    if (kind !== "proc" || !closing || isInside(opening, "macro")) return [];
    const body = outline.lines.slice(opening.index + 1, closing.index);
    const isExit = (line: Line): boolean =>
      line.kind === "instruction" ||
      line.kind === "call" ||
      line.keyword === ".include" ||
      (line.kind === "label" && (codeLabels.has(line) || line.labels[0].text === ""));
    const last = body.findLastIndex((line) => isExit(line) && !isInside(line, "macro"));
    const exit = body[last] as Line | undefined;

    let ending: Ending | undefined;
    if (!exit) ending = body.some(isData) ? undefined : "fall_through";
    else if (exit.blocks.at(-1) !== block) ending = undefined;
    else if (exit.kind === "label") ending = "fall_through";
    else if (exit.kind === "instruction") ending = endingOf(exit);
    return { block, closing, ending, tail: body.slice(Math.max(0, last)) };
  });
}

/** Whether execution cannot go on to the next line. */
export function isFinal(line: Line): boolean {
  return ["return", "tail_jump"].includes(endingOf(line));
}

export function blanksFrom(lines: readonly Line[], index: number): Line[] {
  let end = index;
  while (lines.at(end)?.kind === "blank") end++;
  return lines.slice(index, end);
}

/** How many blank lines belong after it; undefined where its ending is unknown or a block closes. */
export function gapAfter({ lines }: Outline, { closing, ending }: Procedure): number | undefined {
  const next = lines.at(closing.index + 1 + blanksFrom(lines, closing.index + 1).length);
  if (!next) return 0;
  if (ending === undefined || next.depth < closing.depth) return undefined;
  return ending === "return" || ending === "tail_jump" ? 2 : 1;
}
