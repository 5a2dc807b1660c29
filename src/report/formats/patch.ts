import { relative, sep } from "node:path";
import type { Hunk } from "../../source/hunk.ts";
import { isWithin, selfAndAncestors } from "../../source/paths.ts";
import type { FileChange } from "../../source/sources.ts";
import { TextTable } from "../../source/text-table.ts";
import { diffKeys } from "../../textdiff/line-diff.ts";
import { paintUnified, range } from "./unified.ts";

const CONTEXT = 3;

/**
 * A byte-exact patch for `git apply`. It has no `diff --git` headers, because git reads the paths
 * in those from the top of the repository and, run in a subfolder, skips them without a word.
 * Binary files therefore go as text, which git applies all the same.
 */
export function formatPatch(changes: readonly FileChange[], cwd: string): Uint8Array {
  const base = folderHoldingAll(changes, cwd);
  const advice = base === cwd ? "" : `# Apply this patch in ${quoted(relative(cwd, base))}\n`;
  const files = changes.map((change) => Buffer.from(filePatch(change, base), "latin1"));
  return Buffer.concat([Buffer.from(advice, "latin1"), ...files]);
}

/** A patch as it may be shown on a terminal, which is no longer byte-exact. */
export function showPatch(patch: Uint8Array, color: boolean): string {
  return paintUnified(new TextDecoder().decode(patch).split(/\r?\n/).slice(0, -1), color);
}

/** Git refuses a path that leads out of the folder it runs in. */
function folderHoldingAll(changes: readonly FileChange[], folder: string): string {
  const holdsAll = (each: string): boolean => changes.every(({ path }) => isWithin(each, path));
  return selfAndAncestors(folder).find(holdsAll) ?? folder;
}

function filePatch({ path, before, after }: FileChange, base: string): string {
  const name = relative(base, path).split(sep).join("/");
  const [oldName, newName] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  if (!before && after.length === 0) {
    // A hunk cannot be empty, so the file is created with a line and then loses it.
    const line = Buffer.from("\n");
    return (
      filePatch({ path, before, after: line }, base) +
      filePatch({ path, before: line, after }, base)
    );
  }
  const texts = new TextTable();
  const [a, b] = [new Lines(before), new Lines(after)];
  const hunks = neighbours(diffKeys(a.keysIn(texts), b.keysIn(texts))).map((gaps) =>
    hunk(gaps, a, b),
  );
  if (hunks.length === 0) return "";
  return `--- ${before ? oldName : "/dev/null"}\n+++ ${newName}\n${hunks.join("")}`;
}

/** A file's lines with their line ends, so that a last line differs from one that has an end. */
class Lines {
  readonly count: number;
  private readonly text: string;
  /** One more than there are lines. */
  private readonly starts: Int32Array;

  constructor(bytes: Uint8Array = new Uint8Array()) {
    const text = (this.text = Buffer.from(bytes).toString("latin1"));
    const starts: number[] = [];
    for (let at = 0; at < text.length; at = text.indexOf("\n", at) + 1 || text.length)
      starts.push(at);
    this.count = starts.length;
    this.starts = Int32Array.from([...starts, text.length]);
  }

  keysIn(texts: TextTable): Int32Array {
    return texts.numbersOf(this.text, this.starts.subarray(0, -1), this.starts.subarray(1));
  }

  signed(sign: string, start: number, end: number): string {
    const { text, starts } = this;
    let lines = "";
    for (let line = start; line < end; line++)
      lines += sign + text.slice(starts[line], starts[line + 1]);
    const lacksEnd = end > start && text[starts[end] - 1] !== "\n";
    return lacksEnd ? `${lines}\n\\ No newline at end of file\n` : lines;
  }
}

/** Groups the gaps whose context would touch. */
function neighbours(gaps: readonly Hunk[]): Hunk[][] {
  const groups: Hunk[][] = [];
  gaps.forEach((gap, index) => {
    if (index === 0 || gap.oldStart - gaps[index - 1].oldEnd > 2 * CONTEXT) groups.push([]);
    groups[groups.length - 1].push(gap);
  });
  return groups;
}

function hunk(gaps: readonly Hunk[], a: Lines, b: Lines): string {
  const [first, last] = [gaps[0], gaps[gaps.length - 1]];
  const before = Math.min(CONTEXT, first.oldStart);
  const after = Math.min(CONTEXT, a.count - last.oldEnd);
  const from = range(first.oldStart - before + 1, before + last.oldEnd - first.oldStart + after);
  const to = range(first.newStart - before + 1, before + last.newEnd - first.newStart + after);

  let text = `@@ -${from} +${to} @@\n`;
  let at = first.oldStart - before;
  for (const { oldStart, oldEnd, newStart, newEnd } of gaps) {
    text += a.signed(" ", at, oldStart);
    text += a.signed("-", oldStart, oldEnd);
    text += b.signed("+", newStart, newEnd);
    at = oldEnd;
  }
  return text + a.signed(" ", at, at + after);
}

/** A name in C quotes, with octal escapes of its UTF-8 bytes, unless it is plain. */
function quoted(name: string): string {
  if (/^[!#-[\]-~]+$/.test(name)) return name;
  const escaped = Buffer.from(name)
    .toString("latin1")
    .replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return `"${escaped}"`;
}
