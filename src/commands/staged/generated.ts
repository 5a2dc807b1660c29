import { extname, parse } from "node:path";
import type { Workspace } from "../../engine/workspace.ts";
import { NONE, type Program, SymbolKind } from "../../model/program.ts";
import type { Survey } from "../../project/survey.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { AbsentFile } from "./absent-files.ts";
import type { StagedCommit } from "./commit.ts";

export interface CommitView {
  readonly commit: StagedCommit;
  readonly workspace: Workspace;
  readonly survey: Survey;
  readonly absent: readonly AbsentFile[];
}

/** Bytes that some tree takes from a generated file, placed by the label before them. */
interface Stretch {
  readonly label: string;
  readonly distance: number;
  readonly size: number;
}

const COMPILED = new Set([".c", ".cc", ".cpp"]);

/**
 * The lines, in any tree, whose bytes one tree takes from a compiler or another tool. Trees are
 * converted one at a time, so that they differ there is no drift.
 */
export function generatedLines(
  view: CommitView,
): (tree: string, path: string, line: number) => boolean {
  const programs = view.workspace.trees.flatMap(({ program }) => program ?? []);
  const stretches = programs.flatMap((program) =>
    stretchesOf(program, generatedRows(program, view)),
  );
  const places = new Set(programs.flatMap((program) => placesIn(program, stretches)));
  return (tree, path, line) => places.has(placeKey(tree, path, line));
}

function placeKey(tree: string, path: string, line: number): string {
  return `${tree}\0${path}\0${line}`;
}

/** A file is generated where git ignores it, or where the tree has a C file of its name. */
function generatedRows(
  { spec, blobs, files, lines }: Program,
  { commit, survey, absent }: CommitView,
): number[] {
  const blobPaths = [...blobs.values()].map(({ path }) => path);
  const ignored = commit.ignoredAmong([...blobPaths, ...files.map(({ path }) => path)]);
  const compiled = new Set(
    survey.all(spec.root, (path) => COMPILED.has(extname(path))).map((path) => parse(path).name),
  );
  const rows = absent
    .filter(
      ({ tree, candidates }) => tree === spec.name && commit.ignoredAmong(candidates).size > 0,
    )
    .map(({ row }) => row);
  for (const [row, { path }] of blobs)
    if (ignored.has(path) || compiled.has(parse(path).name)) rows.push(row);
  const isIgnored = files.map(({ path }) => ignored.has(path));
  for (let row = 0; row < lines.count; row++) if (isIgnored[lines.file[row]]) rows.push(row);
  return rows.filter((row) => lines.size[row] > 0 && lines.offset[row] !== NONE);
}

function labelsOf({ symbols }: Program): Program["symbols"] {
  return symbols.filter(
    ({ kind, local, offset }) => kind === SymbolKind.Label && !local && offset !== NONE,
  );
}

function stretchesOf(program: Program, rows: readonly number[]): Stretch[] {
  const labels = labelsOf(program).toSorted((a, b) => a.offset - b.offset);
  const offsets = Int32Array.from(labels, ({ offset }) => offset);
  return rows.flatMap((row) => {
    const [start, size] = [program.lines.offset[row], program.lines.size[row]];
    if (labels.length === 0 || start < offsets[0]) return [];
    const { name, offset } = labels[lastAtOrBefore(offsets, offsets.length, start)];
    return { label: name, distance: start - offset, size };
  });
}

function placesIn(program: Program, stretches: readonly Stretch[]): string[] {
  const { spec, image, files, lines } = program;
  const offsets = new Map(labelsOf(program).map(({ name, offset }) => [name, offset]));
  const isCovered = new Uint8Array(image.length);
  for (const { label, distance, size } of stretches) {
    const offset = offsets.get(label);
    if (offset !== undefined) isCovered.fill(1, offset + distance, offset + distance + size);
  }
  const places: string[] = [];
  for (let row = 0; row < lines.count; row++) {
    if (isCovered[lines.offset[row]] === 1)
      places.push(placeKey(spec.name, files[lines.file[row]].path, lines.number[row]));
  }
  return places;
}
