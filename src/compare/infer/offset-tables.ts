/** A table may hold distances from some base instead of addresses. */

import { Role } from "../../model/cpu.ts";
import { isSpeltAsPattern } from "../../model/lookup.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, isCode, Mark, Unit } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { Prospect, prospectOf } from "../targets.ts";
import { forEachMismatch, isUnexplained } from "./mismatches.ts";
import { twinOf } from "./twins.ts";

const WIDTHS = [1, 2, 4];
/** In bytes. */
const LONGEST_TABLE = 0x400;
const SHORTEST_TABLE = 3;
/** In bytes: how far from the instruction that reads a table its base may be named. */
const REACH = 24;
/** The share of the entries that must fit, since some may be edited. */
const LEAST_SUPPORT = 0.75;

interface Entry {
  readonly offsets: Offsets;
  readonly targets: Offsets;
  readonly hasMoved: boolean;
  readonly isLikely: boolean;
}

interface OffsetTable {
  readonly width: number;
  readonly bases: Offsets;
  readonly entries: readonly Entry[];
  /** Each entry leads to the start of something, or to just behind the same closing byte. */
  readonly isSure: boolean;
}

function merit({ entries, width, isSure }: OffsetTable): number {
  return (
    width * (entries.length * (isSure ? 3 : 1) + entries.filter((each) => each.isLikely).length)
  );
}

/** Infers the entries of offset tables in both versions, where they grew as what they count over did. */
export function findOffsetTables(pair: Correspondence): void {
  const { from } = pair;
  let users: Map<number, number[]> | undefined;
  let searchedTo = 0;
  forEachMismatch(pair, (offset) => {
    if (offset < searchedTo || !isData(from, offset) || !isUnexplained(pair, offset)) return;
    const [start, end] = stretchAround(from, offset);
    searchedTo = end;
    if (from.marks[start] === 0) return;
    users ??= usersByTarget(from);
    const own = [start, end].map((base): Offsets => [base, pair.place(base)]);
    const named = (users.get(start) ?? []).flatMap((user) => targetsNear(pair, user));
    const tables = [...named, ...own]
      .filter((bases) => !bases.includes(NONE) && pair.linkPlaces(...bases))
      .flatMap((bases) =>
        WIDTHS.flatMap((width) => readTable(pair, start, end, width, bases) ?? []),
      );
    // Any base that moved alike explains the bytes, so the targets must tell which is meant.
    const best = tables.reduce((a, b) => (merit(b) > merit(a) ? b : a), tables[0]);
    if (tables.length > 0) addTable(pair, best);
  });
}

function isData(framing: Framing, offset: number): boolean {
  const unit = framing.units[framing.unitStart(offset)];
  return unit === Unit.Loose || unit === Unit.Word;
}

/** The data around an offset, between the nearest places that something names. */
function stretchAround(framing: Framing, offset: number): Offsets {
  let [start, end] = [offset, offset + 1];
  while (offset - start < LONGEST_TABLE && framing.marks[start] === 0 && isData(framing, start - 1))
    start--;
  // The high bytes of a table of words are read from one further on.
  if (
    framing.marks[start] === Mark.PointedAt + Mark.Accessed &&
    framing.marks[start - 1] & Mark.Accessed
  )
    start--;
  while (
    end - start < LONGEST_TABLE &&
    (framing.marks[end] === 0 || end === start + 1) &&
    isData(framing, end)
  )
    end++;
  return [start, end];
}

function usersByTarget(framing: Framing): Map<number, number[]> {
  const users = new Map<number, number[]>();
  const { count, role, target, offset } = framing.fields;
  for (let field = 0; field < count; field++) {
    const isUse = role[field] === Role.Memory || role[field] === Role.Immediate;
    if (isUse && target[field] !== NONE && !isCode(framing.units[target[field]]))
      append(users, target[field], offset[field]);
  }
  return users;
}

