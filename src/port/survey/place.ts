export const Doubt = {
  unconfirmed: "it stands in changed code or data, and no use confirms its place",
  atEdge: "it stands beside a change, and no use tells on which side",
  disputed: "its uses do not agree with its place",
  byNeighbours: "its data changed, and its neighbours give its place",
  inDisputed: "it lies in a routine whose uses do not agree with its place",
  gone: "its place is gone, but it is still used",
} as const;

/** Where a label of the parent belongs in the dump. */
export interface Place {
  readonly offset: number;
  /** How many of its uses lead there. */
  readonly votes: number;
  readonly doubt: string | undefined;
}
