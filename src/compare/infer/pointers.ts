import { Role } from "../../model/cpu.ts";
import { isSpeltAsPattern } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, WIDEST_FIELD } from "../framing.ts";
import { canHidePointer, Prospect, TELLING_WIDTH } from "../targets.ts";
import { type Company, hasEnoughSigns } from "./company.ts";
import { forEachMismatch } from "./mismatches.ts";
import { hasMoved, prospectOfLink, type Word, wordAt } from "./words.ts";

/** The width of a pointer that moved with its target and could hide at `i` and `j`, or 0. */
export function pointerWidthAt(pair: Correspondence, i: number, j: number): number {
  const { from, to } = pair;
  for (const width of from.program.cpu.pointerWidths) {
    const [a, b] = [from.wordAt(i, width), to.wordAt(j, width)];
    const link = a !== b && pair.linkValues(a, i, b, j);
    if (!link || !mayBePointer(from, i, width) || !mayBePointer(to, j, width)) continue;
    if (width >= TELLING_WIDTH || prospectOfLink(pair, link, a) > Prospect.Unlikely) return width;
  }
  return 0;
}

/** Where nearly every byte is an opcode, an unchecked reading takes a table for instructions, or reads it out of step. */
function mayBePointer(framing: Framing, offset: number, width: number): boolean {
  if (canHidePointer(framing, offset, width)) return true;
  if (!framing.isRawListing || offset + width > framing.image.length) return false;
  const { offset: starts, width: widths, role, target } = framing.fields;
  for (let at = offset; at < offset + width; at++) {
    const field = framing.fieldOver(at);
    if (field === NONE || widths[field] < width) continue;
    if (starts[field] === offset || (role[field] !== Role.Data && target[field] !== NONE))
      return false;
  }
  return true;
}

/** Infers fields in both versions where bytes that no field explains moved as a pointer would. */
export function findPointers(pair: Correspondence, companies: readonly Company[]): void {
  const { from, to } = pair;
  const found: Word[] = [];
  let takenTo = 0;
  forEachMismatch(pair, (at, twinAt) => {
    if (at < takenTo) return;
    const field = from.fieldOver(at);
    const twin = to.fieldOver(twinAt);
    const isKnown = field !== NONE && twin !== NONE;
    if (isKnown && pair.linkValues(from.fields.value[field], at, to.fields.value[twin], twinAt)) {
      takenTo = from.fields.offset[field] + from.fields.width[field];
      return;
    }
    const word = pointerOver(pair, at, takenTo, companies);
    if (!word) return;
    found.push(word);
    takenTo = word.offsets[0] + word.width;
  });
  for (const { offsets, width } of found) {
    from.addPointer(offsets[0], width);
    to.addPointer(offsets[1], width);
  }
}

/** The pointer that holds the byte at `offset`, and starts at `first` or later. */
function pointerOver(
  pair: Correspondence,
  offset: number,
  first: number,
  companies: readonly Company[],
): Word | undefined {
  for (let start = offset; start >= first && offset - start < WIDEST_FIELD; start--) {
    for (const width of pair.from.program.cpu.pointerWidths) {
      const word = start + width > offset ? wordAt(pair, start, width) : undefined;
      if (word && isPointer(pair, word, companies)) return word;
    }
  }
  return undefined;
}

function isPointer(pair: Correspondence, word: Word, companies: readonly Company[]): boolean {
  const { offsets, width, link } = word;
  if (!link || !hasMoved(word)) return false;
  const both = (holds: (framing: Framing, offset: number, width: number) => boolean): boolean =>
    holds(pair.from, offsets[0], width) && holds(pair.to, offsets[1], width);
  if (width >= TELLING_WIDTH) return both(canHidePointer);
  return (
    both(mayBePointer) &&
    hasEnoughSigns(pair, word, companies) &&
    both(({ program }, offset) => !isSpeltAsPattern(program, offset))
  );
}
