import { regionAt, statementAt } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import { type Hunk, isEmptyHunk } from "../../source/hunk.ts";
import type { Correspondence } from "../correspondence.ts";
import { Mark, Unit, type Framing } from "../framing.ts";
import { forEachMismatch } from "../infer/mismatches.ts";
import type { AddressMap } from "../match/address-map.ts";
import { Verdict } from "./judge.ts";
import type { Verdicts } from "./verdicts.ts";

/** A real difference, as a range of offsets in each image. */
export interface ByteChange extends Hunk {
  readonly kind: "insert" | "delete" | "replace" | "move" | "padding";
}

/** So many equal bytes in a row count as fill even where the source does not say so. */
const FILL_RUN = 32;

/** Everything that the map and the verdicts do not explain, in the old image's order. */
export function findChanges(verdicts: Verdicts): ByteChange[] {
  const pair = verdicts.addresses;
  const { from, to, map } = pair;
  const hunks: Hunk[] = map.gaps.filter((gap) => !isEmptyHunk(gap));
  let coveredTo = 0;
  forEachMismatch(pair, (i) => {
    if (i < coveredTo) return;
    const field = from.fieldOver(i);
    const isExplained =
      field !== NONE &&
      (verdicts.of(field) === Verdict.Follows || verdicts.of(field) === Verdict.Unwitnessed) &&
      from
        .bitsOf(field)
        .coversDifference(
          from.image,
          from.fields.offset[field],
          to.image,
          to.fields.offset[verdicts.twin(field)],
        );
    if (!isExplained) hunks.push(unitAround(pair, i));
    coveredTo = isExplained
      ? from.fields.offset[field] + from.fields.width[field]
      : hunks[hunks.length - 1].oldEnd;
  });
  // Equal bytes are a change too, where they now reach something else.
  for (let field = 0; field < from.fields.count; field++)
    if (verdicts.of(field) === Verdict.Changed)
      hunks.push(unitAround(pair, from.fields.offset[field]));

  const moved = moves(map);
  const edits = joinTouching(hunks).flatMap((hunk) => classify(pair, hunk, moved.length > 0));
  return [...edits, ...moved].sort((a, b) => a.oldStart - b.oldStart);
}

/** The instruction, word or string that holds a matched byte, as far as it lies in that piece. */
function unitAround({ from, to, map }: Correspondence, offset: number): Hunk {
  const piece = map.pieces[map.pieceBefore(offset)];
  const shift = piece.new - piece.old;
  const isInside = (at: number): boolean =>
    from.units[at] === Unit.Inside || to.units[at + shift] === Unit.Inside;
  let [start, end] = [offset, offset + 1];
  while (start > piece.old && isInside(start)) start--;
  while (end < piece.old + piece.size && isInside(end)) end++;
  return { oldStart: start, oldEnd: end, newStart: start + shift, newEnd: end + shift };
}

function joinTouching(hunks: Hunk[]): Hunk[] {
  const joined: Hunk[] = [];
  for (const hunk of hunks.sort((a, b) => a.oldStart - b.oldStart || a.oldEnd - b.oldEnd)) {
    const last = joined.at(-1);
    if (
      last &&
      hunk.oldStart <= last.oldEnd &&
      hunk.newStart >= last.newStart &&
      hunk.newStart <= last.newEnd
    ) {
      const ends = {
        oldEnd: Math.max(last.oldEnd, hunk.oldEnd),
        newEnd: Math.max(last.newEnd, hunk.newEnd),
      };
      joined[joined.length - 1] = { ...last, ...ends };
    } else joined.push(hunk);
  }
  return joined;
}

/** Splits the padding off the end of a hunk, and names what is left. */
function classify(pair: Correspondence, hunk: Hunk, hasMoves: boolean): ByteChange[] {
  const { from, to } = pair;
  const { oldStart, oldEnd, newStart, newEnd } = hunk;
  const oldFill = fillStart(from, oldStart, oldEnd, to);
  const newFill = fillStart(to, newStart, newEnd, from);
  const content = { oldStart, oldEnd: oldFill, newStart, newEnd: newFill };
  const padding = { oldStart: oldFill, oldEnd, newStart: newFill, newEnd };
  const sameValue =
    oldFill === oldEnd || newFill === newEnd || from.image[oldFill] === to.image[newFill];
  // Where pieces have changed places, only the size of the whole image shows what the fill makes up for.
  const growth = newEnd - newFill - (oldEnd - oldFill);
  const shifts = [newEnd - oldEnd, ...(hasMoves ? [to.image.length - from.image.length] : [])];
  const absorbs = shifts.some((shift) => Math.abs(shift) < Math.abs(shift - growth));
  // Alignment that has another size at the same address was edited.
  const aligns =
    (hasMoves || from.addressOf(oldFill) !== to.addressOf(newFill)) &&
    isAlignment(from, oldFill, oldEnd) &&
    isAlignment(to, newFill, newEnd);
  if (isEmptyHunk(padding) || !sameValue) return [named(hunk)];
  if (
    !aligns &&
    (!absorbs || isInUse(pair, oldFill, oldEnd) || isInUse(pair.reversed, newFill, newEnd))
  )
    return [named(hunk)];
  return [...(isEmptyHunk(content) ? [] : [named(content)]), { ...padding, kind: "padding" }];
}

