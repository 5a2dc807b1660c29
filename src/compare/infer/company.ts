/**
 * One changed byte in 256 differs by just the shift, so a narrow word that moved as its target did is
 * too little by itself. This weighs what else speaks for it: its target, its place, and words like it.
 */

import { Flow } from "../../model/cpu.ts";
import { regionAt } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, isCode, Mark, Unit } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { canHidePointer, Prospect } from "../targets.ts";
import {
  columnAround,
  hasMoved,
  isLinkedData,
  LONGEST_RECORD,
  movesIn,
  prospectOfLink,
  type Word,
  wordAt,
} from "./words.ts";

/** An address that moved with its target is one sign, and so is a target that could be pointed at. */
const ENOUGH_SIGNS = 4;
/** So many words in a row are seldom all addresses of a switched bank, unless they are a table. */
const LONG_TABLE = 32;
/** In bytes: how far apart the pointers behind one command byte may lie. */
const SCRIPT_REACH = 0x400;
/** As far as one byte indexes. */
const LONGEST_BYTE_TABLE = 256;

/** A way in which a word can stand among others. It gives the signs of the word and of that company. */
export type Company = (pair: Correspondence, word: Word) => number;

export const NEIGHBOURS: readonly Company[] = [inRow];
export const WIDER_COMPANY: readonly Company[] = [inColumn, inRecord, inLongTable, inScript];

export function hasEnoughSigns(
  pair: Correspondence,
  word: Word,
  companies: readonly Company[],
): boolean {
  return companies.some((signsOf) => signsOf(pair, word) >= ENOUGH_SIGNS);
}

/** Words side by side, all with possible targets. */
function inRow(pair: Correspondence, word: Word): number {
  const { from, to } = pair;
  const { offsets, width } = word;
  const prospect = prospectOfWord(pair, word);
  if (prospect === Prospect.Unlikely) return 0;
  const row = columnAround(
    pair,
    word,
    width,
    (each) => prospectOfWord(pair, each) > Prospect.Unlikely && keepToOneBank(pair, word, each),
  );
  const nearest = row.filter((each) => Math.abs(each.offsets[0] - offsets[0]) <= width);
  const thoseThatMoved = 2 * movesIn(nearest);
  // What looks like sound code gives way to nothing less than pointers that moved.
  if (!canHidePointer(from, offsets[0], width) || !canHidePointer(to, offsets[1], width))
    return thoseThatMoved;
  if (isArgument(from, offsets[0]) || hasBankBeside(pair, word)) return ENOUGH_SIGNS;
  // Among many banks, one may have moved by just the difference.
  if (leavesItsBank(from, word)) return thoseThatMoved;
  if (prospect === Prospect.Likely && !isReadBytewise(from, offsets[0], width)) return ENOUGH_SIGNS;
  return movesIn(nearest) + row.length;
}

/** One field of each record of a table. */
function inColumn(pair: Correspondence, word: Word): number {
  if (!isLinkedData(pair, word)) return 0;
  let signs = 0;
  for (let stride = word.width; stride <= LONGEST_RECORD; stride++)
    signs = Math.max(
      signs,
      movesIn(columnAround(pair, word, stride, (each) => isLinkedData(pair, each))),
    );
  return signs;
}

/** The known pointers near a word that lead into the same bank. Their bank in view is a sign too. */
function inRecord(pair: Correspondence, word: Word): number {
  const { from, to, map } = pair;
  const { offsets, values, width } = word;
  const target = from.offsetOf(values[0], offsets[0]);
  if (
    !isLinkedData(pair, word) ||
    target === NONE ||
    map.toNew(target) !== to.offsetOf(values[1], offsets[1])
  )
    return 0;
  let signs = 2;
  for (let at = offsets[0] - LONGEST_RECORD; at <= offsets[0] + LONGEST_RECORD; at++) {
    const field = at < 0 || at >= from.image.length ? NONE : from.fieldAt(at);
    const other = field === NONE ? undefined : wordAt(pair, at, width);
    if (!other || !hasMoved(other) || other.values[0] === values[0] || !isLinkedData(pair, other))
      continue;
    signs += Number(areInOneRegion(from, from.fields.target[field], target));
  }
  return signs;
}

