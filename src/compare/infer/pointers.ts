import { Flow, Role } from "../../model/cpu.ts";
import { isSpeltAsPattern, regionAt } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import { equalLength } from "../../source/byte-runs.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import { type Framing, isCode, Mark, Unit, WIDEST_FIELD } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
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
  // An unchecked reading may take any data for code, and few constants are as large as a switched bank's addresses.
  const isUnchecked =
    from.isRawListing && from.memory.isSwitched(a) && from.units[target] !== Unit.Fill;
  const own = Math.max(
    prospectOf(from, target),
    isUnchecked ? Prospect.Possible : Prospect.Unlikely,
  );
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
  if (width >= TELLING_WIDTH) return canHidePointer(from, i, width) && canHidePointer(to, j, width);
  if (isSpeltAsPattern(from.program, i) || isSpeltAsPattern(to.program, j)) return false;
  const linkAt = (by: number): Link | undefined =>
    pair.map.carry(i + by, width) === j + by
      ? pair.linkValues(from.wordAt(i + by, width), i, to.wordAt(j + by, width), j)
      : undefined;
  const own = linkAt(0);
  const prospectAt = (by: number): Prospect => {
    const [a, b] = [from.wordAt(i + by, width), to.wordAt(j + by, width)];
    const link = linkAt(by);
    if (!link || !own) return Prospect.Unlikely;
    // Some bank agrees with almost any word, but a table keeps to one.
    const isInBank = ([target]: Offsets): boolean =>
      regionAt(from.program, target) === regionAt(from.program, own.offset);
    const strays =
      by !== 0 &&
      [a, from.wordAt(i, width)].every((each) => from.memory.isSwitched(each)) &&
      !pair.banksThatAgree(a, b).some(isInBank);
    return strays ? Prospect.Unlikely : prospectOfLink(pair, link, a);
  };
  let entries = 1;
  for (const step of [-width, width])
    for (let by = step; entries < SHORTEST_TABLE && prospectAt(by) > Prospect.Unlikely; by += step)
      entries++;
  const movesToo = (by: number): boolean =>
    prospectAt(by) > Prospect.Unlikely &&
    from.wordAt(i + by, width) !== to.wordAt(j + by, width) &&
    from.wordAt(i + by, width) !== from.wordAt(i, width);
  if ([-width, width].some(movesToo)) return true;
  // What looks like sound code gives way to nothing less than two pointers that moved.
  if (!canHidePointer(from, i, width) || !canHidePointer(to, j, width)) return false;
  if (isArgument(from, i) || hasBankBeside(pair, { i, j, width })) return true;
  // Among many banks, one may have moved by just the difference.
  const a = from.wordAt(i, width);
  if (
    from.memory.isSwitched(a) &&
    own?.space === "image" &&
    regionAt(from.program, own.offset) !== regionAt(from.program, i)
  )
    return false;
  if (entries === SHORTEST_TABLE) return true;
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
