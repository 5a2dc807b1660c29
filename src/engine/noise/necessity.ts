/** Whether two lines have to differ. */

import type { Correspondence } from "../../compare/correspondence.ts";
import { Kind, NONE, type ProgramSymbol, SymbolKind } from "../../model/program.ts";
import type { Hunk } from "../../source/hunk.ts";
import { canonicalText } from "../../textdiff/canonical-text.ts";
import { withoutVersion } from "../../textdiff/file-pairing.ts";
import { equateName, type NoiseKind } from "../noise.ts";
import { differInMovedAddresses } from "../quoted-addresses.ts";
import type { FileText, FileTexts } from "./file-text.ts";

/** Whether two lines have the same code, and comments that each quote their own version's address. */
export function quoteMovedAddress(
  { old, next }: FileTexts,
  addresses: Correspondence,
  i: number,
  j: number,
): boolean {
  return (
    old.code(i) === next.code(j) &&
    differInMovedAddresses(unversioned(old, i), unversioned(next, j), addresses)
  );
}

/** For lines without bytes: each quotes a moved address, names its version, or sets a variable that moved. */
export function notesMustDiffer(
  texts: FileTexts,
  addresses: Correspondence,
  { oldStart, oldEnd, newStart, newEnd }: Hunk,
  kind: NoiseKind,
): boolean {
  if (oldEnd - oldStart !== newEnd - newStart) return false;
  for (let i = oldStart, j = newStart; i < oldEnd; i++, j++) {
    if (quoteMovedAddress(texts, addresses, i, j)) continue;
    if (kind === "name") return false;
    if (unversioned(texts.old, i) !== unversioned(texts.next, j) && !setOwnValues(texts, i, j))
      return false;
  }
  return true;
}

/** Whether two passages end in fill, which absorbs a shift. */
export function isResizedFill({ old, next }: FileTexts, hunk: Hunk): boolean {
  const { oldStart, oldEnd, newStart, newEnd } = hunk;
  if (oldEnd === oldStart || newEnd === newStart) return false;
  if (old.kind(oldEnd - 1) !== Kind.Fill && next.kind(newEnd - 1) !== Kind.Fill) return false;
  const sizeOf = (file: FileText, start: number, end: number): number =>
    file.offset(end - 1) + file.size(end - 1) - file.offset(start);
  return sizeOf(old, oldStart, oldEnd) !== sizeOf(next, newStart, newEnd);
}

function unversioned(file: FileText, index: number): string {
  return withoutVersion(file.text(index), file.view.name);
}

/** An address inside the image could be a label, and so need not differ. */
function setOwnValues({ old, next }: FileTexts, i: number, j: number): boolean {
  const name = equateName(old.view, old.rows[i]);
  if (name === undefined || name !== equateName(next.view, next.rows[j])) return false;
  const [a, b] = [old, next].map(
    ({ view: { program, framing } }) =>
      program.symbols[framing.labels.named(name)] as ProgramSymbol | undefined,
  );
  if (!a || !b || a.value === b.value) return false;
  const isInImage = old.view.framing.offsetOf(a.value, NONE) !== NONE;
  if (a.kind === SymbolKind.Constant && isInImage && a.value >= 0x100) return false;
  return (
    canonicalText(old.text(i), old.view.syntax) !== canonicalText(next.text(j), next.view.syntax)
  );
}
