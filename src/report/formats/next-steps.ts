import { firstFitting, heading } from "./sections.ts";
import { gap, type Line, paragraph, span, table } from "./styled.ts";
import type { Tally } from "./tally.ts";
import { count, number } from "./wording.ts";

export type Step = readonly [command: string, purpose: string];

/** A command line that a POSIX shell reads back as these words. */
export function shellWords(...words: string[]): string {
  const quote = (word: string): string =>
    /^[\w@%+=:,./-][\w@%+=:,./~-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map(quote).join(" ");
}

export function commandLine(...words: string[]): string {
  return shellWords("diffmin", ...words);
}

export function fixSteps(
  command: string,
  { safe, unsafe, waiting = 0 }: Pick<Tally, "safe" | "unsafe"> & Partial<Tally>,
): Step[] {
  if (safe > 0) {
    const then = waiting > 0 ? `, then take up ${number(waiting)} more` : "";
    return [[`${command} --fix`, `fix ${count(safe, "finding")} safely${then}`]];
  }
  if (unsafe === 0) return [];
  const purpose = `preview ${count(unsafe, "unsafe fix", "unsafe fixes")}`;
  return [[`${command} --fix --unsafe-fixes --dry-run`, purpose]];
}

export function nextSection(steps: readonly Step[], width: number): Line[] {
  if (steps.length === 0) return [];
  const beside = steps.map(([command, purpose]) => [
    span(command, "accent"),
    span(purpose, "faint"),
  ]);
  const below = steps.flatMap(([command, purpose]) => [
    [gap(2), span(command, "accent")],
    ...paragraph(purpose, width, "faint", 6),
  ]);
  return [heading("Next"), ...firstFitting(width, table(beside, "ll"), below)];
}
