import type { Era } from "../../model/cpu.ts";

export function readUnsigned(bytes: Uint8Array, offset: number, width: number): number {
  let value = 0;
  for (let byte = width - 1; byte >= 0; byte--) value = value * 0x100 + bytes[offset + byte];
  return value;
}

export function toSigned(value: number, width: number): number {
  const unused = 32 - 8 * width;
  return (value << unused) >> unused;
}

export const hex = (value: number): string => `0x${value.toString(16)}`;

/** Takes the bytes of one instruction apart, and collects the expressions that stand for them. */
export class Reader {
  readonly values: number[] = [];
  readonly texts: string[] = [];
  private at = 0;

  constructor(
    readonly era: Era,
    readonly bytes: Uint8Array,
  ) {}

  take(width = 1): number {
    this.at += width;
    return readUnsigned(this.bytes, this.at - width, width);
  }

  /** Adds an expression and gives its index. */
  expression(value: number, text = String(value)): number {
    this.texts.push(text);
    return this.values.push(value) - 1;
  }
}
