import type { FileSystem } from "../../source/file-system.ts";
import { attempt, CacheFolder } from "../incremental/cache-folder.ts";
import { type Observation, Observer } from "../incremental/observer.ts";

const ENTRIES_KEPT = 4;

/** Results, each valid for any file system that gives the same answers as the one it came from. */
export class Cache<T> {
  private readonly folder: CacheFolder;

  constructor(folder: string, settings: unknown) {
    this.folder = new CacheFolder(folder, settings, ENTRIES_KEPT);
  }

  find(fileSystem: FileSystem): T | undefined {
    const files = new Observer(fileSystem);
    for (const content of this.folder.entries()) {
      const { observations, value } = JSON.parse(content.toString()) as {
        observations: Observation[];
        value: T;
      };
      if (attempt(() => observations.every((each) => files.confirms(each)))) return value;
    }
    return undefined;
  }

  store(observer: Observer, value: T): void {
    this.folder.add(JSON.stringify({ observations: observer.observations(), value }));
  }
}
