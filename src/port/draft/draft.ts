import { spliced } from "../../engine/fix/apply.ts";
import { Permissions } from "../../engine/permissions.ts";
import { fileOf, lineText } from "../../model/lookup.ts";
import { NONE, type Program } from "../../model/program.ts";
import type { VersionSpec } from "../../model/version.ts";
import { append } from "../../source/collections.ts";
import type { Sources } from "../../source/sources.ts";
import { replaceLine } from "../lines.ts";
import type { DraftLine } from "./draft-line.ts";
import type { NewFiles } from "./new-files.ts";

/** A tree that may give the dump, and what each of its lines is meant to be. */
export interface Draft {
  readonly spec: VersionSpec;
  readonly sources: Sources;
  /** For each time that a file is read, in order: its lines. A number is a line of the parent that is as it was. */
  readonly readings: ReadonlyMap<string, readonly (readonly (DraftLine | number)[])[]>;
  lineOf(row: number): DraftLine;
}

/** The rows of each reading of a file, in the order in which they begin. */
export function readingsOf({ lines }: Program): number[][] {
  const readings: number[][] = [];
  const open = new Map<number, number[]>();
  for (let row = 0; row < lines.count; row++) {
    let rows = open.get(lines.parent[row]);
    if (!rows || lines.number[row] === 1 || lines.file[rows[0]] !== lines.file[row]) {
      open.set(lines.parent[row], (rows = []));
      readings.push(rows);
    }
    rows.push(row);
  }
  return readings;
}

/**
 * Writes the rewritten lines into their files. A file that may not be edited, or that is read twice
 * and would need two texts, is copied, and what included it names the copy.
 */
export function writeLines(
  program: Program,
  rewritten: Map<number, DraftLine[]>,
  files: NewFiles,
  lineOf: Draft["lineOf"],
): Pick<Draft, "readings"> & { entries: string[] } {
  const permissions = new Permissions([program.spec]);
  const all = readingsOf(program);
  const texts = new Map<string, string>();
  for (const rows of all) {
    const file = fileOf(program, rows[0]);
    const isUntouched = !rows.some((row) => rewritten.has(row));
    if (
      permissions.whyNotEditable(file) ||
      (isUntouched && all.some((other) => other !== rows && fileOf(program, other[0]) === file))
    )
      texts.set(file.path, file.text);
  }

  const entries = [...program.spec.entries];
  const readings = new Map<string, (DraftLine | number)[][]>();
  for (const rows of all.toReversed()) {
    const file = fileOf(program, rows[0]);
    const edits = rows.flatMap((row) => {
      const lines = rewritten.get(row);
      return lines
        ? replaceLine(
            program,
            row,
            lines.map(({ text }) => text),
          )
        : [];
    });
    const text =
      edits.length > 0 ? spliced(file.text, 0, file.text.length, edits, true) : file.text;
    let { path } = file;
    if ((texts.get(path) ?? text) !== text) {
      path = files.fork(path, file.withText(text).encode(), !permissions.whyNotWritable(path));
      const including = program.lines.parent[rows[0]];
      if (including === NONE) entries[entries.indexOf(file.path)] = path;
      else {
        const renamed = (line: DraftLine): DraftLine =>
          line.text === lineText(program, including)
            ? { ...line, text: files.naming(line.text, file.path, path) }
            : line;
        rewritten.set(including, (rewritten.get(including) ?? [lineOf(including)]).map(renamed));
      }
    } else if (text !== file.text) files.contents.set(path, file.withText(text).encode());
    texts.set(path, text);
    append(
      readings,
      path,
      rows.flatMap((row): (DraftLine | number)[] | number => rewritten.get(row) ?? row),
    );
  }
  for (const each of readings.values()) each.reverse();
  return { readings, entries };
}

/** What each row of a draft's program was meant to be. */
export function linesOf(draft: Draft, built: Program): (DraftLine | undefined)[] {
  const lines = new Array<DraftLine | undefined>(built.lines.count);
  const counts = new Map<string, number>();
  for (const rows of readingsOf(built)) {
    const { path } = fileOf(built, rows[0]);
    const index = counts.get(path) ?? 0;
    counts.set(path, index + 1);
    const reading = draft.readings.get(path)?.[index] ?? [];
    rows.forEach((row, at) => {
      const line = reading.at(at);
      lines[row] = typeof line === "number" ? draft.lineOf(line) : line;
    });
  }
  return lines;
}
