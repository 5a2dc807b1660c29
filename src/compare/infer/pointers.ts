import { Flow } from "../../model/cpu.ts";
import { isSpeltAsPattern } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import { equalLength } from "../../source/byte-runs.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import { type Framing, isCode, Mark, Unit, WIDEST_FIELD } from "../framing.ts";
import { canHidePointer, Prospect, prospectOf, TELLING_WIDTH } from "../targets.ts";

/** So many words in a row that all point somewhere make a table. */
const SHORTEST_TABLE = 3;
/** As far as one byte indexes. */
const LONGEST_BYTE_TABLE = 256;

/** Visits each matched pair of bytes that differ. */
export function forEachMismatch(
  { from, to, map }: Correspondence,
  visit: (i: number, j: number) => void,
): void {
  const [a, b] = [from.views.image, to.views.image];
  for (const { old, new: next, size } of map.pieces) {
    for (let at = 0; at < size; at++) {
      at += equalLength(a, old + at, b, next + at, size - at);
      if (at < size) visit(old + at, next + at);
    }
  }
}

/** How likely the place is to be pointed at that `a` and `b` mean, by the better known of the two. */
export function prospectOfLink({ from, to, map }: Correspondence, link: Link, a: number): Prospect {
  if (link.space !== "image") return link.space === "memory" ? Prospect.Possible : Prospect.Likely;
  const target = link.offset + a - from.addressOf(link.offset);
  const twinTarget = map.toNew(target);
  const own = prospectOf(from, target);
  return own === Prospect.Likely || twinTarget === NONE
    ? own
    : Math.max(own, prospectOf(to, twinTarget));
}

/** The width of a pointer that moved with its target and could hide at `i` and `j`, or 0. */
export function pointerWidthAt(pair: Correspondence, i: number, j: number): number {
  const { from, to } = pair;
  for (const width of from.program.cpu.pointerWidths) {
    const [a, b] = [from.wordAt(i, width), to.wordAt(j, width)];
    const link = a !== b && pair.linkValues(a, i, b, j);
    if (!link || !canHidePointer(from, i, width) || !canHidePointer(to, j, width)) continue;
    if (width >= TELLING_WIDTH || prospectOfLink(pair, link, a) > Prospect.Unlikely) return width;
  }
  return 0;
}

interface Candidate {
  readonly i: number;
  readonly j: number;
  readonly width: number;
}

/** Infers fields in both versions where bytes that no field explains moved as a pointer would. */
export function findPointers(pair: Correspondence): void {
  const { from, to, map } = pair;
  const candidates: Candidate[] = [];
  let takenTo = 0;
  forEachMismatch(pair, (at, twinAt) => {
    if (at < takenTo) return;
    const [field, twin] = [from.fieldOver(at), to.fieldOver(twinAt)];
    const isKnown = field !== NONE && twin !== NONE;
    if (isKnown && pair.linkValues(from.fields.value[field], at, to.fields.value[twin], twinAt)) {
      takenTo = from.fields.offset[field] + from.fields.width[field];
      return;
    }
    for (let back = 0; back < WIDEST_FIELD && at - back >= takenTo && back <= twinAt; back++) {
      const [i, j] = [at - back, twinAt - back];
      const width = pointerWidthAt(pair, i, j);
      if (width <= back || map.carry(i, width) !== j) continue;
      candidates.push({ i, j, width });
      takenTo = i + width;
      return;
    }
  });

  for (const { i, j, width } of candidates.filter((each) => isBelieved(pair, each))) {
    from.addPointer(i, width);
    to.addPointer(j, width);
  }
}

/** One changed byte in 256 differs by just the shift, so a narrow pointer needs a table, a likely target, a bank or a call. */
function isBelieved(pair: Correspondence, { i, j, width }: Candidate): boolean {
  const { from, to } = pair;
  if (width >= TELLING_WIDTH) return true;
  if (isSpeltAsPattern(from.program, i) || isSpeltAsPattern(to.program, j)) return false;
  const prospectAt = (by: number): Prospect => {
    const [a, b] = [from.wordAt(i + by, width), to.wordAt(j + by, width)];
    const link = pair.map.carry(i + by, width) === j + by && pair.linkValues(a, i, b, j);
    return link ? prospectOfLink(pair, link, a) : Prospect.Unlikely;
  };
  let entries = 1;
  for (const step of [-width, width])
    for (let by = step; entries < SHORTEST_TABLE && prospectAt(by) > Prospect.Unlikely; by += step)
      entries++;
  if (entries === SHORTEST_TABLE || isArgument(from, i)) return true;
  if (hasBankBeside(pair, { i, j, width })) return true;
  return prospectAt(0) === Prospect.Likely && !isReadBytewise(from, i, width);
}

/** Whether the byte before or behind a pointer is, in both versions, the number of the bank in which it moved. */
function hasBankBeside(pair: Correspondence, { i, j, width }: Candidate): boolean {
  const { from, to } = pair;
  const [a, b] = [from.wordAt(i, width), to.wordAt(j, width)];
  return (
    from.memory.isSwitched(a) &&
    pair
      .banksThatAgree(a, b)
      .some(([target, twinTarget]) =>
        [-1, width].some(
          (by) =>
            from.image[i + by] === from.bankOf(target) &&
            to.image[j + by] === to.bankOf(twinTarget),
        ),
      )
  );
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
