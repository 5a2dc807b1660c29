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
  return cached(known, program.spec, () => program.spec.isDump ?? hasMadeUpLabels(program));
}

/** A sample tells, and a large tree has tens of thousands. */
const SAMPLE = 2000;

/** Four in five. */
function hasMadeUpLabels(program: Program): boolean {
  const { labels, madeUp } = sampleLabels(program);
  return labels > 0 && 5 * madeUp >= 4 * labels;
}

/** How many labels may come, go or be renamed without changing what `isRawListing` says. */
export function rawListingSlack(program: Program): number {
  const { labels, madeUp } = sampleLabels(program);
  // Another sample may differ by some hundredths. This allows for a tenth.
  const chance = program.symbols.length > SAMPLE / 2 ? labels / 2 : 0;
  return Math.floor((Math.abs(5 * madeUp - 4 * labels) - chance - 1) / 5);
}

function sampleLabels({ symbols }: Program): { labels: number; madeUp: number } {
  let [labels, madeUp] = [0, 0];
  const step = Math.ceil(symbols.length / SAMPLE);
  for (let symbol = 0; symbol < symbols.length; symbol += step) {
    if (symbols[symbol].offset === NONE) continue;
    labels++;
    madeUp += Number(isMadeUp(symbols[symbol].name));
  }
  return { labels, madeUp };
}
