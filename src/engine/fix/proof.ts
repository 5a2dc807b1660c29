import { basename } from "node:path";
import { NONE, SymbolKind, type Program } from "../../model/program.ts";
import { DiffminError, type Location } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import { buildTree, isBuilt, type BuiltTree, type Tree } from "../tree.ts";

/** The state that a round of fixes starts from, and leads to. */
export interface Snapshot {
  readonly trees: readonly Tree[];
  readonly sources: Sources;
}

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
 * Builds afresh every version that new file contents bear on, and compares each image whole.
 * Gives the state after the rewrite, or the refusal.
 */
export function prove(
  before: Snapshot,
  contents: ReadonlyMap<string, Uint8Array>,
  onTree?: (name: string) => void,
): Snapshot | Refusal {
  const sources = before.sources.with(contents);
  const paths = [...contents.keys()];
  // A new file can hide another of its name from any tree.
  const addsFile = paths.some((path) => !before.sources.bytes(path));
  const trees: Tree[] = [];
  for (const tree of before.trees) {
    if (!isBuilt(tree)) {
      trees.push({ ...tree, files: tree.files.map((file) => sources.text(file.path) ?? file) });
      continue;
    }
    if (!addsFile && paths.every((path) => tree.inputs?.has(path) === false)) {
      trees.push(tree);
      continue;
    }
    onTree?.(tree.spec.name);
    let rebuilt: BuiltTree;
    try {
      rebuilt = buildTree(tree.spec, sources);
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
    const { program } = rebuilt;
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
    trees.push(rebuilt);
  }
  return { trees, sources };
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
