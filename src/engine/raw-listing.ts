import { NONE, type Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import { cached } from "../source/collections.ts";
import { isToolMade, STRUCTURAL } from "./naming/quality.ts";

const isMadeUp = (name: string): boolean => isToolMade(name) || STRUCTURAL.test(name);

const known = new WeakMap<VersionSpec, boolean>();

/**
 * Whether no one has worked on a tree since a disassembler wrote it. The answer outlives the rounds of
 * a fix: the names that those lend to a listing make its instructions no truer.
 */
export function isRawListing(program: Program): boolean {
  return cached(known, program.spec, () => hasMadeUpLabels(program));
}

/** Four in five. */
function hasMadeUpLabels({ symbols }: Program): boolean {
  let [labels, madeUp] = [0, 0];
  // A sample tells, and a large tree has tens of thousands.
  const step = Math.ceil(symbols.length / 2000);
  for (let symbol = 0; symbol < symbols.length; symbol += step) {
    if (symbols[symbol].offset === NONE) continue;
    labels++;
    madeUp += Number(isMadeUp(symbols[symbol].name));
  }
  return labels > 0 && 5 * madeUp >= 4 * labels;
}
