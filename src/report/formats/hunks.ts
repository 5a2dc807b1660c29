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

export function hunkOfPreview({ line, removed, added }: FixPreview): Hunk {
  const numbered = (texts: readonly string[]): ShownLine[] =>
    texts.map((text, index) => ({ line: line + index, text }));
  return { before: [], removed: numbered(removed), added: numbered(added), after: [] };
}

/** The lines of a hunk as a unified diff has them, not yet made printable. */
export function signedLines({ before, removed, added, after }: Hunk): string[] {
  const sign = (prefix: string, lines: readonly ShownLine[]): string[] =>
    lines.map(({ text }) => prefix + text);
  return [...sign(" ", before), ...sign("-", removed), ...sign("+", added), ...sign(" ", after)];
}
