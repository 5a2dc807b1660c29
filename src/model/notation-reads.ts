import { cached } from "../source/collections.ts";
import type { Program } from "./program.ts";

const reads = new WeakMap<Program, Set<number>>();

/**
 * Whatever judges a value by how its number is written must say so here. On any other line, a number
 * is taken to be free to change its base without changing a verdict or a finding.
 */
export function noteNotationRead(program: Program, line: number): void {
  cached(reads, program, () => new Set()).add(line);
}

/** The rows of the lines whose notation has been asked for so far. */
export function notationReads(program: Program): ReadonlySet<number> {
  return reads.get(program) ?? new Set();
}
