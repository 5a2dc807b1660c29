import { findFlaw } from "../compare/check.ts";
import { accountOf } from "../compare/compare.ts";
import type { ByteChange } from "../compare/verdict/changes.ts";
import type { Pair } from "../engine/analysis.ts";
import type { View } from "../engine/view.ts";
import type { Checksum } from "../model/checksums.ts";
import { lineAt } from "../model/lookup.ts";
import { Kind, NONE } from "../model/program.ts";
import { followingChecksums, withoutChecksums } from "./checksums.ts";
import { hidesItsBytes } from "./shown-lines.ts";

/** So many bytes of two different binary files are equal by chance. */
const CHANCE_MATCH = 2;

/** A compared pair with the changes to show, from which the new image has been rebuilt. */
export interface CheckedPair extends Pair {
  readonly changes: readonly ByteChange[];
  /** Those that differ only because other bytes do. */
  readonly checksums: readonly Checksum[];
}

/** A report that fails the check is a fault of diffmin's, and is never shown. */
export function checkPair(pair: Pair): CheckedPair {
  const { other: old, lead: next, comparison } = pair;
  const checksums = followingChecksums(old.program, next.program);
  const changes = joinOnSharedLines(old, next, withoutChecksums(comparison.changes, checksums));
  const account = { ...accountOf(comparison, changes), checksums };
  const flaw = findFlaw(old.framing, next.framing, account);
  if (flaw) throw new Error(`the report of ${old.name} and ${next.name} is incomplete: ${flaw}`);
  return { ...pair, changes, checksums };
}

/** Two changes in one line of source, or in neighbouring rows of bytes, become one. */
function joinOnSharedLines(old: View, next: View, changes: readonly ByteChange[]): ByteChange[] {
  const shareLine = (view: View, end: number, start: number): boolean => {
    const line = lineAt(view.program, start);
    const { kind } = view.program.lines;
    const before = lineAt(view.program, end - 1);
    if (kind[line] === Kind.Blob)
      return (
        line === before && start - end <= CHANCE_MATCH && view.framing.isLoose(end, start - end)
      );
    const isNextRow =
      line === before + 1 && kind[line] === Kind.Bytes && kind[before] === Kind.Bytes;
    return (
      line !== NONE &&
      (line === before || isNextRow) &&
      kind[line] !== Kind.Fill &&
      !hidesItsBytes(view, line)
    );
  };
  const isPlain = ({ kind }: ByteChange): boolean => kind !== "move" && kind !== "padding";
  const joined: ByteChange[] = [];
  for (const change of changes) {
    const last = joined.at(-1);
    const follows =
      last &&
      isPlain(last) &&
      isPlain(change) &&
      change.newStart - last.newEnd === change.oldStart - last.oldEnd;
    if (
      follows &&
      (shareLine(old, last.oldEnd, change.oldStart) ||
        shareLine(next, last.newEnd, change.newStart))
    ) {
      joined[joined.length - 1] = {
        ...last,
        kind: "replace",
        oldEnd: change.oldEnd,
        newEnd: change.newEnd,
      };
    } else joined.push(change);
  }
  return joined;
}
