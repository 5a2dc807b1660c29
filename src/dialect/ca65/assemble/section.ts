import type { InputSection, Placement } from "../link/layout.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Origin } from "./fault.ts";
import type { AddressSize } from "./scope.ts";

const NO_BYTES = new Uint8Array(0);

/** One module's part of a segment. */
export class Section implements InputSection {
  bytes = NO_BYTES;
  size = 0;
  alignment = 1;
  placement: Placement | undefined;
  /** Set for an empty section that the config does not name. ld65 puts it at address 0. */
  isOmitted = false;
  /** Reserved without a value: the linker's config says what these bytes are. */
  readonly gaps: Span[] = [];
  /** From each of these offsets on, the address that `.org` gave, or else the linker's. */
  readonly origins: { readonly offset: number; readonly address: number | undefined }[] = [];
  /** The statement that first put bytes into it. */
  firstUse: Origin | undefined;

  constructor(
    readonly segment: string,
    readonly addressSize: AddressSize,
    /** Its number in the recorder. */
    readonly chunk: number,
  ) {}

  /** Adds zeros, and gives their offset. */
  grow(count: number): number {
    const offset = this.size;
    this.size += count;
    if (this.size > this.bytes.length) {
      const grown = new Uint8Array(Math.max(this.size, 2 * this.bytes.length, 64));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return offset;
  }

  /** Little-endian; the value's higher bytes are dropped. */
  write(offset: number, width: number, value: number): void {
    for (let index = 0; index < width; index++) this.bytes[offset + index] = value >>> (8 * index);
  }

  /** The address of the next byte, if `.org` has fixed it. */
  get fixedAddress(): number | undefined {
    if (this.origins.length === 0) return undefined;
    const { offset, address } = this.origins[this.origins.length - 1];
    return address === undefined ? undefined : address + this.size - offset;
  }

  set fixedAddress(address: number | undefined) {
    if (address !== this.fixedAddress) this.origins.push({ offset: this.size, address });
  }
}
