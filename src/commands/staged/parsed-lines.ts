import { deserialize, serialize } from "node:v8";
import {
  type LineKnowledge,
  restoreLineKnowledge,
  saveLineKnowledge,
} from "../../dialect/gas/assemble/saved-cache.ts";
import type { VersionSpec } from "../../model/version.ts";
import { DistinctLines } from "../../source/distinct-lines.ts";
import { CacheFolder } from "./cache-folder.ts";

/** Fewer distinct lines are parsed as fast as they are loaded. */
const FEWEST_LINES = 20_000;
/** Once so many lines are new, about as many are gone, and the next run makes the entry afresh. */
const MOST_GROWTH = 1.1;
const ENTRIES_KEPT = 2;

/** Keeps from one run to the next what follows from the text of each line, whatever file it is in. */
export class ParsedLines {
  private readonly folder: CacheFolder;
  private loadedCount: number | undefined;

  constructor(folder: string, treeNames: readonly string[]) {
    this.folder = new CacheFolder(folder, [treeNames, process.versions.v8], ENTRIES_KEPT);
  }

  load(): void {
    const content = this.folder.entries().next().value;
    if (!content) return;
    restoreLineKnowledge(deserialize(content) as LineKnowledge);
    this.loadedCount = DistinctLines.shared.count;
  }

  store(specs: readonly VersionSpec[]): void {
    const { count } = DistinctLines.shared;
    if (this.loadedCount === undefined) {
      if (count >= FEWEST_LINES) this.folder.add(serialize(saveLineKnowledge(specs)));
    } else if (count > MOST_GROWTH * this.loadedCount) this.folder.clear();
  }
}
