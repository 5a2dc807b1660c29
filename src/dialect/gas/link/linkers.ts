import type { Location } from "../../../source/diagnostic.ts";
import type { Merger } from "./merge/entries.ts";
import { mergeAsGnu } from "./merge/gnu.ts";
import { lldMerger } from "./merge/lld.ts";
import { xxh3, xxh64 } from "./merge/xxhash.ts";

export interface Linker {
  readonly name: string;
  readonly isGnu: boolean;
  readonly merge: Merger;
}

/** The linkers that give different images for one script. The first is followed unless another fits. */
export const LINKERS: readonly Linker[] = [
  { name: "LLD 14", isGnu: false, merge: lldMerger(xxh64, true) },
  { name: "GNU ld", isGnu: true, merge: mergeAsGnu },
  { name: "LLD 15 and 16", isGnu: false, merge: lldMerger(xxh64, false) },
  { name: "LLD 17 and later", isGnu: false, merge: lldMerger(xxh3, false) },
];

/** The linker that one build follows, and where that made a difference. */
export class LinkerChoice {
  /** The first place for each message. */
  readonly doubts = new Map<string, Location>();
  /** The image offset of the first merged section, from which on another linker has other addresses. */
  firstMerged = Infinity;

  constructor(readonly linker: Linker) {}

  doubt(message: string, location: Location): void {
    if (!this.doubts.has(message)) this.doubts.set(message, location);
  }
}
