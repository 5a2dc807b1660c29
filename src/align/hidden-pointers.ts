import { NONE } from "../model/program.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { Correspondence } from "./correspondence.ts";
import { readUnsigned, Unit } from "./framing.ts";
import { Matcher } from "./matcher.ts";
import { equalLength } from "./runs.ts";
import { findSplitTable } from "./split-tables.ts";

const QUIET_SURROUNDINGS = 32;

/** Visits each aligned pair of bytes that differ. */
export function forEachMismatch(
  { from, to, map }: Correspondence,
  visit: (i: number, j: number) => void,
): void {
  const a = from.views.image;
  const b = to.views.image;
  for (const { old, new: next, size } of map.blocks) {
    for (let at = 0; at < size; at++) {
      at += equalLength(a, old + at, b, next + at, size - at);
      if (at < size) visit(old + at, next + at);
    }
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
