import { Bits } from "../../../../model/bits.ts";
import { Role } from "../../../../model/cpu.ts";
import { LineError } from "../../../../source/diagnostic.ts";
import { quoted } from "../../syntax/cursor.ts";
import { parseExpression } from "../../syntax/expression.ts";
import { Kind } from "../../../../model/program.ts";
import { recordSpan } from "../emitter.ts";
import { partOf } from "../templates.ts";
import { truncatesAddress } from "./data.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

const reloc: Handler = (cursor, unit) => {
  const { cpu, fixups, recorder } = unit.assembly;
  const place = parseExpression(cursor);
  cursor.comma();
  const { at } = cursor;
  const type = cursor.name();
  if (!Object.hasOwn(cpu.relocations, type)) {
    const hint = `The supported ones are ${Object.keys(cpu.relocations).join(", ")}.`;
    throw new LineError(`the relocation ${quoted(type)} is not supported`, at, hint);
  }
  const { width, half } = cpu.relocations[type];
  const bits = Bits.word(width, cpu.byteOrder);
  const hasValue = cursor.acceptComma();
  const start = cursor.at;
  const expression = hasValue ? parseExpression(cursor) : 0;

  const { line, expansion, symbols, fragment, offset, epoch } = unit.here();
  const field = recorder.addField(fragment.id, offset, bits, Role.Data, line);
  recorder.fields.part[field] = partOf(half);
  if (hasValue) recordSpan(unit, field, start, cursor.previousEnd);
  if (half) recorder.fields.spanIsWhole[field] = 1;
  fixups.relocations.push({
    line,
    expansion,
    symbols,
    fragment,
    offset,
    epoch,
    expression,
    position: start,
    part: partOf(half),
    role: Role.Data,
    width,
    bits,
    truncates: truncatesAddress(width),
    slotOffset: offset,
    statementEnd: offset + width,
    inInstruction: false,
    constant: undefined,
    field,
    place,
  });
  return Kind.Directive;
};

export const relocationDirectives: DirectiveTable<Handler> = { ".reloc": reloc };
