import type { Correspondence } from "../../compare/correspondence.ts";
import { isCode, Mark, Unit } from "../../compare/framing.ts";
import { Flow } from "../../model/cpu.ts";
import { Form, NONE } from "../../model/program.ts";
import { holdsPart } from "../../model/relocation.ts";

/** So many matched bytes after a label show its place, whatever its uses say. */
const SOLID_CODE = 12;
const SOLID_DATA = 256;

/** What the bytes at a label of the parent say of a place in the dump. */
export class Likeness {
  constructor(private readonly addresses: Correspondence) {}

  /** Whether a use that leads to `target` may still mean the label at `offset`, and not something else. */
  couldBe(offset: number, target: number, isExact: boolean): boolean {
    const { from, to, map } = this.addresses;
    if (!isExact) return map.corresponds(offset, target);
    if (this.addresses.linkPlaces(offset, target)) return true;
    const [matched, origin] = [map.toNew(offset), map.inverse.toNew(target)];
    const isNewBefore =
      target < matched && 2 * map.inverse.matchedIn(target, matched) < matched - target;
    if (isCode(from.units[offset])) {
      if (isNewBefore && to.marks[matched] === 0 && this.runsOn(target, matched)) return true;
      return (
        !this.isSolid(offset) &&
        (origin === NONE || !this.isSolid(origin)) &&
        to.units[target] !== Unit.Inside
      );
    }
    // A table may have gained entries at its start, where nothing refers to the old one any more.
    if (isNewBefore && to.marks[matched] === 0) return true;
    // Records resemble each other, so only one that is just as it was outranks a pointer.
    if (this.isIntact(offset, target)) return true;
    const isTaken =
      origin !== NONE && from.marks[origin] & Mark.Labelled && this.isIntact(origin, target);
    return !this.isIntact(offset, matched) && !isTaken;
  }

  /** Whether the dump's code at `start` goes straight on to `end`. */
  private runsOn(start: number, end: number): boolean {
    while (start < end) {
      const instruction = this.addresses.to.decode(start);
      if (!instruction || instruction.flow === Flow.Stop) return false;
      start += instruction.size;
    }
    return start === end;
  }

  /** Whether the code after a label is matched in one piece, as far as it takes to be sure. */
  private isSolid(offset: number): boolean {
    return this.addresses.map.carry(offset, this.extentOf(offset, SOLID_CODE)) !== NONE;
  }

  /** Whether the data after a label is at `twin` in the dump, but for addresses that moved. */
  isIntact(offset: number, twin: number): boolean {
    const { from, to } = this.addresses;
    const own = from.image.subarray(offset, offset + this.extentOf(offset, SOLID_DATA));
    const follows = (at: number): boolean => {
      const field = from.fieldOver(at);
      if (field === NONE || from.formOf(field) !== Form.Label) return false;
      const { value, part, offset: offsets } = from.fields;
      const address = this.addresses.translate(value[field], at);
      return (
        address === NONE ||
        holdsPart(
          to.image,
          twin + offsets[field] - offset,
          from.bitsOf(field),
          part[field],
          address,
        )
      );
    };
    return (
      twin !== NONE && own.every((byte, at) => byte === to.image[twin + at] || follows(offset + at))
    );
  }

  /** How far it is to the next label. */
  private extentOf(offset: number, most: number): number {
    const { marks, image } = this.addresses.from;
    let size = 1;
    while (size < most && offset + size < image.length && !(marks[offset + size] & Mark.Labelled))
      size++;
    return size;
  }

  isAtEdge(offset: number): boolean {
    const { map } = this.addresses;
    const twin = map.toNew(offset);
    const followsChange = offset > 0 && twin !== NONE && map.toNew(offset - 1) !== twin - 1;
    return (
      (followsChange || map.alternatives(offset).some((other) => other !== twin)) &&
      !this.beginsRoutine(twin)
    );
  }

  /** Whether the dump has code at `offset` that nothing runs into. */
  private beginsRoutine(offset: number): boolean {
    const { to } = this.addresses;
    const before = to.unitStart(offset - 1);
    return (
      isCode(to.units[offset]) && isCode(to.units[before]) && to.decode(before)?.flow === Flow.Stop
    );
  }
}
