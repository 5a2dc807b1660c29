import { isCode, Mark } from "../../compare/framing.ts";
import { startsRoutine } from "../../compare/targets.ts";
import { Quality, qualityOf } from "../../engine/naming/names.ts";
import { withoutDeed } from "../../engine/naming/steps.ts";
import type { View } from "../../engine/view.ts";
import { NONE, type ProgramSymbol } from "../../model/program.ts";

/** What a name may say of the thing that it is made from, beside the roles of made-up names. */
const MEASURE = /^(?:end|size|len|length|0x[\da-f]+)$/i;

/**
 * The names that are made from a symbol's: `Name_Skip2`, `Name_Copy_Sub` and `Name_End` wherever
 * they stand, and any `Name_…` inside its routine. `Voice_Load` is not made from `Voice` if
 * it is a routine of its own.
 */
export function derivedNames(view: View, stem: ProgramSymbol): string[] {
  const stems = new Set([stem.name, ...innerLabels(view, stem)]);
  const candidates = view.program.symbols
    .filter(({ name }) => name.startsWith(`${stem.name}_`))
    .sort((a, b) => a.name.length - b.name.length);
  for (const symbol of candidates) {
    const cut = symbol.name.lastIndexOf("_");
    const isMadeUp = qualityOf(view, symbol) === Quality.Structural;
    const isRole = isMadeUp || MEASURE.test(symbol.name.slice(cut + 1));
    const base = symbol.name.slice(0, cut);
    const hasDeed = isMadeUp && view.framing.labels.named(base) === NONE;
    if (isRole && stems.has(hasDeed ? withoutDeed(base) : base)) stems.add(symbol.name);
  }
  stems.delete(stem.name);
  return [...stems];
}

function innerLabels({ framing, program }: View, stem: ProgramSymbol): string[] {
  if (stem.offset === NONE || !isCode(framing.units[stem.offset])) return [];
  const names: string[] = [];
  for (const symbol of framing.labels.placed) {
    const { name, offset } = program.symbols[symbol];
    if (offset <= stem.offset || !isCode(framing.units[offset])) continue;
    const isBranchedTo = framing.marks[offset] & (Mark.SkippedTo | Mark.LoopedTo);
    if (startsRoutine(framing, offset) && !isBranchedTo) break;
    if (name.startsWith(`${stem.name}_`)) names.push(name);
  }
  return names;
}
