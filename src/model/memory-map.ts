import { unboxed } from "../source/unboxed.ts";
import type { Area, AreaKind } from "./areas.ts";
import { addressOf, offsetOf } from "./lookup.ts";
import { machineOf, machines } from "./machines.ts";
import { rowAtOrBefore } from "./offset-index.ts";
import { Kind, NONE, type Program, type Region } from "./program.ts";

/**
 * An offset in a space. One in the image tells bank and address at once; one in memory is an address
 * of RAM or I/O. A symbol, by its row, is a space of one place, which moves wherever its name does.
 */
export interface Location {
  readonly space: "image" | "memory" | "symbol";
  readonly offset: number;
}

/** A header or a picture bank that is linked below this address is not in the CPU's memory. */
const LOW_MEMORY = 0x200;

/** How the CPU sees a program's image: which addresses mean which of its bytes. */
export class MemoryMap {
  /** The regions that an address can mean. Those that share addresses are banks. */
  readonly regions: readonly Region[];

  /** Where two overlap, the first holds: the user's, the machine's, and last the link script's. */
  private readonly areas: readonly Area[];

  constructor(private readonly program: Program) {
    const { regions, spec, image, linkedAreas = [] } = program;
    const machine = spec.machine ?? machineOf(image, spec.target);
    this.areas = [...(spec.memory ?? []), ...(machine ? machines[machine] : []), ...linkedAreas];
    this.regions = regions.filter(
      (region) => regions.length === 1 || region.address >= LOW_MEMORY || this.holdsCode(region),
    );
  }

  /** The address after the last region, where variables may follow. */
  get end(): number {
    const last = this.regions.at(-1);
    return last ? unboxed(last.address + last.size) : 0;
  }

  addressOf(offset: number): number {
    return addressOf(this.program, offset);
  }

  /** The image offset that an address means to code at offset `from`. NONE outside the image and between rival banks. */
  offsetOf(address: number, from: number = NONE): number {
    return offsetOf(this, address, from);
  }

  /** The image offset of an address in each bank that has it. */
  offsetsOf(address: number): number[] {
    return this.regions
      .filter((region) => address >= region.address && address < region.address + region.size)
      .map((region) => region.offset + address - region.address);
  }

  /** What an address is, where that is known. */
  areaAt(address: number): AreaKind | undefined {
    for (const { kind, start, end } of this.areas)
      if (address >= start && address <= end) return kind;
    return undefined;
  }

  isRegister(address: number): boolean {
    return this.areaAt(address) === "registers";
  }

  isInImage(address: number): boolean {
    for (const region of this.regions)
      if (address >= region.address && address < region.address + region.size) return true;
    return false;
  }

  private holdsCode({ offset, size }: Region): boolean {
    const { statements } = this.program;
    const [first, last] = [offset - 1, offset + size - 1].map((at) =>
      rowAtOrBefore(statements, at),
    );
    return statements.kind.subarray(first + 1, last + 1).includes(Kind.Instruction);
  }
}
