import type { Analysis, Pair } from "../../engine/analysis.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { FileRows } from "../../textdiff/file-pairing.ts";
import type { Hunk } from "../../source/hunk.ts";
import { ChangeIndex, forEachPassage, type Passage } from "../../textdiff/line-pairing.ts";
import { type FileEdit, reworded } from "./file-edit.ts";

/** A file of one version, and the file that stands for it in another, if any does. */
export interface TwinFiles {
  readonly old: string | undefined;
  readonly new: string | undefined;
  readonly areIdentical: boolean;
  /** The lines that read the same in both, and have no difference beside them. */
  readonly stretches: readonly Hunk[];
}

export function findTwinFiles(analysis: Analysis, withStretches: boolean): TwinFiles[] {
  return analysis.pairs.flatMap((pair) => {
    const changes = new ChangeIndex(pair.comparison.changes);
    return analysis.noiseOf(pair).map(({ old, new: next }) => {
      const areIdentical = old?.file.text === next?.file.text;
      const stretches =
        withStretches && old && next && !areIdentical
          ? equalStretches(pair, changes, old, next)
          : [];
      return { old: old?.file.path, new: next?.file.path, areIdentical, stretches };
    });
  });
}

function equalStretches(pair: Pair, changes: ChangeIndex, old: FileRows, next: FileRows): Hunk[] {
  const isEqual = ({ kind, oldStart, oldEnd, newStart, newEnd }: Passage): boolean =>
    (kind === "same" || kind === "notes") &&
    textOf(old.file, oldStart, oldEnd) === textOf(next.file, newStart, newEnd);
  const stretches: Hunk[] = [];
  // Beside a difference, which notes belong together depends on their words. So a stretch lies
  // between two equal statements, or reaches to an end of the file.
  let start: { oldStart: number; newStart: number } | undefined = { oldStart: 0, newStart: 0 };
  let end: { oldEnd: number; newEnd: number } | undefined;
  forEachPassage(pair.comparison, changes, old, next, (passage) => {
    if (!isEqual(passage)) {
      if (start && end) stretches.push({ ...start, ...end });
      start = end = undefined;
    } else if (passage.kind === "same") {
      if (start) end = { oldEnd: passage.oldStart, newEnd: passage.newStart };
      else start = { oldStart: passage.oldEnd, newStart: passage.newEnd };
    }
  });
  const [oldEnd, newEnd] = [old, next].map(({ file }) => file.lineStarts.length);
  return start && end ? [...stretches, { ...start, oldEnd, newEnd }] : stretches;
}

function textOf({ text, lineStarts }: SourceFile, start: number, end: number): string {
  return text.slice(lineStarts[start] ?? text.length, lineStarts[end] ?? text.length);
}

/** Whether two twins were edited alike, and only where they agree, so that no drift comes or goes. */
export function isMirrored(twins: TwinFiles, edits: ReadonlyMap<string, FileEdit>): boolean {
  // Its bytes and labels may have twins in any other file.
  if (twins.old === undefined || twins.new === undefined) {
    const edit = edits.get(twins.old ?? twins.new ?? "");
    return !edit || reworded(edit).length === 0;
  }
  const [old, next] = [edits.get(twins.old), edits.get(twins.new)];
  if (!old || !next) return old === next;
  if (twins.areIdentical) return old.after.text === next.after.text;
  return (
    old.hunks.length === next.hunks.length &&
    old.hunks.every((hunk, index) => {
      const twin = next.hunks[index];
      const stretch = twins.stretches.find(
        ({ oldStart, oldEnd }) => oldStart <= hunk.oldStart && hunk.oldEnd <= oldEnd,
      );
      const shift = stretch && stretch.newStart - stretch.oldStart;
      return (
        twin.oldStart - hunk.oldStart === shift &&
        twin.oldEnd - hunk.oldEnd === shift &&
        textOf(old.after, hunk.newStart, hunk.newEnd) ===
          textOf(next.after, twin.newStart, twin.newEnd)
      );
    })
  );
}
