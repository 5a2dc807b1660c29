import { basename } from "node:path";
import { Kind } from "../model/program.ts";
import type { Comparison } from "../compare/compare.ts";
import type { Correspondence } from "../compare/correspondence.ts";
import type { FileRows } from "./file-pairing.ts";

/** In bytes. A shorter file may well have changed in full, or match by chance. */
const LEAST_TO_JUDGE = 64;

/**
 * Whether two paired files hold different things, as the main files of two programs with one library
 * do. What matches in them does so by chance, and their comments are not about each other.
 */
export function areStrangers({ old, new: next }: Comparison, a: FileRows, b: FileRows): boolean {
  if (a.file.text === b.file.text) return false;
  const isOldOwn = isMostlyOwn(old.addresses, a);
  // Under one name, a file that has only grown is still the same file.
  return basename(a.file.path) === basename(b.file.path)
    ? isOldOwn && isMostlyOwn(next.addresses, b)
    : isOldOwn || isMostlyOwn(next.addresses, b);
}

function isMostlyOwn({ from, to, map }: Correspondence, { rows }: FileRows): boolean {
  const { kind, offset, size } = from.program.lines;
  let total = 0;
  let matched = 0;
  // Lines that follow each other in the image are looked up together.
  let start = 0;
  let end = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (size[row] === 0 || kind[row] === Kind.Fill || kind[row] === Kind.Align) continue;
    total += size[row];
    if (offset[row] !== end) {
      matched += map.matchedIn(start, end);
      start = offset[row];
    }
    end = offset[row] + size[row];
  }
  matched += map.matchedIn(start, end);
  // Versions in one folder have a file each, such as their settings, in order to differ.
  if (total < LEAST_TO_JUDGE) return from.program.spec.root === to.program.spec.root;
  return matched < total / 2;
}
