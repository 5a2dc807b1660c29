/** A table of addresses may be kept as one of low bytes and one of high bytes. */

import { Pairing, Role } from "../../model/cpu.ts";
import { NONE, Part } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { Mark, Unit, type Framing } from "../framing.ts";
import { Prospect } from "../targets.ts";
import { forEachNeighbour, pairingOf } from "./halves.ts";
import { forEachMismatch } from "./mismatches.ts";
import { prospectOfLink } from "./words.ts";

/** One byte indexes it. */
const MOST_ENTRIES = 256;
/** The share of a table's entries that must follow the map, since some may be edited or unused. */
const LEAST_SUPPORT = 0.75;
const SHORTEST_UNREAD = 3;
/** After so many bytes in a row that begin no table, the search skips ahead. */
const PATIENCE = 8;

/** Where the two tables start, or the two bytes of one entry lie. */
interface Halves {
  readonly low: number;
  readonly high: number;
}

/** Infers the entries of split tables in both versions, where they moved as their targets did. */
export function findSplitTables(pair: Correspondence): void {
  const { from } = pair;
  if (from.program.cpu.halves?.width !== 1) return;
  for (const table of tablesThatCodeReads(from)) {
    const [lows, highs] = [table.low, table.high].map((start) => endOfStretch(pair, start) - start);
    readTable(pair, table, Math.min(lows, highs, Math.abs(table.high - table.low)));
  }

  let [searchedTo, failures] = [0, 0];
  forEachMismatch(pair, (offset) => {
    if (offset < searchedTo || !from.isLoose(offset, 1)) return;
    if (offset > searchedTo + MOST_ENTRIES) failures = 0;
    // In a picture that was drawn anew, every byte would be tried in vain.
    if (!findUnreadTable(pair, offset))
      searchedTo = ++failures % PATIENCE ? offset : offset + MOST_ENTRIES;
  });
}

/** Where no code is known to read them, two tables must lie side by side, and every entry must fit. */
function findUnreadTable(pair: Correspondence, offset: number): boolean {
  // High bytes are often all alike, and then also fit from the middle of a table that code reads.
  const isRead = (start: number, length: number): boolean =>
    pair.from.marks
      .subarray(Math.max(0, start - length + 1), start + 1)
      .some((mark) => mark & Mark.Accessed);
  for (let length = MOST_ENTRIES; length >= SHORTEST_UNREAD; length--) {
    for (const high of [offset + length, offset - length]) {
      const fits = (by: number): boolean =>
        entryAt(pair, { low: offset + by, high: high + by })?.isInView === true;
      let [before, after] = [0, 0];
      while (after < length && fits(after)) after++;
      while (after > 0 && before + after < length && fits(-before - 1)) before++;
      const table = { low: offset - before, high: high - before };
      if (before + after === length && !(isRead(table.low, length) && isRead(table.high, length)))
        return readTable(pair, table, length);
    }
  }
  return false;
}

/** The tables from which two instructions fetch what they then handle as one address. */
function tablesThatCodeReads(framing: Framing): Halves[] {
  const { count, role, target, offset } = framing.fields;
  const reads: number[] = [];
  for (let field = 0; field < count; field++) {
    const readsBytes = role[field] === Role.Memory && framing.units[target[field]] === Unit.Loose;
    if (readsBytes && framing.operandOf(field)?.isIndexed) reads.push(field);
  }
  const tables: (Halves & { pairing: Pairing })[] = [];
  forEachNeighbour(
    framing,
    reads.sort((a, b) => offset[a] - offset[b]),
    (low, high) => {
      const pairing = pairingOf(framing, low, high);
      if (pairing > Pairing.No) tables.push({ low: target[low], high: target[high], pairing });
    },
  );
  return tables.sort((a, b) => b.pairing - a.pairing);
}

function isEdge({ from, to, map }: Correspondence, offset: number): boolean {
  return (
    ((from.marks[offset] | to.marks[map.toNew(offset)]) & (Mark.Labelled | Mark.Accessed)) !== 0
  );
}

function endOfStretch(pair: Correspondence, offset: number): number {
  let end = offset + 1;
  const isInside = (): boolean => pair.from.units[end] === Unit.Loose && !isEdge(pair, end);
  while (end - offset < MOST_ENTRIES && isInside()) end++;
  return end;
}

/** Adds the entries that moved as their targets did, if most did. Tells whether it is a table. */
function readTable(pair: Correspondence, { low, high }: Halves, length: number): boolean {
  const { from, to } = pair;
  const entries = Array.from({ length: Math.min(length, MOST_ENTRIES) }, (_, index) =>
    entryAt(pair, { low: low + index, high: high + index }),
  ).filter((entry) => entry !== undefined);
  if (entries.length < Math.max(2, LEAST_SUPPORT * length) || entries.every(({ a, b }) => a === b))
    return false;
  for (const { old, next, a, b } of entries) {
    addHalves(from, old, a);
    addHalves(to, next, b);
  }
  return true;
}

/** Two bytes in each version, and the addresses that they make. */
interface Entry {
  readonly old: Halves;
  readonly next: Halves;
  readonly a: number;
  readonly b: number;
  /** Its target lies in the image, and in no other bank than the one in view there. */
  readonly isInView: boolean;
}

/** Undefined unless the two bytes mean one possible target in both versions. */
function entryAt(pair: Correspondence, old: Halves): Entry | undefined {
  const { from, to, map } = pair;
  const a = addressAt(from, old);
  if (a === NONE) return undefined;
  const next = { low: map.toNew(old.low), high: map.toNew(old.high) };
  const b = addressAt(to, next);
  const link = b !== NONE && pair.linkValues(a, old.low, b, next.low);
  if (!link || prospectOfLink(pair, link, a) === Prospect.Unlikely) return undefined;
  const [target, twinTarget] = [from.offsetOf(a, old.low), to.offsetOf(b, next.low)];
  const isInView = target !== NONE && twinTarget !== NONE && !!pair.linkTargets(target, twinTarget);
  return { old, next, a, b, isInView };
}

/** The address that two bytes make, or NONE if they are known to be something else. */
function addressAt(framing: Framing, { low, high }: Halves): number {
  const canBe = (offset: number, part: Part): boolean => {
    const field = framing.fieldAt(offset);
    if (framing.units[offset] !== Unit.Loose) return false;
    const known = field === NONE ? part : framing.fields.part[field];
    return known === part || (known === Part.Whole && framing.isInferred(field));
  };
  return canBe(low, Part.Low) && canBe(high, Part.High)
    ? framing.image[high] * 256 + framing.image[low]
    : NONE;
}

function addHalves(framing: Framing, { low, high }: Halves, address: number): void {
  for (const [offset, part] of [
    [low, Part.Low],
    [high, Part.High],
  ]) {
    const known = framing.fieldAt(offset);
    if (known !== NONE && !framing.isInferred(known)) continue;
    const field =
      known === NONE ? framing.addField(offset, framing.word(1), Role.Data, NONE) : known;
    framing.setValue(field, part, address);
  }
}
