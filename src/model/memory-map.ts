import { lastAtOrBefore } from "../source/search.ts";
import { unboxed } from "../source/unboxed.ts";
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
const NO_REGIONS: readonly Region[] = [];

/** How the CPU sees a program's image: which addresses mean which of its bytes. */
export class MemoryMap {
  /** The regions that an address can mean. Those that share addresses are banks. */
  readonly regions: readonly Region[];

  /** Where two overlap, the first holds: the user's, the machine's, and last the link script's. */
  private readonly areas: readonly Area[];
  /** The addresses at which a region starts or ends, and the regions that go on from each. */
  private readonly edges: readonly number[];
  private readonly spans: readonly (readonly Region[])[];

  constructor(private readonly program: Program) {
    const { regions, spec, image, linkedAreas = [] } = program;
    const machine = spec.machine ?? machineOf(image, spec.target, program.cpu.name);
    this.areas = [...(spec.memory ?? []), ...(machine ? machines[machine] : []), ...linkedAreas];
    this.regions = regions.filter(
      (region) =>
        regions.length === 1 ||
        region.address >= LOW_MEMORY ||
        (region.holdsCode ?? this.holdsCode(region)),
    );
    const edges = this.regions.flatMap(({ address, size }) => [address, address + size]);
    this.edges = [...new Set(edges)].sort((a, b) => a - b);
    this.spans = this.edges.map((edge) =>
      this.regions.filter(({ address, size }) => edge >= address && edge < address + size),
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
    const banks = this.regionsWith(address);
    const region = banks.length > 1 ? regionAt({ regions: banks }, from) : banks.at(0);
    const isMeant = region && (banks.length === 1 || holds(region, from));
    return isMeant ? offsetIn(region, address) : NONE;
  }

  /** The image offset of an address in each bank that has it. */
  offsetsOf(address: number): number[] {
    return this.regionsWith(address).map((region) => offsetIn(region, address));
  }

  /** Whether several banks share an address. */
  isSwitched(address: number): boolean {
    return this.regionsWith(address).length > 1;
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

  isInImage(address: number): boolean {
    return this.regionsWith(address).length > 0;
  }

  private regionsWith(address: number): readonly Region[] {
    const span = lastAtOrBefore(this.edges, this.edges.length, address);
    return span < 0 ? NO_REGIONS : this.spans[span];
  }

  /** Where the link script numbers none, banks of one size count in the order of the file. */
  private numberOf({ bank, offset, size }: Region): number {
    const place = (offset - (this.regions.at(0)?.offset ?? 0)) / size;
    return bank ?? (Number.isInteger(place) ? place : NONE);
  }

  private holdsCode({ offset, size }: Region): boolean {
    const { statements } = this.program;
    const [first, last] = [offset - 1, offset + size - 1].map((at) =>
      rowAtOrBefore(statements, at),
    );
    return statements.kind.subarray(first + 1, last + 1).includes(Kind.Instruction);
  }
}

function holds({ offset, size }: Region, at: number): boolean {
  return at >= offset && at < offset + size;
}

function offsetIn(region: Region, address: number): number {
  return unboxed(region.offset + address - region.address);
}
