/** Pairing the lines that emit no bytes, which the address map cannot place. */

import { Kind } from "../../model/program.ts";
import type { Hunk } from "../../source/hunk.ts";
import { canonicalText } from "../../textdiff/canonical-text.ts";
import { withoutVersion } from "../../textdiff/file-pairing.ts";
import { diffLines } from "../../textdiff/line-diff.ts";
import type { Passage } from "../../textdiff/line-pairing.ts";
import { equateName, linesIn } from "../noise.ts";
import { withoutAddresses } from "../quoted-addresses.ts";
import type { FileText, FileTexts } from "./file-text.ts";

const MAY_HAVE_LABEL = /^\s*[^\s;]+:|^\w/;
const ONLY_LABEL = /^\S+:$/;

/** Pairs lines that mean the same, so that each kind of difference is one of its own. */
export function differencesInNotes({ old, next }: FileTexts, notes: Hunk): Hunk[] {
  let { oldStart, oldEnd, newStart, newEnd } = notes;
  while (oldStart < oldEnd && newStart < newEnd && old.id(oldEnd - 1) === next.id(newEnd - 1)) {
    oldEnd--;
    newEnd--;
  }
  while (oldStart < oldEnd && newStart < newEnd && old.id(oldStart) === next.id(newStart)) {
    oldStart++;
    newStart++;
  }
  const rest = { oldStart, oldEnd, newStart, newEnd };
  if (linesIn(rest) === 0) return [];
  if (oldStart === oldEnd || newStart === newEnd) return [rest];
  // Labels in another order are one difference.
  if (areLabels(old, oldStart, oldEnd) && areLabels(next, newStart, newEnd)) return [rest];

  const differences: Hunk[] = [];
  let [i, j] = [oldStart, newStart];
  const pairUpTo = (end: number): void => {
    for (; i < end; i++, j++)
      if (old.id(i) !== next.id(j))
        differences.push({ oldStart: i, oldEnd: i + 1, newStart: j, newEnd: j + 1 });
  };
  for (const hunk of diffLines(keysOf(old, oldStart, oldEnd), keysOf(next, newStart, newEnd))) {
    pairUpTo(oldStart + hunk.oldStart);
    const ends = { oldEnd: oldStart + hunk.oldEnd, newEnd: newStart + hunk.newEnd };
    differences.push({ oldStart: i, oldEnd: ends.oldEnd, newStart: j, newEnd: ends.newEnd });
    [i, j] = [ends.oldEnd, ends.newEnd];
  }
  pairUpTo(oldEnd);
  return differences;
}

/**
 * A label may stand alone in one file and share its statement's line in the other. Then the
 * statement's passage starts at the labels before it, and this gives that passage.
 */
export function withOwnLabels({ old, next }: FileTexts, notes: Hunk, body: Passage): Passage {
  let { oldStart, newStart } = body;
  if (labelsIn(old, oldStart) === labelsIn(next, newStart)) return body;
  const isLabelLine = (file: FileText, index: number): boolean =>
    file.kind(index) === Kind.Empty && labelsIn(file, index) > 0;
  while (oldStart > notes.oldStart && isLabelLine(old, oldStart - 1)) oldStart--;
  while (newStart > notes.newStart && isLabelLine(next, newStart - 1)) newStart--;
  return { ...body, oldStart, newStart };
}

function labelsIn(file: FileText, index: number): number {
  const text = file.text(index);
  return MAY_HAVE_LABEL.test(text) ? file.view.syntax.splitLine(text).labels.length : 0;
}

function areLabels(file: FileText, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (!ONLY_LABEL.test(file.text(at))) return false;
  return true;
}

/** What each line means, whatever its version. */
function keysOf(file: FileText, start: number, end: number): string[] {
  const { view, rows } = file;
  const keys: string[] = [];
  for (let at = start; at < end; at++) {
    const text = file.text(at);
    const key =
      equateName(view, rows[at]) ??
      (canonicalText(text, view.syntax) || withoutAddresses(text.trim().replace(/\s+/g, " ")));
    keys.push(file.kind(at) === Kind.Include ? withoutVersion(key, view.name) : key);
  }
  return keys;
}
