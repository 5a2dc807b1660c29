import { Flow, Role } from "../model/cpu.ts";
import { regionAt } from "../model/lookup.ts";
import type { Location } from "../model/memory-map.ts";
import { NONE } from "../model/program.ts";
import { cached } from "../source/collections.ts";
import { isCode, Mark, type Framing } from "./framing.ts";
import type { AddressMap } from "./match/address-map.ts";
import { BankIndex, type Offsets } from "./match/bank-index.ts";
import { Namesakes } from "./match/namesakes.ts";
import { RamMap } from "./match/ram-map.ts";
import { startsRoutine, endsData, startOfRun } from "./targets.ts";

/** What shows that two addresses are one place, from the strongest to the weakest. */
export type Grounds = "named" | "matched" | "assumed";

/** Why an old address became a new one: it kept its distance from a location that went there. */
export interface Link extends Location {
  readonly grounds: Grounds;
}

/** Relates the places of one version to those of another, inside the image and outside. */
export class Correspondence {
  readonly reversed: Correspondence;
  private readonly stillCalled = new Map<number, boolean>();
  private bankIndex: BankIndex | undefined;

  constructor(
    readonly from: Framing,
    readonly to: Framing,
    readonly map: AddressMap,
    readonly ram: RamMap = RamMap.empty,
    readonly names: Namesakes = Namesakes.between(from, to),
    reversed?: Correspondence,
  ) {
    this.reversed =
      reversed ?? new Correspondence(to, from, map.inverse, ram.inverse, names.reversed, this);
  }

  with({ map = this.map, ram = this.ram }: { map?: AddressMap; ram?: RamMap }): Correspondence {
    return new Correspondence(this.from, this.to, map, ram, this.names);
  }

  /** What shows that address `a`, stored at `offset`, means the same place as `b`, stored at `twinOffset`. */
  linkValues(a: number, offset: number, b: number, twinOffset: number): Link | undefined {
    const { from, to } = this;
    const target = from.offsetOf(a, offset);
    const twinTarget = to.offsetOf(b, twinOffset);
    const link = target !== NONE && twinTarget !== NONE && this.linkTargets(target, twinTarget);
    if (link) return link;
    if (from.memory.regions.length > 1) {
      const [bank] = this.banksThatAgree(a, b);
      if (bank) return { grounds: "matched", space: "image", offset: bank[0] };
    }
    return target === NONE && twinTarget === NONE && this.ram.toNew(a) === b
      ? { grounds: "assumed", space: "memory", offset: a }
      : undefined;
  }

  /** As `linkPlaces`, but a pointer may also stop short of a routine, to be pushed for a return. */
  linkTargets(target: number, twinTarget: number): Link | undefined {
    const { from, to } = this;
    const link = this.linkPlaces(target, twinTarget);
    const lead = from.program.cpu.returnLead;
    if (link || lead === 0) return link;
    const [code, twinCode] = [target + lead, twinTarget + lead];
    return startsRoutine(from, code) && startsRoutine(to, twinCode)
      ? this.nearby(target, twinTarget, this.linkPlaces(code, twinCode))
      : undefined;
  }

  /** What shows that two image offsets are one place. Bytes outrank names, which may be misplaced. */
  linkPlaces(offset: number, twinOffset: number): Link | undefined {
    const { map, names } = this;
    const match = map.toNew(offset);
    if (match === twinOffset) return { grounds: "matched", space: "image", offset };
    const edge = map.edgeFor(offset, twinOffset);
    const label = names.labelAt(offset, twinOffset);
    if (label !== NONE && (edge || match === NONE || map.inverse.toNew(twinOffset) === NONE))
      return this.nearby(offset, twinOffset, { grounds: "named", space: "symbol", offset: label });
    if (!edge) return this.linkEnds(offset, twinOffset);
    if (this.bypasses(offset, twinOffset) || this.reversed.bypasses(twinOffset, offset))
      return undefined;
    const nearest = Math.max(edge.old, Math.min(offset, edge.old + edge.size - 1));
    return this.nearby(offset, twinOffset, { grounds: "matched", space: "image", offset: nearest });
  }

  /** Whether the code at each of two offsets is, in the other version, somewhere that it does not lead to. */
  areExchanged(offset: number, twinOffset: number): boolean {
    return this.bypasses(offset, twinOffset) && this.reversed.bypasses(twinOffset, offset);
  }

  samePlace(offset: number, twinOffset: number): boolean {
    return (
      this.map.toNew(offset) === twinOffset || this.linkPlaces(offset, twinOffset) !== undefined
    );
  }

  /** The other version's offset for a place, or NONE. */
  place(offset: number): number {
    const namesake = this.names.offsetFor(offset);
    return namesake !== NONE && this.samePlace(offset, namesake)
      ? namesake
      : this.map.project(offset);
  }

