import { basename, dirname, join, parse } from "node:path";
import { markedHeader } from "../../dump/header.ts";
import type { Clues } from "../../engine/clues/clues.ts";
import { readClues } from "../../engine/clues/read.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import type { PlacedImage } from "./image.ts";

/** What follows the dump's name, with or without its extension, where emulators and da65 keep their files. */
const ENDING = /^\.(?:cdl|info|mlb|sym|lbl|(?:[\da-f]+|ram)\.nl)$/i;

export interface Companions {
  readonly paths: readonly string[];
  readonly clues: Clues;
  /** Why each of the others was of no use. */
  readonly refusals: readonly string[];
}

/** The files of evidence beside a dump. No one has named them, so one that does not fit stops nothing. */
export function findCompanions(dump: string, image: PlacedImage, sources: Sources): Companions {
  const subject = { ...image.terrain, romStart: markedHeader(image.bytes)?.size ?? 0 };
  const isCompanion = (name: string): boolean =>
    [parse(dump).name, basename(dump)].some(
      (stem) => name.startsWith(stem) && ENDING.test(name.slice(stem.length)),
    );
  const paths: string[] = [];
  const refusals: string[] = [];
  const names = (sources.fileSystem.list(dirname(dump)) ?? []).map(({ name }) => name);
  for (const name of names.filter((each) => isCompanion(each) && each !== basename(dump)).sort()) {
    const path = join(dirname(dump), name);
    try {
      readClues([path], subject, sources);
      paths.push(path);
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      const [{ message, location }] = error.diagnostics;
      const line = location ? `line ${location.line}: ` : "";
      refusals.push(`${name} was left out: ${line}${message.replace(path, "it")}.`);
    }
  }
  return { paths, clues: readClues(paths, subject, sources), refusals };
}