function named({ oldStart, oldEnd, newStart, newEnd }: Hunk): ByteChange {
  const kind = oldStart === oldEnd ? "insert" : newStart === newEnd ? "delete" : "replace";
  return { kind, oldStart, oldEnd, newStart, newEnd };
}

/** Where the fill at the end of a range begins. */
function fillStart(framing: Framing, start: number, end: number, sibling: Framing): number {
  const { image, units } = framing;
  if (start === end) return end;
  let [runStart, runEnd] = [end - 1, end];
  while (runStart > 0 && end - runStart < FILL_RUN && image[runStart - 1] === image[end - 1])
    runStart--;
  while (runEnd - end < FILL_RUN && image[runEnd] === image[end - 1]) runEnd++;
  const looseIsFill =
    runEnd - runStart >= FILL_RUN ||
    (runEnd - runStart > 2 && endsBank(framing, end - 1)) ||
    isHiddenAlignment(framing, start, end, sibling);
  const isFill = (at: number): boolean =>
    image[at] === image[end - 1] &&
    (units[at] === Unit.Fill || (looseIsFill && units[at] === Unit.Loose));
  let at = end;
  while (at > start && isFill(at - 1)) at--;
  return at;
}

/** Whether one byte repeats from `start` to the end of a bank, and so takes whatever room is left there. */
function endsBank({ program, image }: Framing, start: number): boolean {
  const region = program.regions.length > 1 ? regionAt(program, start) : undefined;
  const rest = region && image.subarray(start, region.offset + region.size);
  return rest?.every((byte) => byte === image[start]) ?? false;
}

/** Whether the code of both versions accesses a run of equal bytes from its start, as it does a table or a buffer. */
function isInUse(pair: Correspondence, start: number, end: number): boolean {
  if (start === end) return false;
  const { from, to, names } = pair;
  const { image, units } = from;
  let first = start;
  const goesOn = (): boolean =>
    image[first - 1] === image[start] && units[first - 1] === units[start];
  while (goesOn() && names.offsetFor(first) === NONE) first--;
  return (from.marks[first] & to.marks[pair.place(first)] & Mark.Accessed) !== 0;
}

/** One byte in a blob that pads a string to an even address, as the sibling's source pads its own. */
function isHiddenAlignment(
  framing: Framing,
  start: number,
  end: number,
  sibling: Framing,
): boolean {
  if (end - start !== 1 || framing.addressOf(end) % 2 !== 0 || framing.image[start - 1] !== 0)
    return false;
  const { kind, offset, size, count } = sibling.program.statements;
  for (let row = 1; row < count; row++) {
    if (kind[row] === Kind.Align && size[row] === 1 && kind[row - 1] === Kind.String) {
      return sibling.image[offset[row]] === framing.image[start];
    }
  }
  return false;
}

/** Whether the size of this fill follows from where it stands, and is not stated in the source. */
function isAlignment({ program, units }: Framing, start: number, end: number): boolean {
  if (start === end) return true;
  const statement = statementAt(program, start);
  if (statement === NONE || program.statements.kind[statement] === Kind.Align) return true;
  return (
    end - start === 1 &&
    units[start] === Unit.Loose &&
    program.image[start - 1] === 0 &&
    program.image[start] !== 0
  );
}

/** The pieces that are out of order, with neighbours that moved together as one. */
function moves(map: AddressMap): ByteChange[] {
  const inner = map.pieces.slice(1, -1);
  const moved = new Set(map.outOfOrder());
  const newRank = new Map(
    inner.toSorted((a, b) => a.new - b.new).map((piece, rank) => [piece, rank]),
  );
  const found: ByteChange[] = [];
  inner.forEach((piece, index) => {
    if (!moved.has(piece)) return;
    const ends = { oldEnd: piece.old + piece.size, newEnd: piece.new + piece.size };
    const continues =
      index > 0 &&
      moved.has(inner[index - 1]) &&
      newRank.get(inner[index - 1]) === (newRank.get(piece) ?? 0) - 1;
    if (continues) found[found.length - 1] = { ...found[found.length - 1], ...ends };
    else found.push({ kind: "move", oldStart: piece.old, newStart: piece.new, ...ends });
  });
  return found;
}
