import { resolve } from "node:path";
import { lineText } from "../model/lookup.ts";
import { Kind, NONE, type Program, SymbolKind } from "../model/program.ts";
import { cached, memoized } from "../source/collections.ts";
import { toDisplay } from "../source/display.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import { isC, originsOf } from "./origins.ts";

/** In how many of the versions that have a place its bytes come from a compiler. */
export enum Compiled {
  Nowhere,
  Everywhere,
  /** An ordinary state of work, since trees are converted one at a time. */
  InSome,
}

/** Whether a tool makes a file that a version includes, or would include if it were there. */
export type IsMade = (program: Program, path: string) => boolean;

/** Compiled bytes, placed by the label before them. */
interface Stretch {
  readonly label: string;
  readonly distance: number;
  size: number;
}

export function isMadeFromC(sources: Sources): IsMade {
  return ({ spec }, path) => originsOf(spec, path, sources).some(isC);
}

/** The places, in any version, whose bytes some version takes from a compiler. */
export class CompiledPlaces {
  private readonly marks = new Map<Program, Uint8Array>();
  private readonly rows = new Map<Program, Map<SourceFile, Map<number, number>>>();

  constructor(programs: readonly Program[], isMade: IsMade) {
    const made = programs.map((program) => madeRows(program, isMade));
    if (made.every((rows) => rows.length === 0)) return;
    const versions = programs.map((program, index) => {
      const { offset, size } = program.lines;
      const own = new Uint8Array(program.image.length);
      for (const row of made[index]) own.fill(1, offset[row], offset[row] + size[row]);
      const labels = new Map(labelsOf(program).map(({ name, offset }) => [name, offset]));
      const marks = own.map((isOwn) => (isOwn ? Compiled.Everywhere : Compiled.Nowhere));
      this.marks.set(program, marks);
      return { own, labels, marks };
    });
    const stretches = programs.flatMap((program, index) => stretchesOf(program, made[index]));
    for (const { label, distance, size } of stretches) {
      const holders = versions.flatMap(({ own, labels, marks }) => {
        const offset = labels.get(label);
        return offset === undefined ? [] : { own, marks, start: offset + distance };
      });
      if (holders.every(({ own, start }) => own[start] === 1)) continue;
      for (const { marks, start } of holders) marks.fill(Compiled.InSome, start, start + size);
    }
  }

  /** For a row of a program's lines. One without bytes counts with the byte that follows it. */
  atRow(program: Program, row: number): Compiled {
    return this.marks.get(program)?.[program.lines.offset[row]] ?? Compiled.Nowhere;
  }

  /** For the line that holds an offset of a file's text. */
  at(program: Program, file: SourceFile, offset: number): Compiled {
    if (!this.marks.has(program)) return Compiled.Nowhere;
    const byFile = cached(this.rows, program, () => this.markedLines(program));
    return byFile.get(file)?.get(file.lineAt(offset)) ?? Compiled.Nowhere;
  }

  private markedLines(program: Program): Map<SourceFile, Map<number, Compiled>> {
    const { files, lines } = program;
    const byFile = new Map<SourceFile, Map<number, Compiled>>();
    for (let row = 0; row < lines.count; row++) {
      const mark = this.atRow(program, row);
      if (mark === Compiled.Nowhere) continue;
      cached(byFile, files[lines.file[row]], () => new Map()).set(lines.number[row], mark);
    }
    return byFile;
  }
}

/** The file whose bytes a line stands for: a blob, an include that is absent, or the line's own. */
export function fileBehind(program: Program, row: number): string {
  const { blobs, files, lines, spec } = program;
  const absent =
    lines.kind[row] === Kind.Opaque && /\.inc\w+\s+"([^"]+)"/i.exec(lineText(program, row));
  if (absent) return resolve(spec.root, toDisplay(absent[1]));
  return (lines.kind[row] === Kind.Blob && blobs.get(row)?.path) || files[lines.file[row]].path;
}

function madeRows(program: Program, isMade: IsMade): number[] {
  const { count, kind, file, size, offset } = program.lines;
  const isFileMade = memoized((path: string) => isMade(program, path));
  const madeFiles: (boolean | undefined)[] = [];
  const rows: number[] = [];
  for (let row = 0; row < count; row++) {
    if (size[row] === 0 || offset[row] === NONE) continue;
    const isRowMade =
      kind[row] === Kind.Blob || kind[row] === Kind.Opaque
        ? isFileMade(fileBehind(program, row))
        : (madeFiles[file[row]] ??= isFileMade(fileBehind(program, row)));
    if (isRowMade) rows.push(row);
  }
  return rows;
}

function labelsOf({ symbols }: Program): Program["symbols"] {
  return symbols.filter(
    ({ kind, local, offset }) => kind === SymbolKind.Label && !local && offset !== NONE,
  );
}

function stretchesOf(program: Program, rows: readonly number[]): Stretch[] {
  const labels = labelsOf(program).toSorted((a, b) => a.offset - b.offset);
  const offsets = Int32Array.from(labels, ({ offset }) => offset);
  const stretches: Stretch[] = [];
  for (const row of rows) {
    const [start, size] = [program.lines.offset[row], program.lines.size[row]];
    if (labels.length === 0 || start < offsets[0]) continue;
    const { name, offset } = labels[lastAtOrBefore(offsets, offsets.length, start)];
    const last = stretches.at(-1);
    if (last?.label === name && last.distance + last.size === start - offset) last.size += size;
    else stretches.push({ label: name, distance: start - offset, size });
  }
  return stretches;
}