/** The places that the code around an offset takes the address of, or jumps from. */
function targetsNear(pair: Correspondence, offset: number): Offsets[] {
  const { from, to } = pair;
  const found: Offsets[] = [];
  for (let at = Math.max(0, offset - REACH); at < offset + REACH; at++) {
    const field = at < from.image.length ? from.fieldAt(at) : NONE;
    const twin =
      field === NONE || from.fields.role[field] === Role.Relative ? NONE : twinOf(pair, field);
    if (twin !== NONE) found.push([from.fields.target[field], to.fields.target[twin]]);
  }
  return found;
}

/** The entries that fit, if they make a table. */
function readTable(
  pair: Correspondence,
  start: number,
  end: number,
  width: number,
  bases: Offsets,
): OffsetTable | undefined {
  const entries: Entry[] = [];
  let [limit, misfits] = [end, 0];
  for (let at = start; at + width <= limit; at += width) {
    const entry = entryAt(pair, at, width, bases);
    if (entry) entries.push(entry);
    else if (++misfits > entries.length + 1) break;
    // What a table points to often follows it directly.
    if (entry && entry.targets[0] > at) limit = Math.min(limit, entry.targets[0]);
  }
  if (entries.length < Math.max(SHORTEST_TABLE, LEAST_SUPPORT * (entries.length + misfits)))
    return undefined;
  const places = [...new Set(entries.map(({ targets }) => targets[0]))].sort((a, b) => a - b);
  const closers = new Set(places.slice(1).map((place) => pair.from.image[place - 1]));
  const isSure =
    entries.every(({ isLikely }) => isLikely) ||
    (places.length > SHORTEST_TABLE && closers.size === 1);
  // Any small number leads somewhere, so it takes several that moved, or targets that speak for themselves.
  const moved = new Set(entries.filter((each) => each.hasMoved).map(({ targets }) => targets[0]));
  return moved.size >= (isSure ? 1 : SHORTEST_TABLE)
    ? { width, bases, entries, isSure }
    : undefined;
}

function addTable(
  { from, to }: Correspondence,
  { width, bases, entries, isSure }: OffsetTable,
): void {
  for (const { offsets, targets } of entries) {
    [from, to].forEach((framing, side) => {
      const at = offsets[side];
      if (framing.fieldAt(at) === NONE && width > 1) framing.reframe(at, width, Unit.Word);
      if (framing.fieldAt(at) === NONE)
        framing.addField(at, framing.word(width), Role.Data, framing.wordAt(at, width));
      const idiom = { is: "counted", base: bases[side], bias: 0, isSure } as const;
      framing.setIdiom(framing.fieldAt(at), targets[side], idiom);
    });
  }
}

/** Undefined unless the value at `offset` leads from the base to one place in both versions. */
function entryAt(
  pair: Correspondence,
  offset: number,
  width: number,
  bases: Offsets,
): Entry | undefined {
  const { from, to, map } = pair;
  const offsets = [offset, map.carry(offset, width)] as const;
  if (offsets[1] === NONE) return undefined;
  const targetIn = (framing: Framing, side: number): number => {
    const [at, base] = [offsets[side], bases[side]];
    const field = framing.fieldAt(at);
    const isNumber =
      field === NONE
        ? framing.isLoose(at, width)
        : framing.fields.width[field] === width &&
          framing.fields.part[field] === Part.Whole &&
          framing.formOf(field) === Form.Number;
    if (!isNumber || isSpeltAsPattern(framing.program, at)) return NONE;
    const distance = framing.wordAt(at, width);
    const target = framing.offsetOf(framing.addressOf(base) + distance, base);
    return target === base + distance ? target : NONE;
  };
  const targets = [targetIn(from, 0), targetIn(to, 1)] as const;
  if (targets.includes(NONE) || !pair.linkPlaces(...targets)) return undefined;
  const prospect = Math.max(prospectOf(from, targets[0]), prospectOf(to, targets[1]));
  if (prospect === Prospect.Unlikely) return undefined;
  const hasMoved = targets[0] - bases[0] !== targets[1] - bases[1];
  return { offsets, targets, hasMoved, isLikely: prospect === Prospect.Likely };
}
