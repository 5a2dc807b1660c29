import { parseExpression } from "../../syntax/expression.ts";
import type { Integer } from "../../syntax/integer.ts";
import { Kind } from "../../../../model/program.ts";
import type { DirectiveTable, Handler } from "./directive.ts";
import { distanceAt } from "./padding.ts";

function encode(value: Integer, isSigned: boolean, minSize: number): Uint8Array {
  const bytes: number[] = [];
  let rest = isSigned ? BigInt(value) : BigInt.asUintN(64, BigInt(value));
  for (let more = true; more;) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    more = rest !== (isSigned && low & 0x40 ? -1n : 0n) || bytes.length + 1 < minSize;
    bytes.push(more ? low | 0x80 : low);
  }
  return Uint8Array.from(bytes);
}

function leb128(isSigned: boolean): Handler {
  return (cursor, unit) => {
    cursor.list(() => {
      const { at } = cursor;
      const expression = parseExpression(cursor);
      const known = unit.valueNow(expression);
      if (known !== undefined) return unit.output.bytes(Kind.Bytes, encode(known, isSigned, 1));
      const site = unit.here();
      // It never shrinks again, so that the layout settles.
      let bytes = encode(0, isSigned, 1);
      const current = (): Uint8Array =>
        encode(distanceAt(site, expression, unit, at), isSigned, bytes.length);
      unit.output.tail(Kind.Bytes, {
        origin: site,
        measure: () => bytes.length,
        relax: () => bytes.length < (bytes = current()).length,
        write: (image, offset) => image.set(bytes, offset),
      });
    });
    return Kind.Bytes;
  };
}

export const leb128Directives: DirectiveTable<Handler> = {
  ".uleb128": leb128(false),
  ".sleb128": leb128(true),
};
