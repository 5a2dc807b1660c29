import { Bits, type ByteOrder } from "../../../../model/bits.ts";
import { Role } from "../../../../model/cpu.ts";

import { LineError } from "../../../../source/diagnostic.ts";
import type { Cursor } from "../../syntax/cursor.ts";
import { isInteger, parseExpression } from "../../syntax/expression.ts";
import { fits, tooWide, store } from "../../syntax/integer.ts";
import { floatBits } from "../../syntax/float.ts";
import { wideValue } from "../../syntax/literal.ts";
import { Char } from "../../syntax/scan.ts";
import { Kind } from "../../../../model/program.ts";

import type { Compiler, DirectiveTable } from "./directive.ts";

/** A 16-bit relocation keeps the low half of an address, and a 32-bit one is not checked. */
export function truncatesAddress(width: number): boolean {
  return width % 2 === 0;
}

function integers(width: number): Compiler {
  const overflow = truncatesAddress(width) ? "truncate" : "error";
  return (cursor, templates) => {
    const { pool } = templates;
    templates.begin();
    cursor.list(() => {
      const start = cursor.at;
      const expression = parseExpression(cursor);
      const offset = templates.size;
      const at = pool.extend(width);
      if (isInteger(expression)) {
        if (!fits(expression, width)) throw tooWide(expression, width, start);
        store(pool.bytes, at, Bits.word(width, templates.byteOrder), expression);
        if (width === 1) return;
      }
      const operand = { start, end: cursor.previousEnd, expression, half: undefined };
      templates.addSlot(operand, { offset, width, role: Role.Data, overflow });
    });
    return templates.finish(width === 1 ? Kind.Bytes : Kind.Words);
  };
}

/** A list of values that are never addresses, each of which `read` gives as a binary string. */
function literals(kind: Kind, read: (cursor: Cursor, order: ByteOrder) => string): Compiler {
  return (cursor, templates) => {
    templates.begin();
    cursor.list(() => {
      const text = read(cursor, templates.byteOrder);
      templates.pool.appendText(text, 0, text.length);
    });
    return templates.finish(kind);
  };
}

function adjacentStrings(cursor: Cursor): string {
  let text = cursor.string();
  while (cursor.peek() === Char.Quote) text += cursor.string();
  return text;
}

function octa(cursor: Cursor, order: ByteOrder): string {
  const { at } = cursor;
  const value = wideValue(cursor.word("a number"));
  if (value === undefined || value >> 128n) {
    throw new LineError("expected a number of up to 128 bits", at);
  }
  const bytes = Buffer.alloc(16);
  store(bytes, 0, Bits.word(16, order), value);
  return bytes.toString("latin1");
}

/** Reads a floating-point constant and gives its IEEE 754 bytes. */
export function readFloat(cursor: Cursor, width: 4 | 8, order: ByteOrder): Buffer {
  const comma = cursor.text.indexOf(",", cursor.at);
  const end = comma < 0 ? cursor.end : Math.min(comma, cursor.end);
  const bits = floatBits(cursor.text.slice(cursor.at, end), width);
  if (bits === undefined) throw cursor.expected("a floating-point number");
  cursor.advanceTo(end);
  const bytes = Buffer.alloc(width);
  store(bytes, 0, Bits.word(width, order), bits);
  return bytes;
}

function floats(width: 4 | 8): Compiler {
  return literals(Kind.Words, (cursor, order) =>
    readFloat(cursor, width, order).toString("latin1"),
  );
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
