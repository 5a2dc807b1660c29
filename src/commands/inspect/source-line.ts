import { lineLocation } from "../../model/lookup.ts";
import { NONE, type Program } from "../../model/program.ts";
import { toDisplay } from "../../source/display.ts";

export interface SourceLine {
  /** Absolute. */
  readonly file: string;
  readonly line: number;
  /** Unicode; may hold control characters. */
  readonly text: string;
}

export function sourceLine(program: Program, row: number): SourceLine | undefined {
  if (row === NONE) return undefined;
  const { file, line, text = "" } = lineLocation(program, row);
  return { file, line, text: toDisplay(text) };
}
