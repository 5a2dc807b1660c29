import type { Value } from "./instruction-set.ts";
import { EMBEDDED_MASK, HIGH_PAGE } from "./operands.ts";

const hex = (value: number): string => `$${(value >>> 0).toString(16).padStart(2, "0")}`;

/**
 * Completes the `bytes` of a form, which stand at `start` and run at `address`. Returns what is wrong
 * with a value that the instruction cannot hold. A byte or a word is cut to size, as in RGBDS.
 */
export function storeValue(
  { kind, offset, width }: Value,
  value: number,
  bytes: Uint8Array,
  start: number,
  address: number,
): string | undefined {
  const at = start + offset;
  switch (kind) {
    case "word":
      bytes[at + 1] = value >> 8;
      break;
    case "byte":
      break;
    case "high-page":
      if (value < HIGH_PAGE || value > 0xffff)
        return `ldh takes an address from $ff00 to $ffff, and this is ${hex(value)}`;
      break;
    case "relative":
      // The program counter wraps.
      value = ((value - (address + offset + width)) << 16) >> 16;
      if (value < -128 || value > 127)
        return `jr reaches from -128 to 127 bytes, and its target is ${value} away`;
      break;
    case "restart":
      if (value & ~EMBEDDED_MASK)
        return `rst takes a multiple of 8 up to $38, and this is ${hex(value)}`;
      value |= bytes[at] & ~EMBEDDED_MASK;
      break;
    case "bit":
      if (value & ~7) return `the number of a bit is from 0 to 7, and this is ${value}`;
      value = (value << 3) | (bytes[at] & ~EMBEDDED_MASK);
  }
  bytes[at] = value;
  return undefined;
}
