import { NONE, Part } from "../build/program.ts";
import { Role } from "../cpu/cpu.ts";
import { AddressMap, type Block } from "./address-map.ts";
import type { Correspondence } from "./correspondence.ts";
import { Unit, type Framing } from "./framing.ts";
import { isPlausibleTarget } from "./matcher.ts";

const MAX_SPLIT_TABLE = 256;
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

/**
 * Looks for a table of low bytes and one of high bytes, side by side, of which one holds the byte
 * at `offset`. Each starts at a label, or where code refers to it. Gives the offset up to which it has looked.
 */
export function findSplitTable(addresses: Correspondence, offset: number): number {
  const { from, to, map } = addresses;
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
  if (!isEdge(start)) return end;

  const layouts = [
    { low: start, high: end, length: end - start },
    { low: start, high: previous, length: start - previous },
    { low: end, high: start, length: end - start },
    { low: previous, high: start, length: start - previous },
  ];
  for (const { low, high, length } of layouts) {
    const first = Math.min(low, high);
    const bytes =
      first < 0 ? [] : from.units.subarray(first, Math.min(first + 2 * length, from.image.length));
    if (length < 2 || bytes.length < 2 * length || bytes.some((unit) => unit !== Unit.Loose))
      continue;
    const entries = Array.from({ length }, (_, index) => {
      const [i, k] = [low + index, high + index];
      const [j, l] = [map.toNew(i), map.toNew(k)];
      const aligned = j !== NONE && l !== NONE && canBeHalves(from, i, k) && canBeHalves(to, j, l);
      const a = from.image[k] * 256 + from.image[i];
      const b = aligned ? to.image[l] * 256 + to.image[j] : NONE;
      return {
        i,
        k,
        j,
        l,
        a,
        b,
        fits:
          aligned && addresses.agree(a, i, b, j) && isPlausibleTarget(from, from.offsetOf(a, i)),
      };
    });
    const fitting = entries.filter(({ fits }) => fits);
    // Any bytes make addresses outside the image, so those count only in a table of moved variables.
    const inImage = fitting.filter(({ a, i }) => from.offsetOf(a, i) !== NONE);
    const moved = fitting.filter(({ a, b }) => a !== b);
    const support = inImage.length > 0 ? inImage : moved;
    if (support.length < Math.max(2, length * 0.75) || moved.length === 0) continue;
    for (const { i, k, j, l, a, b } of fitting) {
      addHalves(from, i, k, a);
      addHalves(to, j, l, b);
    }
    break;
  }
  return end;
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

function addHalves(framing: Framing, low: number, high: number, address: number): void {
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
