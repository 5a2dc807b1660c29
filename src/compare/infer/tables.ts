import { Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import { Mark, Unit, type Framing } from "../framing.ts";
import { isLandmark } from "../targets.ts";

/** The longest record in which a pointer is still taken to be a column of a table. */
const MAX_STRIDE = 32;
/** How many entries on each side of one speak for its table. */
const TABLE_REACH = 8;

/** Completes tables of inferred pointers with the entries whose targets did not move. */
export function completeTables(framing: Framing): void {
  const { marks } = framing;
  const isEntry = (offset: number, width: number): boolean =>
    offset >= 0 &&
    framing.isLoose(offset, width) &&
    // A row of bytes often has one value twice.
    (width > 2 || framing.image[offset] !== framing.image[offset + 1]) &&
    isLandmark(framing, framing.offsetOf(framing.wordAt(offset, width), offset));
  const isLabelBetween = (a: number, b: number): boolean =>
    marks.subarray(Math.min(a, b) + 1, Math.max(a, b) + 1).some((mark) => mark & Mark.Labelled);
  // Where code reads from or an entry points, another table starts.
  const startsOther = (before: number, at: number): boolean =>
    isLabelBetween(before, at) ||
    (marks[Math.max(before, at)] & (Mark.Accessed | Mark.PointedAt)) !== 0;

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
  const completed = new Set<number>();
  const offsets = pointers.map((field) => framing.fields.offset[field]);
  for (let index = 1; index < pointers.length; index++) {
    const [first, second] = [offsets[index - 1], offsets[index]];
    const width = framing.fields.width[pointers[index]];
    if (
      second - first > MAX_STRIDE ||
      framing.fields.width[pointers[index - 1]] !== width ||
      isLabelBetween(first, second)
    )
      continue;
    // Entries that did not move may lie between the two, so the stride is a divisor of their distance.
    const distance = second - first;
    // Other columns of a record can look like an entry, but hardly in the next record too.
    const gaps = [index - 2, index - 1, index]
      .filter((at) => offsets[at + 1] - offsets[at] === distance)
      .map((at) => offsets[at]);
    const fillsGap = (stride: number, start: number): boolean => {
      for (let at = stride; at < distance; at += stride)
        if (!isEntry(start + at, width) && !completed.has(start + at)) return false;
      return distance % stride === 0;
    };
    let stride = width;
    while (!gaps.every((start) => fillsGap(stride, start))) stride++;
    for (const [start, step] of [
      [first, stride],
      [second, stride],
      [first, -stride],
    ]) {
      for (let at = start + step; isEntry(at, width) && !startsOther(at - step, at); at += step) {
        framing.addPointer(at, width);
        completed.add(at);
      }
    }
  }
}

/** The nearby other entries of the table that holds a field: like fields, evenly spaced, under one label, and not null. */
export function tableAround(framing: Framing, field: number): number[] {
  const { offset, value, width, role, part } = framing.fields;
  return [-1, 1].flatMap((direction) => {
    const found: number[] = [];
    let stride: number | undefined;
    for (let at = field; found.length < TABLE_REACH;) {
      const next = neighbour(framing, at, direction);
      if (
        next === NONE ||
        role[next] !== Role.Data ||
        width[next] !== width[field] ||
        part[next] !== part[field]
      )
        break;
      if ((stride ??= offset[next] - offset[at]) !== offset[next] - offset[at]) break;
      found.push((at = next));
    }
    return found.filter((entry) => value[entry] !== 0);
  });
}

/** The next field before or after this one with no label between, or NONE. */
function neighbour(framing: Framing, field: number, direction: number): number {
  const start = framing.fields.offset[field];
  for (let distance = 1; distance <= MAX_STRIDE; distance++) {
    const at = start + direction * distance;
    if (
      at < 0 ||
      at >= framing.image.length ||
      framing.marks[direction > 0 ? at : at + 1] & Mark.Labelled
    )
      break;
    if (framing.fieldAt(at) !== NONE) return framing.fieldAt(at);
  }
  return NONE;
}
