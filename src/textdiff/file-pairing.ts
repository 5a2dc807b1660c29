import { relative, sep } from "node:path";
import { NONE, type Program } from "../model/program.ts";
import type { SourceFile } from "../source/source-file.ts";

/** A source file, and its rows in the program's table of lines, from the first time that it was read. */
export interface FileRows {
  readonly file: SourceFile;
  readonly rows: readonly number[];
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
  const name = treeName.replace(/^.*[/:]/, "").replace(/\W/g, "\\$&") || "v0";
  return text.replace(
    new RegExp(`(?<![a-z0-9])(?:${name}|v\\d+(?:\\.\\d+)*)(?![a-z0-9])`, "gi"),
    "\0",
  );
}

/** Pairs the files of two versions: by path, then by path without the version, then entry with entry. */
export function pairFiles(old: Program, next: Program): FilePair[] {
  const keys = [
    (_: Program, { path }: SourceFile): string => path,
    ({ spec }: Program, { path }: SourceFile): string => pathInTree(spec.root, path),
    ({ spec }: Program, { path }: SourceFile): string =>
      withoutVersion(pathInTree(spec.root, path), spec.name),
    ({ spec }: Program, { path }: SourceFile): string => (spec.entries[0] === path ? "" : path),
  ];
  const olds = new Set(rowsByFile(old));
  const news = new Set(rowsByFile(next));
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

function rowsByFile({ files, lines }: Program): FileRows[] {
  const rows = files.map(({ lineStarts }) => new Array<number>(lineStarts.length));
  const counts = new Int32Array(files.length);
  const lastNumber = new Int32Array(files.length);
  for (let row = 0; row < lines.count; row++) {
    const file = lines.file[row];
    if (lastNumber[file] === NONE) continue;
    if (lines.number[row] <= lastNumber[file]) lastNumber[file] = NONE;
    else {
      lastNumber[file] = lines.number[row];
      rows[file][counts[file]++] = row;
    }
  }
  return files.map((file, index) => {
    rows[index].length = counts[index];
    return { file, rows: rows[index] };
  });
}
