import { unboxed } from "../source/unboxed.ts";
import { AddressSpace, holds, offsetIn } from "./address-space.ts";
import type { Area, AreaKind } from "./areas.ts";
import { addressOf, regionAt } from "./lookup.ts";
import { machineOf, machines } from "./machines.ts";
import { rowAtOrBefore } from "./offset-index.ts";
import { Kind, NONE, type Program, type Region } from "./program.ts";

/**
 * An offset in a space. One in the image tells bank and address at once; one in memory is an address
 * of RAM or I/O. A symbol, by its row, is a space of one place, which moves wherever its name does.
 * One in fill is the start of the run of equal bytes around an image offset, where the contents end.
 * A place is an image offset whose bytes were rewritten, and which goes where its pointers say.
 */
export interface Location {
  readonly space: "image" | "memory" | "symbol" | "fill" | "place";
  readonly offset: number;
}

/** A header or a picture bank that is linked below this address is not in the CPU's memory. */
const LOW_MEMORY = 0x200;

/** How the CPU sees a program: its image without headers and pictures, its banks, and what lies around them. */
export class MemoryMap extends AddressSpace {
  /** Where two overlap, the first holds: the user's, the machine's, and last the link script's. */
  private readonly areas: readonly Area[];

  constructor(private readonly program: Program) {
    const { regions, spec, image, linkedAreas = [] } = program;
    super(
      regions.filter(
        (region) =>
          regions.length === 1 ||
          region.address >= LOW_MEMORY ||
          (region.holdsCode ?? holdsCode(program, region)),
      ),
    );
    const machine = spec.machine ?? machineOf(image, spec.target, program.cpu.name);
    this.areas = [...(spec.memory ?? []), ...(machine ? machines[machine] : []), ...linkedAreas];
  }

  /** The address after the last region, where variables may follow. */
  get end(): number {
    const last = this.regions.at(-1);
    return last ? unboxed(last.address + last.size) : 0;
  }

  override addressOf(offset: number): number {
    return addressOf(this.program, offset);
  }

  /** The number that selects the bank of an image offset, or NONE. */
  bankOf(offset: number): number {
    const region = regionAt(this.program, offset);
    return region && holds(region, offset) ? this.numberOf(region) : NONE;
  }

  /** The image offset that an address has in the bank of that number, or NONE. */
  offsetInBank(address: number, bank: number): number {
    const region = this.regionsWith(address).find((each) => this.numberOf(each) === bank);
    return region ? offsetIn(region, address) : NONE;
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

  /** Where the link script numbers none, banks of one size count in the order of the file. */
  private numberOf({ bank, offset, size }: Region): number {
    const place = (offset - (this.regions.at(0)?.offset ?? 0)) / size;
    return bank ?? (Number.isInteger(place) ? place : NONE);
  }
}

function holdsCode({ statements }: Program, { offset, size }: Region): boolean {
  const [first, last] = [offset - 1, offset + size - 1].map((at) => rowAtOrBefore(statements, at));
  return statements.kind.subarray(first + 1, last + 1).includes(Kind.Instruction);
}
