/** Where its target was rewritten, a table's entry is the only witness of where that went, so the move is assumed. */

import { isSpeltAsPattern } from "../../model/lookup.ts";
import { Form, NONE } from "../../model/program.ts";
import { heaviestChain } from "../../source/chain.ts";
import { cached } from "../../source/collections.ts";
import type { Correspondence } from "../correspondence.ts";
import type { Framing } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { nearWidth } from "./code/run.ts";
import { Rewritten, unexplained } from "./rewritten.ts";
import {
  columnAround,
  hasMoved,
  isData,
  isLinkedData,
  LONGEST_RECORD,
  movesIn,
  type Word,
  wordAt,
} from "./words.ts";

/** In bytes. Where more in a row are replaced, they are new data rather than pointers that moved. */
const LONGEST_RUN = 64;
/** How many different targets of a table must have moved. */
const FEWEST_MOVES = 4;
/** The share of a table's rewritten targets that must have kept their order. */
const LEAST_IN_ORDER = 0.75;

interface Entry {
  readonly word: Word;
  /** Undefined where the map links its values, and nothing need be assumed. */
  readonly targets?: Offsets;
}

/** Finds the tables that lead into rewritten data, among the bytes that nothing else explains. */
export function findAssumedPointers(pair: Correspondence): void {
  const width = nearWidth(pair.from.program.cpu);
  const hunks = unexplained(pair);
  const search = new Search(pair, new Rewritten(pair, hunks));
  const found: Entry[] = [];
  for (const { oldStart, oldEnd } of hunks) {
    if (oldEnd - oldStart > LONGEST_RUN) continue;
    for (let at = oldStart - width + 1; at < oldEnd; at++) {
      const word = wordAt(pair, at, width);
      const entry = word && search.asEntry(word);
      if (!entry) continue;
      found.push(entry);
      at += width - 1;
    }
  }
  const isInOrder = keptInOrder(found.flatMap(({ targets }) => (targets ? [targets] : [])));
  for (const entry of found) if (!entry.targets || isInOrder(entry.targets)) add(pair, entry);
}

class Search {
  private readonly guesses = new Map<number, Offsets[]>();

  constructor(
    private readonly pair: Correspondence,
    private readonly rewritten: Rewritten,
  ) {}

  asEntry(word: Word): Entry | undefined {
    const { pair } = this;
    const isEntry = (each: Word): boolean =>
      isLinkedData(pair, each) || this.guessesFor(each).length > 0;
    if (!hasMoved(word) || !isEntry(word)) return undefined;
    for (let stride = word.width; stride <= LONGEST_RECORD; stride++) {
      const table = columnAround(pair, word, stride, isEntry);
      const open = table.filter(({ link }) => !link);
      if (open.length === 0 || movesIn(table) < FEWEST_MOVES) continue;
      const targetsOf = this.bankRule(open, stride);
      const known = open.map(targetsOf).filter((place) => place !== undefined);
      if (known.filter(keptInOrder(known)).length < LEAST_IN_ORDER * known.length) continue;
      if (word.link) return { word };
      const targets = targetsOf(word);
      if (targets && differsOnlyIn(pair, table)) return { word, targets };
    }
    return undefined;
  }

  /** The possible targets, among rewritten bytes, of a word that the map does not link. */
  private guessesFor(word: Word): Offsets[] {
    const { offsets, values, width, link } = word;
    return cached(this.guesses, offsets[0], () => {
      if (link || !isData(this.pair, word)) return [];
      // A table whose entries changed is a rewritten stretch itself.
      return this.rewritten
        .placesOf(...values)
        .filter(([target]) => Math.abs(target - offsets[0]) >= width);
    });
  }

  /** Chooses among an entry's guesses: by a column that holds the bank, or else the only one, or its own bank. */
  private bankRule(open: readonly Word[], stride: number): (entry: Word) => Offsets | undefined {
    const { from } = this.pair;
    const [{ width }] = open;
    const byColumn =
      (by: number) =>
      (entry: Word): Offsets | undefined =>
        this.guessesFor(entry).find(
          ([target]) => from.bankOf(target) === from.image[entry.offsets[0] + by],
        );
    const byItself = (entry: Word): Offsets | undefined =>
      this.guessesFor(entry).find(
        ([target], _, all) =>
          all.length === 1 || target === from.offsetOf(entry.values[0], entry.offsets[0]),
      );
    return (
      (stride > width ? [width, -1] : []).map(byColumn).find((rule) => open.every(rule)) ?? byItself
    );
  }
}

/** Whether a table's other columns are as they were. Else it is more likely data that was written anew. */
function differsOnlyIn({ from, to }: Correspondence, table: readonly Word[]): boolean {
  const between = (side: number, index: number): Uint8Array =>
    [from, to][side].image.subarray(
      table[index].offsets[side] + table[index].width,
      table[index + 1].offsets[side],
    );
  return table.slice(1).every((_, at) => Buffer.compare(between(0, at), between(1, at)) === 0);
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
function add(pair: Correspondence, { word, targets }: Entry): void {
  const { offsets, width } = word;
  const isOpen = (framing: Framing, side: number): boolean => {
    const field = framing.fieldAt(offsets[side]);
    if (isSpeltAsPattern(framing.program, offsets[side])) return false;
    return field === NONE || (framing.formOf(field) === Form.Number && !framing.idioms.has(field));
  };
  const sides = [pair.from, pair.to];
  if (!isData(pair, word) || !sides.every(isOpen)) return;
  sides.forEach((framing, side) => {
    if (framing.fieldAt(offsets[side]) === NONE) framing.addPointer(offsets[side], width);
    if (targets) framing.setIdiom(framing.fieldAt(offsets[side]), targets[side], { is: "assumed" });
  });
}
