import { basename } from "node:path";
import { toDisplay } from "../source/display.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { SourceFile } from "../source/source-file.ts";

/** Stands for text that only running the build would tell. */
export const UNKNOWN = "…";

export const isKnown = (text: string): boolean => !text.includes(UNKNOWN);

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

export interface Place {
  readonly file: SourceFile;
  readonly at: number;
}

/** The text of a recipe as Unicode, and where its parts are written. */
export interface Passage {
  readonly text: string;
  placeOf(offset: number): Place;
}

export function passageOf(file: SourceFile): Passage {
  const text = toDisplay(file.text);
  if (text.length === file.text.length) return { text, placeOf: (at) => ({ file, at }) };
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return {
    text,
    placeOf(offset) {
      const line = lastAtOrBefore(starts, starts.length, offset);
      return { file, at: file.lineStarts[line] + offset - starts[line] };
    },
  };
}

/** One call of a program, with its variables expanded as far as they are known. */
export interface Invocation {
  readonly words: readonly string[];
  readonly cwd: string;
  /** What feeds its standard input: a redirected file, or the command before it in a pipe. */
  readonly inputFile?: string;
  readonly piped?: Invocation;
  /** The text of a here-document. */
  readonly inputText?: string;
  readonly outputFile?: string;
  readonly appends?: boolean;
  /** What it prints, as far as that is known. */
  readonly outputText?: string;
}

export interface Command extends Invocation {
  /** The passes of a loop share this object. */
  readonly place: Place;
}

/** The program's name, without its folder and without the ending that it has on Windows. */
export function programOf({ words }: Pick<Invocation, "words">): string {
  return basename((words[0] ?? "").replaceAll("\\", "/")).replace(/\.exe$/i, "");
}
