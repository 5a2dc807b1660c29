import { append } from "../../../../source/collections.ts";

export interface Merging {
  readonly entrySize: number;
  /** An entry of the section is then a string of such units, up to one that is zero. */
  readonly holdsStrings: boolean;
}

export interface Entry {
  readonly start: number;
  /** As a binary string, with any terminator. */
  readonly text: string;
}

/** A mergeable input section. */
export interface Mergeable extends Merging {
  readonly size: number;
  readonly alignment: number;
  readonly entries: readonly Entry[];
}

export interface EntryPlace {
  /** The index of the section that has its bytes, and their offset in it. */
  readonly host: number;
  readonly at: number;
  /** False where they are another entry's. */
  readonly isStored: boolean;
}

/** What a linker leaves of a mergeable section. */
export interface Merged {
  size: number;
  alignment: number;
  /** For each of its entries. */
  readonly places: EntryPlace[];
}

/** Merges the sections that go into one output section, and gives a result for each. */
export type Merger = (sections: readonly Mergeable[]) => Merged[];

/** The whole ones. */
export function* entriesOf(bytes: Buffer, { entrySize, holdsStrings }: Merging): Generator<Entry> {
  for (let start = 0, end = entrySize; end <= bytes.length; end += entrySize) {
    let isEnd = true;
    for (let at = end - entrySize; holdsStrings && isEnd && at < end; at++) isEnd = bytes[at] === 0;
    if (!isEnd) continue;
    yield { start, text: bytes.toString("latin1", start, end) };
    start = end;
  }
}

/** The indices of the sections that share their entries, by what they must have in common for that. */
export function poolsOf(
  sections: readonly Mergeable[],
  keyOf: (section: Mergeable) => unknown[],
): number[][] {
  const pools = new Map<string, number[]>();
  for (const [index, section] of sections.entries()) append(pools, keyOf(section).join(), index);
  return [...pools.values()];
}
