import { relative, sep } from "node:path";
import { NONE, type Program } from "../model/program.ts";
import { cached, memoized } from "../source/collections.ts";
import type { SourceFile } from "../source/source-file.ts";

/** A source file, and its rows in the program's table of lines, from the first time that it was read. */
export interface FileRows {
  readonly file: SourceFile;
  readonly rows: Int32Array;
}

export interface FilePair {
  readonly old: FileRows | undefined;
  readonly new: FileRows | undefined;
}

/** A file's path from its tree's folder, with forward slashes. */
export function pathInTree(root: string, path: string): string {
  return relative(root, path).split(sep).join("/");
}

/** The text with every mention of a version, such as `v10`, made the same. */
export function withoutVersion(text: string, treeName: string): string {
  return text.replace(versionPattern(treeName), "\0");
}

const versionPattern = memoized((treeName: string): RegExp => {
  const name = treeName.replace(/^.*[/:]/, "").replace(/\W/g, "\\$&") || "v0";
  return new RegExp(`(?<![a-z0-9])(?:${name}|v\\d+(?:\\.\\d+)*)(?![a-z0-9])`, "gi");
});

/** Pairs the files of two versions: by path, then by path without the version, then entry with entry. */
export function pairFiles(old: Program, next: Program): FilePair[] {
  const keys = [
    (_: Program, { path }: SourceFile): string => path,
    ({ spec }: Program, { path }: SourceFile): string => pathInTree(spec.root, path),
    ({ spec }: Program, { path }: SourceFile): string =>
      withoutVersion(pathInTree(spec.root, path), spec.name),
    ({ spec }: Program, { path }: SourceFile): string => (spec.entries[0] === path ? "" : path),
  ];
  const olds = new Set(filesOf(old));
  const news = new Set(filesOf(next));
  const pairs = new Map<FileRows, FilePair>(
    [...news].map((each) => [each, { old: undefined, new: each }]),
  );
  for (const keyOf of keys) {
    const candidates = new Map([...olds].map((each) => [keyOf(old, each.file), each]));
    for (const each of news) {
      const match = candidates.get(keyOf(next, each.file));
      if (!match || !olds.delete(match)) continue;
      news.delete(each);
      pairs.set(each, { old: match, new: each });
    }
  }
  return [...pairs.values(), ...[...olds].map((each) => ({ old: each, new: undefined }))];
}

const knownFiles = new WeakMap<Program, readonly FileRows[]>();

function filesOf(program: Program): readonly FileRows[] {
  return cached(knownFiles, program, () => rowsByFile(program));
}

function rowsByFile({ files, lines }: Program): FileRows[] {
  let total = 0;
  const starts = Int32Array.from(files, ({ lineStarts }) => {
    total += lineStarts.length;
    return total - lineStarts.length;
  });
  const rows = new Int32Array(total);
  const ends = starts.slice();
  const lastNumber = new Int32Array(files.length);
  const { count, file: fileOfRow, number } = lines;
  for (let row = 0; row < count; row++) {
    const file = fileOfRow[row];
    if (lastNumber[file] === NONE) continue;
    if (number[row] <= lastNumber[file]) lastNumber[file] = NONE;
    else {
      lastNumber[file] = number[row];
      rows[ends[file]++] = row;
    }
  }
  return files.map((file, index) => ({ file, rows: rows.subarray(starts[index], ends[index]) }));
}

/** Some of a file's rows, as a list. */
export function rowsBetween({ rows }: FileRows, start: number, end: number): number[] {
  const some: number[] = [];
  for (let at = start; at < end; at++) some.push(rows[at]);
  return some;
}
