import { Role } from "../../../cpu/cpu.ts";
import type { Slot } from "../../../cpu/gas-encoder.ts";
import { LineError } from "../../../source/diagnostic.ts";
import type { Cursor } from "../../../syntax/gas/cursor.ts";
import { isInteger, parseExpression } from "../../../syntax/gas/expression.ts";
import { fits, writeInteger } from "../../../syntax/gas/integer.ts";
import { floatBits } from "../../../syntax/gas/float.ts";
import { wideValue } from "../../../syntax/gas/literal.ts";
import { Char } from "../../../syntax/gas/scan.ts";
import { Kind } from "../../program.ts";
import { tooWide } from "../fixups.ts";
import { NOTHING, type Operand, plainTemplate } from "../template.ts";
import type { Compiler, DirectiveTable } from "./directive.ts";

export function dataSlot(expression: number, offset: number, width: number): Slot {
  // A 16-bit relocation keeps the low half of an address, and a 32-bit one is not checked.
  const overflow = width % 2 === 1 ? "error" : "truncate";
  return { expression, offset, width, role: Role.Data, overflow, takesHalf: false };
}

function integers(width: number): Compiler {
  const kind = width === 1 ? Kind.Bytes : Kind.Words;
  return (cursor, pool) => {
    const first = pool.length;
    const operands: Operand[] = [];
    const slots: Slot[] = [];
    cursor.list(() => {
      const start = cursor.at;
      const expression = parseExpression(cursor);
      const at = pool.extend(width);
      if (isInteger(expression)) {
        if (!fits(expression, width)) throw tooWide(expression, width, start);
        writeInteger(pool.bytes, at, width, expression);
        if (width === 1) return;
      }
      slots.push(dataSlot(operands.length, at - first, width));
      operands.push({ start, end: cursor.previousEnd, expression, half: undefined });
    });
    const size = pool.length - first;
    // Copies have no spare capacity, which counts where every line is kept.
    return slots.length === 0
      ? plainTemplate(kind, first, size, NOTHING, NOTHING)
      : plainTemplate(kind, first, size, operands.slice(), slots.slice());
  };
}

/** A list of values that are never addresses, each of which `read` gives as a binary string. */
function literals(kind: Kind, read: (cursor: Cursor) => string): Compiler {
  return (cursor, pool) => {
    const first = pool.length;
    cursor.list(() => {
      const text = read(cursor);
      const at = pool.extend(text.length);
      for (let index = 0; index < text.length; index++)
        pool.bytes[at + index] = text.charCodeAt(index);
    });
    return plainTemplate(kind, first, pool.length - first);
  };
}

function adjacentStrings(cursor: Cursor): string {
  let text = cursor.string();
  while (cursor.peek() === Char.Quote) text += cursor.string();
  return text;
}

function octa(cursor: Cursor): string {
  const { at } = cursor;
  const value = wideValue(cursor.word("a number"));
  if (value === undefined || value >> 128n) {
    throw new LineError("expected a number of up to 128 bits", at);
  }
  const bytes = Buffer.alloc(16);
  writeInteger(bytes, 0, 16, value);
  return bytes.toString("latin1");
}

/** Reads a floating-point constant and gives its IEEE 754 bytes. */
export function readFloat(cursor: Cursor, width: 4 | 8): Buffer {
  const comma = cursor.text.indexOf(",", cursor.at);
  const end = comma < 0 ? cursor.end : Math.min(comma, cursor.end);
  const bits = floatBits(cursor.text.slice(cursor.at, end), width);
  if (bits === undefined) throw cursor.expected("a floating-point number");
  cursor.advanceTo(end);
  const bytes = Buffer.alloc(width);
  writeInteger(bytes, 0, width, bits);
  return bytes;
}

function floats(width: 4 | 8): Compiler {
  return literals(Kind.Words, (cursor) => readFloat(cursor, width).toString("latin1"));
}

export const dataDirectives: DirectiveTable<Compiler> = {
  ".byte .dc.b": integers(1),
  ".short .hword .2byte .value .dc .dc.w": integers(2),
  ".long .word .int .4byte .dc.l .dc.a": integers(4),
  ".quad .dword .8byte": integers(8),
  ".octa": literals(Kind.Words, octa),
  ".float .single .dc.s": floats(4),
  ".double .dc.d": floats(8),
  ".ascii": literals(Kind.String, adjacentStrings),
  ".asciz .string": literals(Kind.String, (cursor) => `${cursor.string()}\0`),
};