/** A table may lead into many banks, of which few moved. Its length then shows it, and all that differs in it follows. */
function inLongTable(pair: Correspondence, word: Word): number {
  const { from, to, map } = pair;
  const { offsets, values, width } = word;
  if (!isLinkedData(pair, word)) return 0;
  const banksOf = (a: number, b: number): number[] =>
    pair.banksThatAgree(a, b).map(([target]) => from.bankOf(target));
  const own = banksOf(...values);
  const moved = new Set<number>();
  let length = 0;
  for (const step of [-width, width]) {
    for (let at = offsets[0] + Math.min(0, step); at >= 0; at += step, length++) {
      const twin = map.carry(at, width);
      const [a, b] = [from.wordAt(at, width), twin === NONE ? NONE : to.wordAt(twin, width)];
      if (twin === NONE || !from.memory.isSwitched(a)) break;
      if (a === b) continue;
      const banks = banksOf(a, b);
      if (banks.length === 0) return 0;
      if (banks.some((bank) => own.includes(bank))) moved.add(a);
    }
  }
  return length >= LONG_TABLE ? moved.size : 0;
}

/** The words behind the same command byte, if most of those that differ are linked. */
function inScript(pair: Correspondence, word: Word): number {
  const { from, to, map } = pair;
  if (!isLinkedData(pair, word)) return 0;
  const [offset] = word.offsets;
  const command = from.image[offset - 1];
  const differing: Word[] = [];
  for (let at = Math.max(1, offset - SCRIPT_REACH); at < offset + SCRIPT_REACH; at++) {
    const isOperand =
      from.image[at - 1] === command && to.image[map.carry(at - 1, word.width + 1)] === command;
    const operand = isOperand ? wordAt(pair, at, word.width) : undefined;
    if (operand && hasMoved(operand)) differing.push(operand);
  }
  const linked = differing.filter((each) => isLinkedData(pair, each));
  return 2 * linked.length > differing.length ? movesIn(linked) : 0;
}

function prospectOfWord(pair: Correspondence, { link, values }: Word): Prospect {
  return link ? prospectOfLink(pair, link, values[0]) : Prospect.Unlikely;
}

function areInOneRegion({ program }: Framing, offset: number, other: number): boolean {
  return regionAt(program, offset) === regionAt(program, other);
}

function leavesItsBank(framing: Framing, { offsets, values, link }: Word): boolean {
  return (
    framing.memory.isSwitched(values[0]) &&
    link?.space === "image" &&
    !areInOneRegion(framing, link.offset, offsets[0])
  );
}

/** Some bank agrees with almost any word, but a table keeps to one. */
function keepToOneBank(pair: Correspondence, { values, link }: Word, other: Word): boolean {
  const { from } = pair;
  if (!link || !from.memory.isSwitched(values[0]) || !from.memory.isSwitched(other.values[0]))
    return true;
  return pair
    .banksThatAgree(...other.values)
    .some(([target]) => areInOneRegion(from, target, link.offset));
}

/** Whether the byte before or behind a word is, in both versions, the number of the bank in which it moved. */
function hasBankBeside(pair: Correspondence, { offsets, values, width }: Word): boolean {
  const { from, to } = pair;
  const isBeside = ([target, twinTarget]: Offsets): boolean =>
    [-1, width].some(
      (by) =>
        from.image[offsets[0] + by] === from.bankOf(target) &&
        to.image[offsets[1] + by] === to.bankOf(twinTarget),
    );
  return from.memory.isSwitched(values[0]) && pair.banksThatAgree(...values).some(isBeside);
}

/** Whether bytes stand right behind a call, or one byte further, from where a routine may take them. */
function isArgument(framing: Framing, offset: number): boolean {
  return [offset, offset - 1].some((end) => {
    const start = end > 0 ? framing.unitStart(end - 1) : NONE;
    return (
      isCode(framing.units[start]) &&
      framing.unitEnd(start) === end &&
      framing.decode(start)?.flow === Flow.Call
    );
  });
}

/** Whether code reads the table that holds some bytes, but none of its bytes together with the next. */
function isReadBytewise({ marks, units }: Framing, offset: number, width: number): boolean {
  let start = offset + width - 1;
  while (
    offset - start < LONGEST_BYTE_TABLE &&
    marks[start] === 0 &&
    units[start - 1] === Unit.Loose
  )
    start--;
  const isRead = (at: number): boolean => (marks[at] & Mark.Accessed) !== 0;
  return isRead(start) && !isRead(start - 1) && !isRead(start + 1) && start !== offset;
}
