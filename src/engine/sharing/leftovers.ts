import { lineText } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import { isAddressName, isToolMade } from "../naming/names.ts";
import type { Renames } from "../naming/renames.ts";
import { equateName } from "../noise.ts";
import type { View } from "../view.ts";
import { cached } from "../../source/collections.ts";

const mentions = new WeakMap<View, Map<string, number>>();

/**
 * Whether a line is an equate such as `L6011 := $6011` that nothing mentions: what a disassembler
 * leaves behind once the data that it took for a jump has been written as data.
 */
export function isLeftover(view: View, row: number, renames: Renames): boolean {
  const { program, framing, syntax } = view;
  const name = equateName(view, row);
  if (name === undefined || !isToolMade(name) || program.dumpBytes > 0) return false;
  const symbol = framing.labels.named(name);
  return (
    symbol !== NONE &&
    isAddressName(view, program.symbols[symbol]) &&
    !syntax.splitLine(lineText(program, row)).comment &&
    cached(mentions, view, () => countMentions(view)).get(name) === 1 &&
    renames.foreignUse(view, name) === undefined
  );
}

/** From the text, so that comments and the branches of other builds count too. */
function countMentions({ program }: View): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { text } of program.files) {
    for (const [word] of text.matchAll(/\w+/g)) {
      if (isToolMade(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
    }
  }
  return counts;
}
