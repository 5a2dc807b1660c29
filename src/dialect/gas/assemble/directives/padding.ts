import { Bits } from "../../../../model/bits.ts";
import { LineError } from "../../../../source/diagnostic.ts";
import type { Cursor } from "../../syntax/cursor.ts";
import { type Expression, isInteger, parseExpression } from "../../syntax/expression.ts";
import { fits, type Integer, tooWide, unsigned, store } from "../../syntax/integer.ts";
import { Char } from "../../syntax/scan.ts";
import { Kind, NONE } from "../../../../model/program.ts";
import { repeatBytes } from "../byte-buffer.ts";
import { offsetIn } from "../evaluate.ts";

import type { Origin } from "../origin.ts";
import type { Tail } from "../section.ts";
import type { Site } from "../symbols.ts";
import type { Unit } from "../unit.ts";
import { readFloat } from "./data.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

/** Copies of a pattern, as many as the layout calls for. */
export class Padding implements Tail {
  constructor(
    readonly origin: Origin,
    readonly pattern: Uint8Array,
    readonly measure: (offset: number) => number,
    /** Whether it ends at one place wherever it starts, as `.org` does. */
    readonly absorbsShift = false,
  ) {}

  write(image: Uint8Array, at: number, size: number): void {
    repeatBytes(this.pattern, image, at, size);
  }
}

const BYTE_PATTERNS: readonly Uint8Array[] = Array.from({ length: 256 }, (_, value) =>
  Uint8Array.of(value),
);

function patternOf(unit: Unit, value: Integer, width: number): Uint8Array {
  if (width === 1) return BYTE_PATTERNS[unsigned(value, 1)];
  const pattern = new Uint8Array(width);
  store(pattern, 0, Bits.word(width, unit.assembly.cpu.byteOrder), value);
  return pattern;
}

/** The next operand, which may be absent or left empty between commas. */
export function optional(cursor: Cursor, unit: Unit): Integer | undefined {
  return cursor.acceptComma() && cursor.peek() !== Char.Comma ? unit.absolute(cursor) : undefined;
}

/** The value of an expression whose labels must cancel out once the section is laid out. */
export function distanceAt(site: Site, expression: Expression, unit: Unit, at: number): Integer {
  const value = unit.assembly.evaluator.evaluate(expression, site);
  if (isInteger(value)) return value;
  const hint = "Use constants, or the distance between two labels of one section.";
  throw new LineError("the value must be known before linking", at, hint);
}

function repeat(unit: Unit, count: Expression, at: number, pattern: Uint8Array): Kind {
  const sizeOf = (times: Integer): number => {
    if (times < 0) throw new LineError(`the count ${times} is negative`, at);
    return Number(times) * pattern.length;
  };
  const known = unit.valueNow(count);
  if (known !== undefined) unit.output.fill(pattern, sizeOf(known));
  else {
    const site = unit.here();
    const measure = (): number => sizeOf(distanceAt(site, count, unit, at));
    unit.output.tail(Kind.Fill, new Padding(site, pattern, measure));
  }
  return Kind.Fill;
}

/** Unlike `.space`, the other repeats only warn of a negative count. */
function repeatUnlessNegative(
  unit: Unit,
  count: Expression,
  at: number,
  pattern: Uint8Array,
): Kind {
  if ((unit.valueNow(count) ?? 0) >= 0) return repeat(unit, count, at, pattern);
  unit.warn("a negative count has no effect", at);
  return Kind.Fill;
}

const space: Handler = (cursor, unit) => {
  const { at } = cursor;
  const count = parseExpression(cursor);
  return repeat(unit, count, at, patternOf(unit, optional(cursor, unit) ?? 0, 1));
};

const fill: Handler = (cursor, unit) => {
  const { at } = cursor;
  const count = parseExpression(cursor);
  const size = Number(optional(cursor, unit) ?? 1);
  const value = optional(cursor, unit) ?? 0;
  const width = Math.max(0, Math.min(size, 8));
  if (width !== size) unit.warn(`a size of ${size} is taken as ${width}`, at);
  // Only the low 32 bits of the value are used, whatever the size.
  return repeatUnlessNegative(unit, count, at, patternOf(unit, unsigned(value, 4), width));
};

