/** A range on each side, counted from 0; the ends are exclusive. */
export interface Hunk {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

export function isEmptyHunk({ oldStart, oldEnd, newStart, newEnd }: Hunk): boolean {
  return oldStart === oldEnd && newStart === newEnd;
}
