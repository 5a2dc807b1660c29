import { NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import { AddressMap, type Block } from "./address-map.ts";
import type { Correspondence } from "./correspondence.ts";
import { Unit, type Framing } from "./framing.ts";
import { isPlausibleTarget } from "./matcher.ts";

const MAX_SPLIT_TABLE = 256;
const SHORTEST_UNMARKED = 3;
/** So many equal bytes, and three for each that differs, are no chance match. */
const SURE_MATCH = 16;

/**
 * After a shift, every byte of a table of low bytes differs, so the map has a gap there or strays
 * to chance matches. Where it leaves a diagonal and returns to it over nothing but bytes, it is
 * kept on that diagonal, and the table can be read.
 */
export function straightenTables({ from, to }: Correspondence, map: AddressMap): AddressMap {
  const { blocks, gaps } = map;
  const isBytes = ({ units }: Framing, start: number, size: number): boolean =>
    units.subarray(start, start + size).every((unit) => unit === Unit.Loose);
  const isSure = (block: Block): boolean => {
    const bytes = from.image.subarray(block.old, block.old + block.size);
    const equal = bytes.filter((byte, at) => byte === to.image[block.new + at]).length;
    return equal >= Math.max(SURE_MATCH, 0.75 * block.size);
  };
  const straight: Block[] = [];
  for (let index = 0; index < gaps.length; index++) {
    straight.push(blocks[index]);
    const { oldStart, newStart } = gaps[index];
    for (let last = index; last < gaps.length && gaps[last].closed; last++) {
      const size = gaps[last].oldEnd - oldStart;
      if (size > 2 * MAX_SPLIT_TABLE || !isBytes(from, oldStart, size)) break;
      if (gaps[last].newEnd - newStart === size && isBytes(to, newStart, size)) {
        straight.push({ old: oldStart, new: newStart, size });
        index = last;
        break;
      }
      if (isSure(blocks[last + 1])) break;
    }
  }
  return new AddressMap(straight, from.image, to.image);
}

/** Where a table of low bytes and one of high bytes start. They lie side by side. */
interface Layout {
  readonly low: number;
  readonly high: number;
}

/** The two bytes of an entry in one version, and the address that they make. */
interface Halves extends Layout {
  readonly address: number;
}

interface Entry {
  readonly old: Halves;
  readonly new: Halves;
}

/**
 * Looks for a table of low bytes and one of high bytes, of which one holds the byte at `offset`.
 * Gives the offset up to which it has looked.
 */
export function findSplitTable(addresses: Correspondence, offset: number): number {
  const { layouts, end } = markedLayouts(addresses, offset);
  const marked = layouts.map((layout) => readTable(addresses, layout)).find(Boolean);
  const entries = marked ?? unmarkedTable(addresses, offset) ?? [];
  for (const entry of entries) {
    addHalves(addresses.from, entry.old);
    addHalves(addresses.to, entry.new);
  }
  const last = entries.at(-1)?.old;
  return last && !marked ? Math.max(last.low, last.high) + 1 : end;
}

/** The layouts in which each table starts at a label, or where code refers to it. */
function markedLayouts(
  { from, to, map }: Correspondence,
  offset: number,
): { layouts: Layout[]; end: number } {
  const isEdge = (at: number): boolean => from.marks[at] > 0 || to.marks[map.toNew(at)] > 0;
  let start = offset;
  let end = offset + 1;
  while (start > 0 && !isEdge(start) && offset - start < MAX_SPLIT_TABLE) start--;
  while (
    from.units[end] === Unit.Loose &&
    end < from.image.length &&
    !isEdge(end) &&
    end - start <= MAX_SPLIT_TABLE
  )
    end++;
  let previous = start - 1;
  while (previous > 0 && !isEdge(previous) && start - previous < MAX_SPLIT_TABLE) previous--;
  const layouts = [
    { low: start, high: end },
    { low: start, high: previous },
    { low: end, high: start },
    { low: previous, high: start },
  ];
  return { layouts: isEdge(start) ? layouts : [], end };
}

/** The entries that moved as their targets did, if most did. */
function readTable(addresses: Correspondence, { low, high }: Layout): Entry[] | undefined {
  const { from } = addresses;
  const length = Math.abs(high - low);
  const first = Math.min(low, high);
  const bytes =
    first < 0 ? [] : from.units.subarray(first, Math.min(first + 2 * length, from.image.length));
  if (bytes.length < 2 * length || bytes.some((unit) => unit !== Unit.Loose)) return undefined;
  const entries = Array.from({ length }, (_, index) =>
    readEntry(addresses, low + index, high + index),
  ).filter((entry) => entry !== undefined);
  // Any bytes make addresses outside the image, so those count only in a table of moved variables.
  const inImage = entries.filter(({ old }) => targetOf(from, old) !== NONE);
  const moved = entries.filter(hasMoved);
  const support = inImage.length > 0 ? inImage : moved;
  return support.length >= Math.max(2, length * 0.75) && moved.length > 0 ? entries : undefined;
}

/** Where nothing marks a table's edges, every entry must fit. The longest such table wins. */
function unmarkedTable(addresses: Correspondence, offset: number): Entry[] | undefined {
  for (let length = MAX_SPLIT_TABLE; length >= SHORTEST_UNMARKED; length--) {
    for (const other of [offset + length, offset - length]) {
      const entries =
        entriesAround(addresses, offset, other) ?? entriesAround(addresses, other, offset);
      if (entries && entries.filter(hasMoved).length >= 2) return entries;
    }
  }
  return undefined;
}

/** The entries before and after this one, if those that point into the image fill a table exactly. */
function entriesAround(addresses: Correspondence, low: number, high: number): Entry[] | undefined {
  const length = Math.abs(high - low);
  const entriesFrom = (first: number, step: number): Entry[] => {
    const found: Entry[] = [];
    for (let at = first; found.length <= length; at += step) {
      const entry = readEntry(addresses, low + at, high + at);
      if (!entry || targetOf(addresses.from, entry.old) === NONE) break;
      found.push(entry);
    }
    return found;
  };
  const ahead = entriesFrom(0, 1);
  if (ahead.length === 0) return undefined;
  const entries = [...entriesFrom(-1, -1).reverse(), ...ahead];
  return entries.length === length ? entries : undefined;
}

/** Undefined unless the two bytes make the same plausible address in both versions. */
function readEntry(addresses: Correspondence, low: number, high: number): Entry | undefined {
  const { from, to, map } = addresses;
  const old = halvesAt(from, low, high);
  const next = old && halvesAt(to, map.toNew(low), map.toNew(high));
  const fits =
    next &&
    addresses.agree(old.address, low, next.address, next.low) &&
    isPlausibleTarget(from, targetOf(from, old));
  return fits ? { old, new: next } : undefined;
}

function halvesAt(framing: Framing, low: number, high: number): Halves | undefined {
  if (!canBeHalves(framing, low, high)) return undefined;
  return { low, high, address: framing.image[high] * 256 + framing.image[low] };
}

function targetOf(framing: Framing, { address, low }: Halves): number {
  return framing.offsetOf(address, low);
}

function hasMoved(entry: Entry): boolean {
  return entry.old.address !== entry.new.address;
}

/** Either half may be written as one already. */
function canBeHalves(framing: Framing, low: number, high: number): boolean {
  const canBe = (offset: number, part: Part): boolean => {
    const field = framing.fieldAt(offset);
    return (
      framing.units[offset] === Unit.Loose &&
      (field === NONE || framing.isInferred(field) || framing.fields.part[field] === part)
    );
  };
  return canBe(low, Part.Low) && canBe(high, Part.High);
}

function addHalves(framing: Framing, { low, high, address }: Halves): void {
  for (const [offset, part] of [
    [low, Part.Low],
    [high, Part.High],
  ]) {
    const known = framing.fieldAt(offset);
    if (known === NONE || framing.isInferred(known)) {
      framing.setValue(
        known === NONE ? framing.addField(offset, 1, Role.Data, address) : known,
        part,
        address,
      );
    }
  }
}
