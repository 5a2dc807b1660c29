import { join } from "node:path";
import { pathInTree } from "../../textdiff/file-pairing.ts";
import { fileOf } from "../../model/lookup.ts";
import { Kind, NONE, type Program } from "../../model/program.ts";
import type { ExtractEdit } from "../edit.ts";
import type { View } from "../view.ts";
import { cached } from "../../source/collections.ts";
import { fromDisplay } from "../../source/display.ts";
import { isWithin } from "../../source/paths.ts";
import type { Sources } from "../../source/sources.ts";

interface IncludedFile {
  readonly path: string;
  start: number;
  end: number;
}

const includedFiles = new WeakMap<Program, IncludedFile[]>();

/** Each included file with the range of the image that it makes, its own includes counted in. */
function includedFilesOf(program: Program): IncludedFile[] {
  return cached(includedFiles, program, () => {
    const { count, parent, offset, size, kind } = program.lines;
    const byInclude = new Map<number, IncludedFile>();
    for (let row = 0; row < count; row++) {
      if (kind[row] === Kind.Include && parent[row + 1] === row) {
        byInclude.set(row, { path: fileOf(program, row + 1).path, start: NONE, end: NONE });
      }
      const isLast = size[row + 1] === 0 || parent[row + 1] !== parent[row] || row + 1 === count;
      const isFirst = size[row - 1] === 0 || parent[row - 1] !== parent[row];
      if (size[row] === 0 || !(isFirst || isLast)) continue;
      for (let include = parent[row]; include !== NONE; include = parent[include]) {
        const file = byInclude.get(include);
        if (file && file.start === NONE) file.start = offset[row];
        if (file) file.end = offset[row] + size[row];
      }
    }
    return [...byInclude.values()].filter(({ start }) => start !== NONE);
  });
}

/** The files that a sibling includes and this tree lacks, where the blob on `line` holds all of their bytes. */
export function filesInBlob(view: View, line: number, sources: Sources): ExtractEdit[] {
  const start = view.program.lines.offset[line];
  const end = start + view.program.lines.size[line];
  const found = new Map<string, ExtractEdit>();
  for (const { sibling, addresses } of view.links) {
    const { reversed } = addresses;
    const edgeAt = (offset: number): number | undefined =>
      [reversed.place(offset), ...reversed.map.alternatives(offset)].find(
        (at) => at >= start && at <= end,
      );
    const [first, last] = [addresses.place(start), addresses.place(end)];
    for (const file of includedFilesOf(sibling.program)) {
      if (
        (last !== NONE && file.start > last) ||
        file.end < first ||
        !isWithin(sibling.tree.spec.root, file.path)
      )
        continue;
      const [from, to] = [edgeAt(file.start), edgeAt(file.end)];
      const relative = pathInTree(sibling.tree.spec.root, file.path);
      const path = join(view.tree.spec.root, relative);
      if (
        from === undefined ||
        to === undefined ||
        from >= to ||
        found.has(path) ||
        sources.bytes(path)
      )
        continue;
      found.set(path, {
        kind: "extract",
        tree: view.tree,
        offset: from,
        size: to - from,
        written: fromDisplay(relative),
        path,
      });
    }
  }
  return [...found.values()];
}
