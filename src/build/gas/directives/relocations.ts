import { Role } from "../../../cpu/cpu.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { quoted } from "../../../syntax/gas/cursor.ts";
import { parseExpression } from "../../../syntax/gas/expression.ts";
import { Kind } from "../../program.ts";
import { Fixup } from "../fixups.ts";
import { plainTemplate } from "../template.ts";
import { dataSlot } from "./data.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

const reloc: Handler = (cursor, unit) => {
  const { cpu, relocations } = unit.assembly;
  const place = parseExpression(cursor);
  cursor.comma();
  const { at } = cursor;
  const type = cursor.name();
  if (!Object.hasOwn(cpu.relocations, type)) {
    const hint = `The supported ones are ${Object.keys(cpu.relocations).join(", ")}.`;
    throw new LineError(`the relocation ${quoted(type)} is not supported`, at, hint);
  }
  const { width, half } = cpu.relocations[type];
  const hasValue = cursor.acceptComma();
  const start = cursor.at;
  const expression = hasValue ? parseExpression(cursor) : 0;
  if (width === 0) return Kind.Directive;

  const operand = { start, end: Math.max(start, cursor.previousEnd), expression, half };
  const slot = dataSlot(0, 0, width);
  const field = unit.output.addField(0, width, Role.Data, operand);
  if (half) unit.assembly.recorder.fields.spanIsWhole[field] = 1;
  const template = plainTemplate(Kind.Directive, 0, width, [operand], [slot]);
  relocations.push({ fixup: new Fixup(unit, unit.offset, template, slot, field), place });
  return Kind.Directive;
};

export const relocationDirectives: DirectiveTable<Handler> = { ".reloc": reloc };
