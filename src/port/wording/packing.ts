import { lineText } from "../../model/lookup.ts";
import type { Program } from "../../model/program.ts";
import type { Span } from "../../source/source-file.ts";
import { literalValue, slice } from "../lines.ts";

/** Where a macro puts one of its arguments, in its bytes read as one number. */
export interface Packing {
  readonly argument: number;
  readonly isBigEndian: boolean;
  readonly shift: number;
  readonly width: number;
  /** Each decimal digit has four bits. */
  readonly isDecimal: boolean;
}

const WIDEST = 32;

export function numberOf(bytes: Uint8Array, isBigEndian: boolean): bigint {
  return (isBigEndian ? bytes : bytes.toReversed()).reduce(
    (sum, byte) => (sum << 8n) | BigInt(byte),
    0n,
  );
}

/** NaN where the bits are no decimal digits. */
export function unpack(
  bytes: Uint8Array,
  { isBigEndian, shift, width, isDecimal }: Omit<Packing, "argument">,
): number {
  const bits = BigInt.asUintN(width, numberOf(bytes, isBigEndian) >> BigInt(shift));
  return isDecimal ? Number(/^\d+$/.exec(bits.toString(16))?.[0]) : Number(bits);
}

export function argumentsOf(
  program: Program,
  line: number,
): (Span & { value: number | undefined })[] {
  const text = lineText(program, line);
  return program.syntax
    .splitLine(text)
    .operands.map((span) => ({ ...span, value: literalValue(slice(text, span), program.syntax) }));
}

/** For calls of one macro and one size: the bits that hold each argument in all of them. */
export function findPackings(program: Program, calls: readonly number[]): Packing[] {
  const { lines, image } = program;
  const size = 8 * lines.size[calls[0]];
  const examples = calls.map((line) => ({
    bytes: image.subarray(lines.offset[line], lines.offset[line] + lines.size[line]),
    values: argumentsOf(program, line).map(({ value }) => value),
  }));
  const found = examples[0].values.flatMap((_, argument): Packing[] => {
    const telling = examples.flatMap(({ bytes, values }) => {
      const value = values[argument];
      return value === undefined || value < 0 ? [] : { bytes, value };
    });
    const most = Math.max(0, ...telling.map(({ value }) => value));
    if (most === 0) return [];
    const holds = (packing: Packing): boolean =>
      telling.every(({ bytes, value }) => unpack(bytes, packing) === value);
    for (const isDecimal of [false, true]) {
      const least = isDecimal ? 4 * String(most).length : most.toString(2).length;
      for (const isBigEndian of [
        program.cpu.byteOrder === "big",
        program.cpu.byteOrder !== "big",
      ]) {
        const packings = Array.from({ length: size - least + 1 }, (_, shift) => ({
          argument,
          isBigEndian,
          shift,
          width: least,
          isDecimal,
        })).filter(holds);
        const packing = packings.find(({ shift }) => shift % 4 === 0) ?? packings.at(0);
        if (!packing) continue;
        // Other versions may give it a greater value than any of these calls does.
        while (
          packing.width < WIDEST &&
          packing.shift + packing.width < size &&
          holds({ ...packing, width: packing.width + 1 })
        )
          packing.width++;
        return [packing];
      }
    }
    return [];
  });
  return found.map((packing) => {
    const above = found.filter(
      (each) => each.isBigEndian === packing.isBigEndian && each.shift > packing.shift,
    );
    return {
      ...packing,
      width: Math.min(packing.width, ...above.map(({ shift }) => shift - packing.shift)),
    };
  });
}
