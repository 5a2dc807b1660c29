/** A value that is too little by itself may be shown to be a pointer by others like it. */

import { Role } from "../../model/cpu.ts";
import { isSpeltAsPattern, regionAt } from "../../model/lookup.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import { heaviestChain } from "../../source/chain.ts";
import { cached } from "../../source/collections.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, Unit } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { TELLING_WIDTH } from "../targets.ts";

import { Rewritten, unexplained } from "./rewritten.ts";

/** In bytes. Where more in a row are replaced, they are new data rather than pointers that moved. */
const LONGEST_RUN = 64;
const LONGEST_RECORD = 8;
/** How many entries on each side of one are asked. */
const TABLE_REACH = 12;
/** So many words in a row are seldom all addresses of a switched bank, unless they are a table. */
const LONG_TABLE = 32;
/** In bytes: how far apart the pointers behind one command byte may lie. */
const SCRIPT_REACH = 0x400;
/** How many different targets must have moved. */
const COMPANY = 4;
/** The share of a table's rewritten targets that must have kept their order. */
const LEAST_IN_ORDER = 0.75;

/** The word at a matched place, as an address in both versions. */
interface Word {
  readonly offsets: Offsets;
  readonly values: Offsets;
  /** Where the map does not link the two: their possible targets among rewritten bytes. */
  readonly guesses?: readonly Offsets[];
}

/** A word that is taken for a pointer, with its targets where those are assumed. */
interface Pointer extends Word {
  readonly assumed?: Offsets;
}

/**
 * Finds pointers among the bytes that are still changes: the entries of a table, the fields of a record, and the operands of
 * a command in a script. Where its target was rewritten, an entry is the only witness of where that
 * went, so the move is assumed. Tells whether it found any.
 */
export function findPointersInCompany(pair: Correspondence): void {
  const width = pair.from.program.cpu.pointerWidths.find((each) => each < TELLING_WIDTH);
  if (width === undefined) return;
  const changes = unexplained(pair);
  const search = new Search(pair, width, new Rewritten(pair, changes));
  const found: Pointer[] = [];
  for (const { oldStart, oldEnd } of changes) {
    if (oldEnd - oldStart > LONGEST_RUN) continue;
    for (let at = oldStart - width + 1; at < oldEnd; at++) {
      const pointer = search.pointerAt(at);
      if (!pointer) continue;
      found.push(pointer);
      at += width - 1;
    }
  }
  const isInOrder = keptInOrder(found.flatMap(({ assumed }) => (assumed ? [assumed] : [])));
  const believed = found.filter(({ assumed }) => !assumed || isInOrder(assumed));
  for (const pointer of believed) add(pair, pointer, width);
}

class Search {
  private readonly words = new Map<number, Word | null>();

  constructor(
    private readonly pair: Correspondence,
    private readonly width: number,
    private readonly rewritten: Rewritten,
  ) {}

  pointerAt(offset: number): Pointer | undefined {
    const word = this.wordAt(offset);
    if (!word || !hasMoved(word)) return undefined;
    for (let stride = this.width; stride <= LONGEST_RECORD; stride++) {
      const table = this.tableAround(word, stride);
      if (!haveEnoughMoved(table)) continue;
      const targetsOf = this.bankRule(table, stride);
      const places = table.flatMap((entry) => (entry.guesses ? [targetsOf(entry)] : []));
      const known = places.filter((place) => place !== undefined);
      if (known.filter(keptInOrder(known)).length < LEAST_IN_ORDER * known.length) continue;
      if (!word.guesses) return word;
      const assumed = targetsOf(word);
      if (assumed && this.differsOnlyIn(table)) return { ...word, assumed };
    }
    // Any byte may follow a command, so in a script the bytes must show where the target went.
    if (word.guesses) return undefined;
    const isPointer =
      this.isInRecord(word) || this.isInLongTable(word) || haveEnoughMoved(this.scriptAround(word));
    return isPointer ? word : undefined;
  }

