import fc from "fast-check";
import { NOISE_KINDS, type PairOptions } from "../support/generate.ts";

export const SYNTAXES = ["gas", "ca65"] as const;
export const CPUS = { gas: "tlcs900", ca65: "6502" };

/** Shrinks towards a small pair with few kinds of noise. */
export function pairOptions(syntax: PairOptions["syntax"]): fc.Arbitrary<PairOptions> {
  return fc.record(
    {
      syntax: fc.constant(syntax),
      seed: fc.noShrink(fc.noBias(fc.nat())),
      lines: fc.integer({ min: 60, max: 600 }),
      modules: fc.integer({ min: 1, max: 4 }),
      edits: fc.integer({ min: 0, max: 5 }),
      swaps: fc.integer({ min: 0, max: 1 }),
      movesVariables: fc.boolean(),
      noise: fc.subarray(NOISE_KINDS),
    },
    { noNullPrototype: true },
  );
}

/** The same cases in every run, unless PROPERTY_SEED or PROPERTY_RUNS asks for others or more. */
export function check<T>(cases: fc.Arbitrary<T>, runs: number, holds: (given: T) => void): void {
  const { PROPERTY_SEED = 1, PROPERTY_RUNS = runs } = process.env;
  fc.assert(fc.property(cases, holds), {
    seed: Number(PROPERTY_SEED),
    numRuns: Number(PROPERTY_RUNS),
  });
}
