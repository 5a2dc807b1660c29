import { posix, sep } from "node:path";
import type { Tree } from "../../engine/tree.ts";
import { lineText } from "../../model/lookup.ts";
import { Kind } from "../../model/program.ts";
import type { Location } from "../../source/diagnostic.ts";
import { toDisplay } from "../../source/display.ts";

/** An included file that is not there, and for which the tree's dump stands in. */
export interface AbsentFile {
  readonly tree: string;
  /** As the source writes it. */
  readonly name: string;
  readonly row: number;
  readonly location: Location;
  /** Where it was looked for. */
  readonly candidates: readonly string[];
}

/** `missed` are the paths that the builds asked for in vain. */
export function absentFiles(trees: readonly Tree[], missed: readonly string[]): AbsentFile[] {
  const found: AbsentFile[] = [];
  for (const program of trees.flatMap(({ program }) => program ?? [])) {
    const { spec, lines, files } = program;
    for (let row = 0; row < lines.count; row++) {
      const quoted = lines.kind[row] === Kind.Opaque && /"([^"]+)"/.exec(lineText(program, row));
      if (!quoted) continue;
      const name = toDisplay(quoted[1]);
      const tail = posix.normalize(`/${name.replaceAll("\\", "/")}`).replaceAll("/", sep);
      const candidates = missed.filter((path) => path.endsWith(tail));
      if (candidates.length === 0) continue;
      const location = files[lines.file[row]].locate(lines.start[row] + quoted.index);
      found.push({ tree: spec.name, name, row, location, candidates });
    }
  }
  return found;
}
