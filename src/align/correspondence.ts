import { NONE } from "../model/program.ts";
import type { AddressMap } from "./address-map.ts";
import { isCode, Mark, type Framing } from "./framing.ts";
import { RamMap } from "./ram-map.ts";
import { areAlike } from "./text.ts";

/** Relates the addresses of one version to those of another, inside the image and outside. */
export class Correspondence {
  private flipped: Correspondence | undefined;

  constructor(
    readonly from: Framing,
    readonly to: Framing,
    readonly map: AddressMap,
    readonly ram: RamMap = RamMap.empty,
  ) {}

  get reversed(): Correspondence {
    if (!this.flipped) {
      this.flipped = new Correspondence(this.to, this.from, this.map.inverse, this.ram.inverse);
      this.flipped.flipped = this;
    }
    return this.flipped;
  }

  /** Whether address `a`, stored at `offset`, means the same place as `b`, stored at `twinOffset`. */
  agree(a: number, offset: number, b: number, twinOffset: number): boolean {
    const target = this.from.offsetOf(a, offset);
    const twinTarget = this.to.offsetOf(b, twinOffset);
    if (target !== NONE && twinTarget !== NONE) {
      return this.samePlace(target, twinTarget) || this.precedeSameCode(target, twinTarget);
    }
    if (target === NONE && twinTarget === NONE && this.ram.toNew(a) === b) return true;
    return this.from.space.regions.length > 1 && this.banksThatAgree(a, b).length > 0;
  }

  /** Whether two image offsets are one place: by the map, or among changes by their label or text. */
  samePlace(offset: number, twinOffset: number): boolean {
    if (this.map.corresponds(offset, twinOffset) || this.isMovedText(offset, twinOffset))
      return true;
    if (this.namesakeOffset(offset) !== twinOffset) return false;
    const isChanged =
      this.map.toNew(offset) === NONE || this.map.inverse.toNew(twinOffset) === NONE;
    return isChanged || this.map.alternatives(offset).includes(twinOffset);
  }

  /** A compiler may order its strings anew, and most are too short for the map to follow them. */
  private isMovedText(offset: number, twinOffset: number): boolean {
    return (
      areAlike(this.from.image, offset, this.to.image, twinOffset) &&
      !this.keepsText(offset) &&
      !this.reversed.keepsText(twinOffset)
    );
  }

  /** Whether the map leads from a string to the same one, edited or not. */
  private keepsText(offset: number): boolean {
    const twinOffset = this.map.project(offset);
    return twinOffset !== NONE && areAlike(this.from.image, offset, this.to.image, twinOffset);
  }

  /** Dispatch by `rts` stores the address before a routine, which follows the routine when it moves. */
  private precedeSameCode(offset: number, twinOffset: number): boolean {
    const { from, to } = this;
    return (
      from.program.cpu.halfWidth === 1 &&
      isCode(from.units[offset + 1]) &&
      isCode(to.units[twinOffset + 1]) &&
      (from.marks[offset + 1] | to.marks[twinOffset + 1]) !== 0 &&
      this.samePlace(offset + 1, twinOffset + 1)
    );
  }

  /** The other version's offset for a place, or NONE. */
  place(offset: number): number {
    const namesake = this.namesakeOffset(offset);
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
  banksThatAgree(a: number, b: number): (readonly [offset: number, twinOffset: number])[] {
    return this.from.space.regions.flatMap(({ address, offset, size }) => {
      if (a < address || a >= address + size) return [];
      const target = offset + a - address;
      const twinTarget = this.map.project(target);
      return twinTarget !== NONE && this.to.addressOf(twinTarget) === b
        ? [[target, twinTarget] as const]
        : [];
    });
  }

  /** Where the other version has a label that stands at `offset` in this one, or NONE. */
  namesakeOffset(offset: number): number {
    if (!(this.from.marks[offset] & Mark.Labelled)) return NONE;
    for (const symbol of this.from.labels.at(offset)) {
      const { name, local } = this.from.program.symbols[symbol];
      const namesake = local ? NONE : this.to.labels.named(name);
      if (namesake !== NONE) return this.to.program.symbols[namesake].offset;
    }
    return NONE;
  }
}
