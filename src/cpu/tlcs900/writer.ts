import { LineError } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source-file.ts";
import type { Era, Role } from "../../model/cpu.ts";
import type { Slot } from "../../model/encoder.ts";

/** What an expression may be, and how it is stored. */
export interface NumberField {
  /** For error messages: "A bit number". */
  readonly what: string;
  /** In bytes; 0 for a number that is added to an opcode. */
  readonly width: number;
  readonly min: number;
  readonly max: number;
  /** The bits that are stored, where not all of the width's. */
  readonly mask?: number;
  /** In which eras a constant out of range is refused. By default only in the current one. */
  readonly checked?: "always" | "never";
  readonly mustBeConstant?: boolean;
  readonly role?: Role;
  readonly takesHalf?: boolean;
  readonly overflow?: Slot["overflow"];
}

/** Collects the bytes of one instruction, and the places of its expressions among them. */
export class Writer {
  readonly bytes: number[] = [];
  /** Those of width 0 stand for numbers within an opcode. */
  readonly places: Slot[] = [];

  constructor(
    readonly era: Era,
    readonly constants: readonly (number | undefined)[],
    private readonly expressions: readonly Span[],
    private readonly start: number,
  ) {}

  put(value: number, width = 1): void {
    for (let byte = 0; byte < width; byte++) this.bytes.push((value >> (8 * byte)) & 0xff);
  }

  /** The value to store for an expression whose field comes next; 0 if it is not yet known. */
  number(expression: number, field: NumberField): number {
    const { width, role, takesHalf = false, overflow = "truncate" } = field;
    this.places.push({ expression, offset: this.bytes.length, width, role, overflow, takesHalf });

    const value = this.constants[expression];
    if (value === undefined) {
      if (!field.mustBeConstant) return 0;
      const hint = "Write a number, or a name that an earlier .equ or .set gives a number.";
      throw this.error(`${field.what} must be a constant`, expression, hint);
    }
    if (value < field.min || value > field.max) this.outOfRange(expression, field);
    return field.mask === undefined ? value : value & field.mask;
  }

  error(message: string, expression?: number, hint?: string): LineError {
    const span = expression === undefined ? undefined : this.expressions.at(expression);
    return new LineError(message, span?.start ?? this.start, hint);
  }

  private outOfRange(expression: number, { what, min, max, checked }: NumberField): void {
    if (checked === "never" || (this.era === "legacy" && checked !== "always")) return;
    throw this.error(
      `${what} must be from ${min} to ${max}, not ${this.constants[expression]}`,
      expression,
      checked
        ? undefined
        : 'Older assemblers kept the low bits: for their sources set the era to "legacy".',
    );
  }
}

/** A field that takes whatever fits its width as signed or as unsigned. */
export function anyNumber(what: string, width: number): NumberField {
  const values = 2 ** (8 * width);
  return { what, width, min: -values / 2, max: values - 1 };
}
