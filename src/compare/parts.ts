import type { Bits } from "../model/bits.ts";
import { NONE, Part } from "../model/program.ts";
import { holdsPart } from "../model/relocation.ts";
import type { Framing } from "./framing.ts";

/** The bits of a field that a part of an address takes. A wider field has zeros above them. */
export function bitsOfPart(framing: Framing, field: number, part: Part): Bits {
  const bits = framing.bitsOf(field);
  const width = framing.program.cpu.halves?.width ?? bits.size;
  return part === Part.Whole || bits.size <= width ? bits : bits.lowest(8 * width);
}

/** Whether a field holds that part of an address. */
export function holds(framing: Framing, field: number, part: Part, address: number): boolean {
  if (part === Part.Bank)
    return framing.memory.offsetInBank(address, framing.storedIn(field)) !== NONE;
  const [offset, bits] = [framing.fields.offset[field], bitsOfPart(framing, field, part)];
  const isRestEmpty = part === Part.Whole || framing.storedIn(field) < bits.range;
  return isRestEmpty && holdsPart(framing.image, offset, bits, part, address);
}
