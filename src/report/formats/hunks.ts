import type { Change, ChangeSide, FixPreview, NoiseHunk, ShownLine } from "../model.ts";

/** Removed and added lines at one place, with the unchanged lines around them. */
export interface Hunk {
  readonly before: readonly ShownLine[];
  readonly removed: readonly ShownLine[];
  readonly added: readonly ShownLine[];
  readonly after: readonly ShownLine[];
  /** The same context as the old tree has it, where the two line up. */
  readonly oldBefore?: readonly ShownLine[];
  readonly oldAfter?: readonly ShownLine[];
}

/**
 * A move is two hunks, and padding whose text is unchanged is none. Context is in the new tree's
 * words, since the old tree's may differ by noise.
 */
export function hunksOf({ kind, old, new: now }: Change): Hunk[] {
  const around = ({ before, after }: ChangeSide): Hunk => ({
    before,
    after,
    removed: [],
    added: [],
  });
  const hunks: Hunk[] =
    kind === "move"
      ? [
          { ...around(old), removed: old.lines },
          { ...around(now), added: now.lines },
        ]
      : [
          {
            ...around(now),
            removed: old.lines,
            added: now.lines,
            oldBefore: old.before.length === now.before.length ? old.before : undefined,
            oldAfter: old.after.length === now.after.length ? old.after : undefined,
          },
        ];
  return hunks.filter(({ removed, added }) => removed.length + added.length > 0);
}

export function hunkOfNoise({ old, new: now }: NoiseHunk): Hunk {
  return { before: [], removed: old.lines, added: now.lines, after: [] };
}

/** A preview has whole lines, some of which the fix leaves as they are. Those become context. */
export function hunkOfPreview({ line, removed, added }: FixPreview): Hunk {
  const most = Math.min(removed.length, added.length);
  let [head, tail] = [0, 0];
  while (head < most && removed[head] === added[head]) head++;
  while (head + tail < most && removed.at(-1 - tail) === added.at(-1 - tail)) tail++;
  const [old, now] = [removed, added].map((texts) =>
    texts.map((text, index) => ({ line: line + index, text })),
  );
  return {
    before: now.slice(0, head),
    removed: old.slice(head, old.length - tail),
    added: now.slice(head, now.length - tail),
    after: now.slice(now.length - tail),
  };
}

/** The lines of a hunk as a unified diff has them, not yet made printable. */
export function signedLines({ before, removed, added, after }: Hunk): string[] {
  const sign = (prefix: string, lines: readonly ShownLine[]): string[] =>
    lines.map(({ text }) => prefix + text);
  return [...sign(" ", before), ...sign("-", removed), ...sign("+", added), ...sign(" ", after)];
}
