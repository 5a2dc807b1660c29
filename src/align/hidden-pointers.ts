import { NONE, Part } from "../build/program.ts";
import { Role } from "../cpu/cpu.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { Correspondence } from "./correspondence.ts";
import { readUnsigned, Unit, type Framing } from "./framing.ts";
import { isPlausibleTarget, Matcher } from "./matcher.ts";

const MAX_SPLIT_TABLE = 256;
const QUIET_SURROUNDINGS = 32;

/** Visits each aligned pair of bytes that differ. */
export function forEachMismatch(
  { from, to, map }: Correspondence,
  visit: (i: number, j: number) => void,
): void {
  const a = from.image;
  const b = to.image;
  for (const block of map.blocks) {
    const end = block.old + block.size;
    for (let i = block.old, j = block.new; i < end; i++, j++) if (a[i] !== b[j]) visit(i, j);
  }
}

/** Infers fields in both versions where bytes that no field explains moved as a pointer would. */
export function findHiddenPointers(addresses: Correspondence): void {
  const { from, to, map } = addresses;
  const matcher = new Matcher(addresses);
  const isExplained = (i: number, j: number): boolean => {
    const field = from.fieldOver(i);
    const twin = to.fieldOver(j);
    return (
      field !== NONE &&
      twin !== NONE &&
      addresses.agree(from.fields.value[field], i, to.fields.value[twin], j)
    );
  };

  // Split tables come first: two neighbouring low bytes can look like one whole pointer.
  if (from.program.cpu.halfWidth === 1) {
    let searchedTo = 0;
    forEachMismatch(addresses, (i, j) => {
      const isData = from.units[i] === Unit.Loose && to.units[j] === Unit.Loose;
      if (i >= searchedTo && isData) searchedTo = findSplitTable(addresses, i);
    });
  }
  const weak: { i: number; j: number; width: number }[] = [];
  const changed = map.gaps
    .filter((gap) => gap.oldStart < gap.oldEnd || gap.newStart < gap.newEnd)
    .map(({ oldStart }) => oldStart);
  let takenTo = 0;
  forEachMismatch(addresses, (at, twinAt) => {
    if (at < takenTo || isExplained(at, twinAt)) return;
    for (let back = 0; back < 3 && at - back >= takenTo && back <= twinAt; back++) {
      const [i, j] = [at - back, twinAt - back];
      const width = matcher.pointerWidth(i, j);
      if (width <= back || map.toNew(i) !== j || map.toNew(i + width - 1) !== j + width - 1)
        continue;
      const target = from.offsetOf(readUnsigned(from.image, i, width), i);
      if (
        width === 2 &&
        target !== NONE &&
        from.units[target] === Unit.Loose &&
        !from.marks[target]
      )
        weak.push({ i, j, width });
      else addPointers(i, j, width);
      takenTo = i + width;
      return;
    }
    changed.push(at);
  });

  // One changed byte in 256 differs by just the shift, so among real changes a 16-bit pointer needs a known target.
  changed.sort((a, b) => a - b);
  for (const { i, j, width } of weak) {
    const nearest = lastAtOrBefore(changed, changed.length, i + QUIET_SURROUNDINGS);
    if (nearest < 0 || changed[nearest] < i - QUIET_SURROUNDINGS) addPointers(i, j, width);
  }

  function addPointers(i: number, j: number, width: number): void {
    from.addPointer(i, width);
    to.addPointer(j, width);
  }
}

/**
 * Looks for a table of low bytes and one of high bytes, side by side, of which one holds the byte
 * at `offset`. Each starts at a label, or where code refers to it. Gives the offset up to which it has looked.
 */
function findSplitTable(addresses: Correspondence, offset: number): number {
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
    if (fitting.length < Math.max(2, length * 0.75) || fitting.every(({ a, b }) => a === b))
      continue;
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
