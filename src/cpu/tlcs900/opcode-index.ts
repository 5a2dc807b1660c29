import type { Form, Piece, Sum } from "./form.ts";
import { DESTINATION, directWidth, memoryMode, memoryPrefixSize } from "./memory.ts";

/** c7, d7 and e7: a register by its code. The byte after each starts the prefixes c8+z+r. */
export function isExtendedRegisterPrefix(first: number): boolean {
  return first === 0xc7 || first === 0xd7 || first === 0xe7;
}

/** How many bytes come before the opcode; undefined where the CPU has no such prefix. */
export function prefixSize(first: number, second: number): number | undefined {
  const mode = memoryMode(first);
  if (mode !== undefined) return memoryPrefixSize(mode, second);
  if (isExtendedRegisterPrefix(first)) return 2;
  return first >= 0xc8 && first < 0xf0 ? 1 : 0;
}

/** The width of the direct address that follows this first byte, or 0. */
export function prefixAddressWidth(first: number): number {
  return directWidth(memoryMode(first) ?? 0);
}

/** Finds forms by their first byte and their opcode, in the order given. */
export class OpcodeIndex {
  private readonly byFirstByte = new Array<Form[][] | undefined>(0x100);

  constructor(private readonly forms: readonly Form[]) {}

  find(first: number, opcode: number): readonly Form[] | undefined {
    return (this.byFirstByte[first] ??= this.startingWith(first))[opcode];
  }

  private startingWith(first: number): Form[][] {
    const byOpcode = new Array<Form[]>(0x100);
    for (const form of this.forms) {
      if (!canStartWith(form.pieces[0], first)) continue;
      const { constant, type } = form.pieces[form.opcode] as Sum;
      for (const code of type?.codes ?? [0]) (byOpcode[constant + code] ??= []).push(form);
    }
    return byOpcode;
  }
}

function canStartWith(piece: Piece, first: number): boolean {
  if (piece.kind === "memory") {
    return (first & DESTINATION) === piece.use.group && memoryMode(first) !== undefined;
  }
  const code = first - piece.constant;
  return piece.type ? code >= 0 && code < 16 && piece.type.codes.includes(code) : code === 0;
}
