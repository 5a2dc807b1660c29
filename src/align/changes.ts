import { statementAt } from "../model/lookup.ts";
import { Kind, NONE } from "../model/program.ts";
import type { Block } from "./address-map.ts";
import { heaviestChain } from "../source/chain.ts";
import type { Correspondence } from "./correspondence.ts";
import { Verdict, type Evidence } from "./evidence.ts";
import { Unit, type Framing } from "./framing.ts";
import { forEachMismatch } from "./hidden-pointers.ts";
import type { Hunk } from "../textdiff/line-diff.ts";

/** A real difference, as a range of offsets in each image. */
export interface ByteChange extends Hunk {
  readonly kind: "insert" | "delete" | "replace" | "move" | "padding";
}

/** So many equal bytes in a row count as fill even where the source does not say so. */
const FILL_RUN = 32;

/** Everything that the map does not explain, in the old image's order. */
export function findChanges(evidence: Evidence): ByteChange[] {
  const { addresses } = evidence;
  const { from, to, map } = addresses;
  const hunks: Hunk[] = map.gaps.filter((gap) => !isEmpty(gap));
  forEachMismatch(addresses, (i, j) => {
    if (isExplained(evidence, i)) return;
    let [back, ahead] = [0, 1];
    const isInside = (at: number): boolean =>
      (from.units[i + at] === Unit.Inside || to.units[j + at] === Unit.Inside) &&
      map.toNew(i + at) === j + at;
    while (isInside(-back) && map.toNew(i - back - 1) === j - back - 1) back++;
    while (isInside(ahead)) ahead++;
    hunks.push({ oldStart: i - back, oldEnd: i + ahead, newStart: j - back, newEnd: j + ahead });
  });
  const moved = moves(map.blocks);
  const changes = [
    ...joinTouching(hunks).flatMap((hunk) => classify(addresses, hunk, moved.length > 0)),
    ...moved,
  ];
  changes.sort((a, b) => a.oldStart - b.oldStart);
  assertNothingHidden(evidence, changes);
  return changes;
}

function isExplained(evidence: Evidence, offset: number): boolean {
  const field = evidence.addresses.from.fieldOver(offset);
  if (field === NONE) return false;
  // A branch to a target that stayed changes too, when the branch itself has moved.
  return (
    evidence.verdict(field) === Verdict.Pointer || evidence.verdict(field) === Verdict.Unwitnessed
  );
}

function isEmpty({ oldStart, oldEnd, newStart, newEnd }: Hunk): boolean {
  return oldStart === oldEnd && newStart === newEnd;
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
function classify({ from, to }: Correspondence, hunk: Hunk, hasMoves: boolean): ByteChange[] {
  const { oldStart, oldEnd, newStart, newEnd } = hunk;
  const oldFill = fillStart(from, oldStart, oldEnd, to);
  const newFill = fillStart(to, newStart, newEnd, from);
  const content = { oldStart, oldEnd: oldFill, newStart, newEnd: newFill };
  const padding = { oldStart: oldFill, oldEnd, newStart: newFill, newEnd };
  const sameValue =
    oldFill === oldEnd || newFill === newEnd || from.image[oldFill] === to.image[newFill];
  // Where blocks have changed places, only the size of the whole image shows what the fill makes up for.
  const growth = newEnd - newFill - (oldEnd - oldFill);
  const shifts = [newEnd - oldEnd, ...(hasMoves ? [to.image.length - from.image.length] : [])];
  const absorbs = shifts.some((shift) => Math.abs(shift) < Math.abs(shift - growth));
  const aligns = isAlignment(from, oldFill, oldEnd) && isAlignment(to, newFill, newEnd);
  if (isEmpty(padding) || !sameValue || !(absorbs || aligns)) return [named(hunk)];
  return [...(isEmpty(content) ? [] : [named(content)]), { ...padding, kind: "padding" }];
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
    runEnd - runStart >= FILL_RUN || isHiddenAlignment(framing, start, end, sibling);
  const isFill = (at: number): boolean =>
    image[at] === image[end - 1] &&
    (units[at] === Unit.Fill || (looseIsFill && units[at] === Unit.Loose));
  let at = end;
  while (at > start && isFill(at - 1)) at--;
  return at;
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

/** The blocks that are out of order, taking the greatest weight of bytes to have stayed in place. */
function moves(blocks: readonly Block[]): ByteChange[] {
  const inner = blocks.slice(1, -1);
  const stayed = new Set(
    heaviestChain(
      inner.map((block) => block.new),
      (index) => inner[index].size,
    ),
  );
  const newRank = new Map(
    inner.toSorted((a, b) => a.new - b.new).map((block, rank) => [block, rank]),
  );
  const found: ByteChange[] = [];
  inner.forEach((block, index) => {
    if (stayed.has(index)) return;
    const ends = { oldEnd: block.old + block.size, newEnd: block.new + block.size };
    const continues =
      index > 0 &&
      !stayed.has(index - 1) &&
      newRank.get(inner[index - 1]) === (newRank.get(block) ?? 0) - 1;
    if (continues) found[found.length - 1] = { ...found[found.length - 1], ...ends };
    else found.push({ kind: "move", oldStart: block.old, newStart: block.new, ...ends });
  });
  return found;
}

/** The promise that no real change is hidden, checked on every run from the bytes themselves. */
function assertNothingHidden(evidence: Evidence, changes: readonly ByteChange[]): void {
  const { from, to, map } = evidence.addresses;
  const [a, b] = [from.image, to.image];
  const oldSeen = new Uint8Array(a.length);
  const newSeen = new Uint8Array(b.length);
  for (const { kind, oldStart, oldEnd, newStart, newEnd } of changes) {
    if (kind === "move") continue;
    oldSeen.fill(1, oldStart, oldEnd);
    newSeen.fill(1, newStart, newEnd);
  }
  for (const block of map.blocks) {
    for (let i = block.old, j = block.new; i < block.old + block.size; i++, j++) {
      if (a[i] === b[j] || isExplained(evidence, i)) oldSeen[i] = newSeen[j] = 1;
    }
  }
  const [oldHidden, newHidden] = [oldSeen.indexOf(0), newSeen.indexOf(0)];
  if (oldHidden >= 0 || newHidden >= 0) {
    throw new Error(
      `alignment left a difference unreported (old offset ${oldHidden}, new offset ${newHidden})`,
    );
  }
}
