import { NONE } from "../../../model/program.ts";
import { holdsBytes, type MemoryName } from "../memory.ts";
import { hex } from "../syntax/index.ts";
import { Fault, type Origin } from "./fault.ts";

/** Where a section may lie. An address or a bank is NONE while it floats. */
export interface Constraints {
  address: number;
  bank: number;
  /** The address has `alignOffset` in this many low bits. */
  alignBits: number;
  alignOffset: number;
}

export type Modifier = "plain" | "union" | "fragment";

export const modulo = (value: number, bits: number): number => value & ((1 << bits) - 1);

const NO_BYTES = new Uint8Array(0);

/** What one module puts into a section. The link joins those of one name. */
export class Section implements Constraints {
  address = NONE;
  bank = NONE;
  alignBits = 0;
  alignOffset = 0;
  size = 0;
  bytes = NO_BYTES;
  /** Set by the link. */
  linkedAddress = NONE;
  linkedBank = NONE;

  constructor(
    readonly name: string,
    readonly type: MemoryName,
    public modifier: Modifier,
    readonly origin: Origin,
    /** Its number for the Recorder. */
    readonly chunk: number,
  ) {}

  growTo(size: number): void {
    if (size > this.size) this.size = size;
    if (size <= this.bytes.length || !holdsBytes(this.type)) return;
    const old = this.bytes;
    (this.bytes = new Uint8Array(Math.max(256, 4 * size))).set(old);
  }
}

/** Narrows where a section may lie, so that `wanted` holds `offset` bytes into it. Throws Fault. */
export function constrain(
  own: Constraints & { readonly name: string },
  wanted: Readonly<Constraints>,
  offset: number,
): void {
  const clash = (what: string): Fault => new Fault(`the section "${own.name}" already ${what}`);
  if (wanted.bank !== NONE) {
    if (own.bank !== NONE && own.bank !== wanted.bank) throw clash(`is in bank ${own.bank}`);
    own.bank = wanted.bank;
  }
  if (wanted.address !== NONE) {
    const address = wanted.address - offset;
    if (own.address !== NONE && own.address !== address)
      throw clash(`starts at ${hex(own.address)}`);
    if (address < 0) throw clash(`holds ${offset} bytes`);
    own.address = address;
  }
  const alignOffset = modulo(wanted.alignOffset - offset, wanted.alignBits);
  if (modulo(alignOffset - own.alignOffset, Math.min(own.alignBits, wanted.alignBits)) !== 0)
    throw clash("has an alignment that does not fit this one");
  if (wanted.alignBits > own.alignBits) {
    own.alignBits = wanted.alignBits;
    own.alignOffset = alignOffset;
  }
  if (own.address === NONE && own.alignBits >= 16) own.address = own.alignOffset;
  if (own.address !== NONE && modulo(own.address, own.alignBits) !== own.alignOffset) {
    throw new Fault(
      `the section "${own.name}" starts at ${hex(own.address)}, against its alignment`,
    );
  }
}

/** Throws Fault unless the section may be declared again in this way. */
export function checkRedeclaration(own: Section, type: MemoryName, modifier: Modifier): void {
  const { name, origin } = own;
  const hint = `It is first declared at ${origin.file.path}:${origin.line + 1}.`;
  if (own.modifier === "plain" || modifier === "plain")
    throw new Fault(`the section "${name}" is declared twice`, hint);
  if (own.modifier !== modifier)
    throw new Fault(`the section "${name}" is a ${own.modifier}`, hint);
  if (own.type !== type) throw new Fault(`the section "${name}" is in ${own.type}`, hint);
}
