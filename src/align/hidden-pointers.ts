import { NONE, Part } from "../build/program.ts";
import { Role } from "../cpu/cpu.ts";
import type { Correspondence } from "./correspondence.ts";
import { isCode, Mark, readUnsigned, Unit, type Framing } from "./framing.ts";
import { isLoose, isPlausibleTarget, Matcher } from "./matcher.ts";

/** The longest record in which a pointer is still taken to be a column of a table. */
export const MAX_STRIDE = 32;
const MAX_SPLIT_TABLE = 256;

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
      if (i >= searchedTo && isLoose(from, i, 1) && isLoose(to, j, 1))
        searchedTo = findSplitTable(addresses, i);
    });
  }
  forEachMismatch(addresses, (i, j) => {
    if (isExplained(i, j)) return;
    for (let back = 0; back < 3 && back <= i && back <= j; back++) {
      const width = matcher.pointerWidth(i - back, j - back);
      const last = width - back - 1;
      if (last < 0 || map.toNew(i - back) !== j - back || map.toNew(i + last) !== j + last)
        continue;
      addPointer(from, i - back, width);
      addPointer(to, j - back, width);
      return;
    }
  });
}

function addPointer(framing: Framing, offset: number, width: number): void {
  framing.reframe(offset, width, Unit.Word);
  framing.addField(offset, width, Role.Data, readUnsigned(framing.image, offset, width));
}

/**
 * Looks for a table of low bytes and one of high bytes, side by side, of which one holds the byte
 * at `offset`. Each starts where code refers to it. Gives the offset up to which it has looked.
 */
function findSplitTable(addresses: Correspondence, offset: number): number {
  const { from, to, map } = addresses;
  let start = offset;
  let end = offset + 1;
  while (start > 0 && !from.marks[start] && offset - start < MAX_SPLIT_TABLE) start--;
  while (isLoose(from, end, 1) && !from.marks[end] && end - start <= MAX_SPLIT_TABLE) end++;
  let previous = start - 1;
  while (previous > 0 && !from.marks[previous] && start - previous < MAX_SPLIT_TABLE) previous--;
  if (!from.marks[start]) return end;

  const layouts = [
    { low: start, high: end, length: end - start },
    { low: start, high: previous, length: start - previous },
    { low: end, high: start, length: end - start },
    { low: previous, high: start, length: start - previous },
  ];
  for (const { low, high, length } of layouts) {
    if (length < 2 || Math.min(low, high) < 0 || !isLoose(from, Math.min(low, high), 2 * length))
      continue;
    const entries = Array.from({ length }, (_, index) => {
      const [i, k] = [low + index, high + index];
      const [j, l] = [map.toNew(i), map.toNew(k)];
      const aligned = j !== NONE && l !== NONE && isLoose(to, j, 1) && isLoose(to, l, 1);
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
      from.setValue(from.addField(i, 1, Role.Data, a), Part.Low, a);
      from.setValue(from.addField(k, 1, Role.Data, a), Part.High, a);
      to.setValue(to.addField(j, 1, Role.Data, b), Part.Low, b);
      to.setValue(to.addField(l, 1, Role.Data, b), Part.High, b);
    }
    break;
  }
  return end;
}

/** Whether something is known to begin at `target`: a label, an instruction or a string. */
export function isLandmark({ marks, units }: Framing, target: number): boolean {
  return (
    target !== NONE &&
    ((marks[target] & Mark.Labelled) !== 0 || isCode(units[target]) || units[target] === Unit.Text)
  );
}

/** Completes tables of inferred pointers with the entries whose targets did not move. */
export function completeTables(framing: Framing): void {
  const { marks, image } = framing;
  const isEntry = (offset: number, width: number): boolean =>
    offset >= 0 &&
    isLoose(framing, offset, width) &&
    isLandmark(framing, framing.offsetOf(readUnsigned(image, offset, width), offset));
  const isLabelBetween = (a: number, b: number): boolean =>
    marks.subarray(Math.min(a, b) + 1, Math.max(a, b) + 1).some((mark) => mark & Mark.Labelled);

  const pointers: number[] = [];
  for (let field = framing.program.fields.count; field < framing.fields.count; field++) {
    const { offset, target } = framing.fields;
    if (
      framing.units[offset[field]] === Unit.Word &&
      target[field] !== NONE &&
      framing.isLive(field)
    )
      pointers.push(field);
  }
  pointers.sort((a, b) => framing.fields.offset[a] - framing.fields.offset[b]);
  for (let index = 1; index < pointers.length; index++) {
    const [first, second] = [pointers[index - 1], pointers[index]].map(
      (field) => framing.fields.offset[field],
    );
    const width = framing.fields.width[pointers[index]];
    if (
      second - first > MAX_STRIDE ||
      framing.fields.width[pointers[index - 1]] !== width ||
      isLabelBetween(first, second)
    )
      continue;
    // Entries that did not move may lie between the two, so the stride is a divisor of their distance.
    let stride = width;
    const fillsGap = (): boolean => {
      for (let at = first + stride; at < second; at += stride)
        if (!isEntry(at, width)) return false;
      return (second - first) % stride === 0;
    };
    while (!fillsGap()) stride++;
    for (const [start, step] of [
      [first, stride],
      [second, stride],
      [first, -stride],
    ]) {
      for (
        let at = start + step;
        isEntry(at, width) && !isLabelBetween(at - step, at);
        at += step
      ) {
        addPointer(framing, at, width);
      }
    }
  }
}
