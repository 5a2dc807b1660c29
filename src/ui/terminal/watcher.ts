import { existsSync, type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import type { Watched } from "../analysis/protocol.ts";

/** Hidden files, and what editors write beside the file that is being edited. */
const SCRATCH_FILE = /^[.#]|~$|^\d+$|\.(sw.|tmp)$/;

/** A file is watched through its folder, since many editors save by replacing it. */
export class Watcher {
  private readonly watchers: FSWatcher[] = [];

  constructor(private readonly onChange: () => void) {}

  /** Watches just these from now on. Returns the folders that the system refused. */
  watch({ folders, files }: Watched): string[] {
    const [whole, single] = [new Set(folders), new Set(files)];
    // A folder that was removed and made again needs a new watcher, so none is kept.
    const earlier = this.watchers.splice(0);
    const refused: string[] = [];
    for (const folder of new Set([...folders, ...files.map(dirname)])) {
      const matters = (name: string): boolean =>
        single.has(join(folder, name)) || (whole.has(folder) && !SCRATCH_FILE.test(name));
      try {
        const watcher = watch(
          folder,
          (_event, name) => (!name || matters(name)) && this.onChange(),
        );
        this.watchers.push(watcher.on("error", this.onChange));
      } catch {
        if (existsSync(folder)) refused.push(folder);
      }
    }
    for (const watcher of earlier) watcher.close();
    return refused;
  }

  close(): void {
    this.watch({ folders: [], files: [] });
  }
}
