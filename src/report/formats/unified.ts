import { printable } from "./printable.ts";
import { paintSpan, type Tone } from "./styled.ts";

/** A range in a hunk's header. An empty one is named by the line before it. */
export function range(firstLine: number, length: number): string {
  return `${Math.max(0, length === 0 ? firstLine - 1 : firstLine)},${length}`;
}

const TONES: readonly (readonly [RegExp, Tone])[] = [
  [/^(---|\+\+\+) /, "strong"],
  [/^@@/, "accent"],
  [/^-/, "bad"],
  [/^\+/, "good"],
];

/** The lines of a unified diff as printable text, in git's colours. */
export function paintUnified(lines: readonly string[], color: boolean): string {
  const painted = lines.map((line) => {
    const text = printable(line);
    const tone = color && TONES.find(([start]) => start.test(text))?.[1];
    return `${tone ? paintSpan({ text, tone }) : text}\n`;
  });
  return painted.join("");
}
