import { lastAtOrBefore } from "../source/search.ts";
import { unboxed } from "../source/unboxed.ts";
import { addressOf, regionAt } from "./lookup.ts";
import { NONE, type Region } from "./program.ts";

const NO_REGIONS: readonly Region[] = [];

/** Which addresses mean which bytes of some regions. Regions that share addresses are banks. */
export class AddressSpace {
  /** The addresses at which a region starts or ends, and the regions that go on from each. */
  private readonly edges: readonly number[];
  private readonly spans: readonly (readonly Region[])[];

  constructor(readonly regions: readonly Region[]) {
    const edges = regions.flatMap(({ address, size }) => [address, address + size]);
    this.edges = [...new Set(edges)].sort((a, b) => a - b);
    this.spans = this.edges.map((edge) =>
      regions.filter(({ address, size }) => edge >= address && edge < address + size),
    );
  }

  addressOf(offset: number): number {
    return addressOf(this, offset);
  }

  /** The image offset that an address means to code at offset `from`. NONE outside the image and between rival banks. */
  offsetOf(address: number, from: number = NONE): number {
    const banks = this.regionsWith(address);
    if (banks.length === 0) return NONE;
    if (banks.length === 1) return offsetIn(banks[0], address);
    const own = regionAt({ regions: banks }, from);
    return own && holds(own, from) ? offsetIn(own, address) : NONE;
  }

  /** The image offset of an address in each bank that has it. */
  offsetsOf(address: number): number[] {
    return this.regionsWith(address).map((region) => offsetIn(region, address));
  }

  /** Whether several banks share an address. */
  isSwitched(address: number): boolean {
    return this.regionsWith(address).length > 1;
  }

  isInImage(address: number): boolean {
    return this.regionsWith(address).length > 0;
  }

  protected regionsWith(address: number): readonly Region[] {
    const span = lastAtOrBefore(this.edges, this.edges.length, address);
    return span < 0 ? NO_REGIONS : this.spans[span];
  }
}

export function holds({ offset, size }: Region, at: number): boolean {
  return at >= offset && at < offset + size;
}

export function offsetIn(region: Region, address: number): number {
  return unboxed(region.offset + address - region.address);
}
