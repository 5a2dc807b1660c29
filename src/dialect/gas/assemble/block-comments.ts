import { outline } from "../syntax/line.ts";
import { blankBlockComments } from "../syntax/scan.ts";

/** A file without its block comments. Lines count from 0. */
export interface Uncommented {
  /** Of the same length as the file's, with spaces for the comments. */
  readonly text: string;
  /** The lines that lie wholly inside a comment. */
  readonly commented: ReadonlySet<number>;
  readonly faults: ReadonlyMap<number, string>;
}

export function withoutBlockComments(source: string): Uncommented {
  const commented = new Set<number>();
  const faults = new Map<number, string>();
  if (!source.includes("/*")) return { text: source, commented, faults };

  let openedAt: number | undefined;
  let interruptsStatement = false;
  const lines = source.split("\n").map((line, index) => {
    const wasOpen = openedAt !== undefined;
    if (!wasOpen && !line.includes("/*")) return line;
    const lineEnd = line.endsWith("\r") ? "\r" : "";
    const { text, open } = blankBlockComments(line.slice(0, line.length - lineEnd.length), wasOpen);
    const { wordStart, end } = outline(text);
    if (wasOpen && end === 0) commented.add(index);
    if (interruptsStatement && end > 0) {
      faults.set(index, "a statement that goes on after a block comment is not supported");
    }
    interruptsStatement = open && (interruptsStatement || end > wordStart);
    openedAt = open ? (openedAt ?? index) : undefined;
    return text + lineEnd;
  });
  if (openedAt !== undefined) faults.set(openedAt, "the block comment is not closed");
  return { text: lines.join("\n"), commented, faults };
}
