/** Matched bytes, read as an address in both versions. */

import { Role } from "../../model/cpu.ts";
import { NONE, Part } from "../../model/program.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import { type Framing, Unit } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { Prospect, prospectOf } from "../targets.ts";

export const LONGEST_RECORD = 8;
/** How many entries on each side of one are asked. */
const TABLE_REACH = 12;

export interface Word {
  readonly offsets: Offsets;
  readonly values: Offsets;
  readonly width: number;
  /** What shows that its two values mean one place. */
  readonly link: Link | undefined;
}

/** Undefined unless the bytes are matched in one piece. */
export function wordAt(pair: Correspondence, offset: number, width: number): Word | undefined {
  const twinOffset = pair.map.carry(offset, width);
  if (twinOffset === NONE) return undefined;
  const values = [pair.from.wordAt(offset, width), pair.to.wordAt(twinOffset, width)] as const;
  const link = pair.linkValues(values[0], offset, values[1], twinOffset);
  return { offsets: [offset, twinOffset], values, width, link };
}

export function hasMoved({ values }: Word): boolean {
  return values[0] !== values[1];
}

/** How many different addresses some words have seen move. */
export function movesIn(words: readonly Word[]): number {
  return new Set(words.filter(hasMoved).map(({ values }) => values[0])).size;
}

/** A word and those that follow each other on both sides of it, `stride` bytes apart. In image order. */
export function columnAround(
  pair: Correspondence,
  word: Word,
  stride: number,
  isEntry: (word: Word) => boolean,
): Word[] {
  const [before, behind] = [-stride, stride].map((step) => {
    const entries: Word[] = [];
    while (entries.length < TABLE_REACH) {
      const entry = wordAt(pair, word.offsets[0] + (entries.length + 1) * step, word.width);
      if (!entry || !isEntry(entry)) break;
      entries.push(entry);
    }
    return entries;
  });
  return [...before.reverse(), word, ...behind];
}

/** Whether a word is data that leads to one place of both images, other than fill. */
export function isLinkedData(pair: Correspondence, word: Word): boolean {
  const { link } = word;
  if (!link || link.space === "memory") return false;
  return (
    (link.space !== "image" || pair.from.units[link.offset] !== Unit.Fill) && isData(pair, word)
  );
}

/** Whether a word is, in both versions, data that no other value takes a part of. */
export function isData({ from, to }: Correspondence, { offsets, width }: Word): boolean {
  return isWord(from, offsets[0], width) && isWord(to, offsets[1], width);
}

function isWord(framing: Framing, offset: number, width: number): boolean {
  const field = framing.fieldAt(offset);
  if (field === NONE) return isOpenData(framing, offset, width);
  const { role, part, width: widths } = framing.fields;
  return role[field] === Role.Data && part[field] === Part.Whole && widths[field] === width;
}

/** Whether bytes are loose, or hold a banked address that a raw listing may have read out of step as a fixed one. */
function isOpenData(framing: Framing, offset: number, width: number): boolean {
  const mayCross = framing.isRawListing && framing.memory.isSwitched(framing.wordAt(offset, width));
  for (let at = offset; at < offset + width; at++) {
    const field = framing.fieldOver(at);
    const isDoubtful =
      mayCross &&
      field !== NONE &&
      framing.units[framing.unitStart(at)] === Unit.Word &&
      !framing.memory.isSwitched(framing.fields.value[field]);
    if (!isDoubtful && !framing.isLoose(at, 1)) return false;
  }
  return true;
}

/** How likely the place is to be pointed at that `a` and `b` mean, by the better known of the two. */
export function prospectOfLink({ from, to, map }: Correspondence, link: Link, a: number): Prospect {
  if (link.space !== "image") return link.space === "memory" ? Prospect.Possible : Prospect.Likely;
  const target = link.offset + a - from.addressOf(link.offset);
  const twinTarget = map.toNew(target);
  // An unchecked reading may take any data for code, and few constants are as large as a switched bank's addresses.
  const isUnchecked =
    from.isRawListing && from.memory.isSwitched(a) && from.units[target] !== Unit.Fill;
  const own = Math.max(
    prospectOf(from, target),
    isUnchecked ? Prospect.Possible : Prospect.Unlikely,
  );
  return own === Prospect.Likely || twinTarget === NONE
    ? own
    : Math.max(own, prospectOf(to, twinTarget));
}