  /** A table may lead into many banks, of which few moved. Its length then shows it, and all that differs in it follows. */
  private isInLongTable({ offsets, values }: Word): boolean {
    const { pair, width } = this;
    const { from, to, map } = pair;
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
        if (banks.length === 0) return false;
        if (banks.some((bank) => own.includes(bank))) moved.add(a);
      }
    }
    return length >= LONG_TABLE && moved.size >= COMPANY;
  }

  /** Whether two known pointers that moved stand near a word, and lead into its bank. */
  private isInRecord({ offsets, values }: Word): boolean {
    const { from, to } = this.pair;
    const target = from.offsetOf(values[0], offsets[0]);
    if (target === NONE || this.pair.map.toNew(target) !== to.offsetOf(values[1], offsets[1]))
      return false;
    let others = 0;
    for (let at = offsets[0] - LONGEST_RECORD; at <= offsets[0] + LONGEST_RECORD; at++) {
      const field = at < 0 || at >= from.image.length ? NONE : from.fieldAt(at);
      const other = field === NONE ? null : this.wordAt(at);
      if (!other || other.guesses || !hasMoved(other) || other.values[0] === values[0]) continue;
      others += Number(
        regionAt(from.program, from.fields.target[field]) === regionAt(from.program, target),
      );
    }
    return others >= 2;
  }

  /** Null where the bytes are no data, or mean no one place in both versions. */
  private wordAt(offset: number): Word | null {
    return cached(this.words, offset, () => {
      const { pair, width } = this;
      const offsets = [offset, pair.map.carry(offset, width)] as const;
      if (offsets[1] === NONE) return null;
      if (!isWord(pair.from, offset, width) || !isWord(pair.to, offsets[1], width)) return null;
      const values = [pair.from.wordAt(offset, width), pair.to.wordAt(offsets[1], width)] as const;
      const link = pair.linkValues(values[0], offset, values[1], offsets[1]);
      const isIntoFill = link?.space === "image" && pair.from.units[link.offset] === Unit.Fill;
      if (link) return link.space === "memory" || isIntoFill ? null : { offsets, values };
      // A table whose entries changed is a rewritten stretch itself.
      const guesses = this.rewritten
        .placesOf(...values)
        .filter(([target]) => Math.abs(target - offset) >= width);
      return guesses.length > 0 ? { offsets, values, guesses } : null;
    });
  }

  /** In image order. */
  private tableAround(word: Word, stride: number): Word[] {
    const [before, behind] = [-stride, stride].map((step) => {
      const entries: Word[] = [];
      while (entries.length < TABLE_REACH) {
        const entry = this.wordAt(word.offsets[0] + (entries.length + 1) * step);
        if (!entry) break;
        entries.push(entry);
      }
      return entries;
    });
    return [...before.reverse(), word, ...behind];
  }

  /** Chooses among an entry's guesses: by a column that holds the bank, or else the only one, or its own bank. */
  private bankRule(table: readonly Word[], stride: number): (entry: Word) => Offsets | undefined {
    const { from } = this.pair;
    const byColumn =
      (by: number) =>
      ({ offsets, guesses }: Word): Offsets | undefined =>
        guesses?.find(([target]) => from.bankOf(target) === from.image[offsets[0] + by]);
    const open = table.filter(({ guesses }) => guesses);
    const column = (stride > this.width ? [this.width, -1] : [])
      .map(byColumn)
      .find((rule) => open.every(rule));
    return (
      column ??
      (({ offsets, values, guesses = [] }) =>
        guesses.find(
          ([target]) => guesses.length === 1 || target === from.offsetOf(values[0], offsets[0]),
        ))
    );
  }

  /** Whether a table's other columns are as they were. Else it is more likely data that was written anew. */
  private differsOnlyIn(table: readonly Word[]): boolean {
    const between = (side: number, index: number): Uint8Array =>
      [this.pair.from, this.pair.to][side].image.subarray(
        table[index].offsets[side] + this.width,
        table[index + 1].offsets[side],
      );
    return table.slice(1).every((_, at) => Buffer.compare(between(0, at), between(1, at)) === 0);
  }

  /** The linked words behind the same byte, if they are most of those that differ. */
  private scriptAround({ offsets }: Word): Word[] {
    const { from, to, map } = this.pair;
    const command = from.image[offsets[0] - 1];
    const words: Word[] = [];
    let others = 0;
    for (let at = Math.max(1, offsets[0] - SCRIPT_REACH); at < offsets[0] + SCRIPT_REACH; at++) {
      const twin = from.image[at - 1] === command ? map.carry(at - 1, this.width + 1) + 1 : 0;
      if (twin === 0 || to.image[twin - 1] !== command) continue;
      const word = this.wordAt(at);
      if (word && !word.guesses) words.push(word);
      else if (!word && from.wordAt(at, this.width) !== to.wordAt(twin, this.width)) others++;
    }
    return others < words.filter(hasMoved).length ? words : [];
  }
}

function hasMoved({ values }: Word): boolean {
  return values[0] !== values[1];
}

function haveEnoughMoved(words: readonly Word[]): boolean {
  return new Set(words.filter(hasMoved).map(({ values }) => values[0])).size >= COMPANY;
}

/** Whether some bytes are data that no other value takes a part of. */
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

/** Whether a place is among the most that kept their order, and so is given one partner only. */
function keptInOrder(places: readonly Offsets[]): (place: Offsets) => boolean {
  // Falling partners let the chain take one of several at most.
  const sorted = places.toSorted((a, b) => a[0] - b[0] || b[1] - a[1]);
  const distinct = sorted.filter((place, at) => place.join() !== sorted[at - 1]?.join());
  const chain = heaviestChain(
    distinct.map(([, next]) => next),
    () => 1,
  );
  const partners = new Map(chain.map((index) => distinct[index]));
  return ([old, next]) => partners.get(old) === next;
}

/** A word of the source may be given its assumed target, unless the source says what it is. */
function add({ from, to }: Correspondence, { offsets, assumed }: Pointer, width: number): boolean {
  const isOpen = (framing: Framing, side: number): boolean => {
    const field = framing.fieldAt(offsets[side]);
    if (isSpeltAsPattern(framing.program, offsets[side])) return false;
    if (field === NONE) return isOpenData(framing, offsets[side], width);
    return !!assumed && framing.formOf(field) === Form.Number && !framing.idioms.has(field);
  };
  if (![from, to].every(isOpen)) return false;
  [from, to].forEach((framing, side) => {
    if (framing.fieldAt(offsets[side]) === NONE) framing.addPointer(offsets[side], width);
    if (assumed) framing.setIdiom(framing.fieldAt(offsets[side]), assumed[side], { is: "assumed" });
  });
  return true;
}