  /** What a pointer to `address`, stored at `offset`, should hold in the other version, or NONE. */
  translate(address: number, offset: number): number {
    const target = this.from.offsetOf(address, offset);
    if (target === NONE) return this.ram.toNew(address);
    const twinTarget = this.place(target);
    return twinTarget === NONE ? NONE : this.to.addressOf(twinTarget);
  }

  /** For an address that several banks share: the offsets, in each bank, at which `a` became `b`. */
  banksThatAgree(a: number, b: number): Offsets[] {
    if (!this.from.memory.isInImage(a)) return [];
    return this.banks.agreeing(a, b);
  }

  /** Each distance by which some addresses of the image moved. */
  get shifts(): number[] {
    const { from, to } = this;
    return [
      ...this.banks.shifts,
      to.addressOf(to.image.length) - from.addressOf(from.image.length),
    ];
  }

  private get banks(): BankIndex {
    return (this.bankIndex ??= new BankIndex(this.from, this.to, this.map));
  }

  /** Data that grew took the place of some fill, so no piece says where its end went. The rest of the fill does. */
  private linkEnds(offset: number, twinOffset: number): Link | undefined {
    const { from, to, map } = this;
    if (!endsData(from, offset) || !endsData(to, twinOffset)) return undefined;
    const piece = map.pieces[map.pieceBefore(offset) + Number(map.toNew(offset) === NONE)];
    const at = Math.max(piece.old, offset, twinOffset - piece.new + piece.old);
    const twin = map.toNew(at);
    if (twin === NONE) return undefined;
    const [start, twinStart] = [startOfRun(from, at), startOfRun(to, twin)];
    const isAlike =
      start <= offset &&
      from.addressOf(offset) - from.addressOf(start) === offset - start &&
      to.addressOf(twinOffset) - to.addressOf(twinStart) === offset - start;
    return isAlike ? { grounds: "matched", space: "fill", offset: at } : undefined;
  }

  /** A link holds for places near it, unless a bank ends between them in one version only. */
  private nearby(offset: number, twinOffset: number, link: Link | undefined): Link | undefined {
    const { from, to } = this;
    if (link?.space !== "image" || from.program.regions.length + to.program.regions.length === 2)
      return link;
    const distance = link.offset - offset;
    const isAlong = ({ program }: Framing, at: number): boolean =>
      regionAt(program, at) === regionAt(program, at + distance);
    return isAlong(from, offset) && isAlong(to, twinOffset) ? link : undefined;
  }

  /**
   * Whether `twinOffset` starts something new that was put before what `offset` starts. New code that
   * runs into the old is a part of it, unless an old call still goes to the old start; and so is new
   * data where nothing refers to that.
   */
  private bypasses(offset: number, twinOffset: number): boolean {
    const { to, map } = this;
    const match = map.toNew(offset);
    if (match === NONE || match === twinOffset) return false;
    const piece = map.pieces[map.pieceBefore(offset)];
    const edge = map.edgeFor(offset, twinOffset);
    if (edge && edge.old > piece.old) return false;
    if (!isCode(to.units[match])) return to.marks[match] !== 0;
    return !runsInto(to, twinOffset, match) || this.isStillCalled(offset, match);
  }

  /** Whether some call goes to `offset` in this version and to `twinOffset` in the other. */
  private isStillCalled(offset: number, twinOffset: number): boolean {
    const { from, to, map } = this;
    if (!(to.marks[twinOffset] & Mark.JumpedTo)) return false;
    return cached(this.stillCalled, offset, () => {
      const targets = from.fields.target.subarray(0, from.fields.count);
      for (let row = targets.indexOf(offset); row >= 0; row = targets.indexOf(offset, row + 1)) {
        const at = from.fields.offset[row];
        const twin = map.toNew(at) === NONE ? NONE : to.fieldAt(map.toNew(at));
        const isCall =
          from.fields.role[row] <= Role.Jump && from.decode(from.unitStart(at))?.flow === Flow.Call;
        if (isCall && twin !== NONE && to.fields.target[twin] === twinOffset) return true;
      }
      return false;
    });
  }
}

/** Whether the code from `start` on falls or jumps to `end`. */
function runsInto(framing: Framing, start: number, end: number): boolean {
  let reached = start;
  for (
    let at = start;
    at < end && at <= reached && isCode(framing.units[at]);
    at = framing.unitEnd(at)
  ) {
    const instruction = framing.decode(at);
    if (instruction?.flow !== Flow.Stop) reached = Math.max(reached, framing.unitEnd(at));
    if (instruction?.flow !== Flow.Branch && instruction?.flow !== Flow.Stop) continue;
    for (const { value } of instruction.fields) {
      const target = framing.offsetOf(value, at);
      if (target <= end) reached = Math.max(reached, target);
    }
  }
  return reached === end;
}
