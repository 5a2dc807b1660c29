import { basename } from "node:path";
import { build } from "../../build/build.ts";
import { NONE, SymbolKind, type Program } from "../../build/program.ts";
import { DiffminError, type Location } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import { builtTree, isBuilt, type BuiltTree, type Tree } from "../tree.ts";

/** Why rewritten sources were refused, with clues to where the fault lies. */
export interface Refusal {
  readonly reason: string;
  /** The tree as it was before the rewrite. */
  readonly tree: BuiltTree;
  /** Where the rewritten text does not assemble. */
  readonly errors: readonly Location[];
  /** Ranges of the image in which the fault first shows. */
  readonly ranges: readonly (readonly [start: number, end: number])[];
}

const MAX_CLUES = 1000;

/**
 * Builds the rewritten sources afresh, for every version, and compares each image whole.
 * Gives the new trees, or the refusal.
 */
export function prove(
  trees: readonly Tree[],
  sources: Sources,
  onTree?: (name: string) => void,
): Tree[] | Refusal {
  const rebuilt: Tree[] = [];
  for (const tree of trees) {
    if (!isBuilt(tree)) {
      rebuilt.push({ ...tree, files: tree.files.map((file) => sources.text(file.path) ?? file) });
      continue;
    }
    onTree?.(tree.spec.name);
    let program: Program;
    try {
      program = build(tree.spec, sources);
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      const errors = error.diagnostics.flatMap(({ location, chain = [] }) => [
        ...(location ? [location] : []),
        ...chain.slice(0, 1).map((link) => link.location),
      ]);
      const [{ message, location }] = error.diagnostics;
      const reason = `${tree.spec.name} would not build: ${message}${location ? ` (in ${basename(location.file)})` : ""}`;
      return { reason, tree, errors, ranges: [] };
    }
    if (Buffer.compare(program.image, tree.program.image) !== 0) {
      return {
        reason: `the image of ${tree.spec.name} would change`,
        tree,
        errors: [],
        ranges: faultRanges(tree.program, program),
      };
    }
    if (program.dumpBytes > tree.program.dumpBytes) {
      return {
        reason: `more of ${tree.spec.name} would have to be taken from its dump`,
        tree,
        errors: [],
        ranges: [],
      };
    }
    rebuilt.push(builtTree(program));
  }
  return rebuilt;
}

/** Where a size changed, as the labels around it show; failing that, the bytes that differ. */
function faultRanges(before: Program, after: Program): [number, number][] {
  const now = new Map(
    after.symbols.filter(({ local }) => !local).map(({ name, offset }) => [name, offset]),
  );
  const labels = before.symbols
    .filter(
      ({ kind, offset, local, name }) =>
        kind === SymbolKind.Label && offset !== NONE && !local && now.has(name),
    )
    .sort((a, b) => a.offset - b.offset);
  const ranges: [number, number][] = [];
  let [previous, shift] = [0, 0];
  for (const { name, offset } of labels) {
    const by = (now.get(name) ?? offset) - offset;
    if (by !== shift) ranges.push([previous, offset]);
    [previous, shift] = [offset, by];
  }
  if (after.image.length - before.image.length !== shift)
    ranges.push([previous, before.image.length]);
  if (ranges.length > 0) return ranges.slice(0, MAX_CLUES);
  for (let at = 0; at < before.image.length && ranges.length < MAX_CLUES; at++) {
    if (before.image[at] !== after.image[at]) ranges.push([at, at + 1]);
  }
  return ranges;
}