/** The `.ds` and `.dcb` families. */
function block(readPattern: (cursor: Cursor, unit: Unit) => Uint8Array): Handler {
  return (cursor, unit) => {
    const { at } = cursor;
    return repeatUnlessNegative(unit, unit.absolute(cursor), at, readPattern(cursor, unit));
  };
}

function zeros(width: number): Handler {
  return block(() => new Uint8Array(width));
}

function integers(width: number): Handler {
  return block((cursor, unit) => {
    cursor.comma();
    const { at } = cursor;
    const value = unit.absolute(cursor);
    if (!fits(value, width)) throw tooWide(value, width, at);
    return patternOf(unit, value, width);
  });
}

function floats(width: 4 | 8): Handler {
  return block((cursor, unit) => {
    cursor.comma();
    return readFloat(cursor, width, unit.assembly.cpu.byteOrder);
  });
}

export function checkedAlignment(alignment: number, at: number): number {
  if (alignment >= 1 && alignment < 2 ** 32 && Number.isInteger(Math.log2(alignment)))
    return alignment;
  throw new LineError("the alignment must be a power of 2 below 2^32", at);
}

export function alignTo(unit: Unit, alignment: number, pattern = BYTE_PATTERNS[0], most = 0): Kind {
  const { section } = unit.fragment;
  section.alignment = Math.max(section.alignment, alignment);
  const measure = (offset: number): number => {
    const size = (alignment - (offset % alignment)) % alignment;
    if (most > 0 && size > most) return 0;
    if (size % pattern.length === 0) return size;
    throw new LineError(`${size} bytes cannot be filled with ${pattern.length}-byte values`, NONE);
  };
  unit.output.tail(Kind.Align, new Padding(unit.here(), pattern, measure));
  return Kind.Align;
}

function align(operand: "exponent" | "bytes", width: number): Handler {
  return (cursor, unit) => {
    const { at } = cursor;
    const given = Number(unit.absolute(cursor));
    const alignment = checkedAlignment(operand === "exponent" ? 2 ** given : given || 1, at);
    const pattern = patternOf(unit, optional(cursor, unit) ?? 0, width);
    const most = optional(cursor, unit);
    if (most !== undefined && most < 1)
      throw new LineError("the most to skip must be at least 1", at);
    return alignTo(unit, alignment, pattern, Number(most ?? 0));
  };
}

/** A plain number counts from the start of the section. */
export function advanceTo(unit: Unit, target: Expression, at: number, value: Integer = 0): Kind {
  const site = unit.here();
  if (site.fragment.section.isAbsolute) {
    unit.output.switchToAbsolute(Number(distanceAt(site, target, unit, at)));
    return Kind.Directive;
  }
  const measure = (offset: number): number => {
    const place = offsetIn(site.fragment.section, unit.assembly.evaluator.evaluate(target, site));
    const wanted = place ?? Number(distanceAt(site, target, unit, at));
    if (wanted >= offset) return wanted - offset;
    const message = `cannot go back to offset ${wanted}: the section already has ${offset} bytes`;
    throw new LineError(message, at);
  };
  unit.output.tail(Kind.Align, new Padding(site, patternOf(unit, value, 1), measure, true));
  return Kind.Align;
}

export const paddingDirectives: DirectiveTable<Handler> = {
  ".space .skip .zero": space,
  ".fill": fill,
  ".ds.b": zeros(1),
  ".ds .ds.w": zeros(2),
  ".ds.l .ds.s": zeros(4),
  ".ds.d": zeros(8),
  ".ds.p .ds.x": zeros(12),
  ".dcb.b": integers(1),
  ".dcb .dcb.w": integers(2),
  ".dcb.l": integers(4),
  ".dcb.s": floats(4),
  ".dcb.d": floats(8),
  ".p2align .align": align("exponent", 1),
  ".p2alignw": align("exponent", 2),
  ".p2alignl .align32": align("exponent", 4),
  ".balign": align("bytes", 1),
  ".balignw": align("bytes", 2),
  ".balignl": align("bytes", 4),
  ".org": (cursor, unit) => {
    const { at } = cursor;
    return advanceTo(unit, parseExpression(cursor), at, optional(cursor, unit));
  },
};
