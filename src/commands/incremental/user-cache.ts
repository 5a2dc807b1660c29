import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { attempt } from "./cache-folder.ts";
import type { ReportCache } from "./recalled-report.ts";

const LEAST_LINES = 20_000;

/** Reports are kept with the user's other caches, since trees need not lie in a repository. */
export function userCache({ cache }: { readonly cache?: boolean }): ReportCache | undefined {
  if (!cache) return undefined;
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const home = attempt(homedir);
  const base = [XDG_CACHE_HOME, LOCALAPPDATA, home && join(home, ".cache")].find(
    (each) => each && isAbsolute(each),
  );
  return base ? { folder: join(base, "diffmin"), leastLines: LEAST_LINES } : undefined;
}
