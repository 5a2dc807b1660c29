/** Which operands write, and which places can be written. */

import { type Framing, isCode } from "../../compare/framing.ts";
import { Verdict } from "../../compare/verdict/judge.ts";
import { type Instruction, type InstructionField, Role } from "../../model/cpu.ts";
import { regionAt } from "../../model/lookup.ts";
import { NONE, type Region } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { View } from "../view.ts";

/** Whether an operand's instruction stores there, or changes what is there. */
export function writesTarget(framing: Framing, field: number): boolean {
  const offset = framing.fields.offset[field];
  const start = framing.unitStart(offset);
  const instruction = isCode(framing.units[start]) ? framing.decode(start) : undefined;
  return instruction !== undefined && writtenBy(instruction)?.offset === offset - start;
}

/** The operand that an instruction writes to. Of two addresses, that is never the one it fetches from. */
export function writtenBy(instruction: Instruction): InstructionField | undefined {
  const places = instruction.fields.filter(({ role }) => role === Role.Memory);
  const isChanged = places.length === 1 && instruction.access?.().writes;
  return places.find(({ isRead }) => isRead === false || (isRead && isChanged));
}

const writableRegions = new WeakMap<View, Set<Region | undefined>>();

/** The memory map may say so. Else it is where some store is seen to follow its target. */
export function isWritable(view: View, target: number): boolean {
  const { framing, program } = view;
  const area = framing.memory.areaAt(framing.addressOf(target));
  if (area !== undefined) return area === "ram" || area === "scratch";
  const regions = cached(writableRegions, view, () => {
    const { count, role, target: targets } = framing.fields;
    const found = new Set<Region | undefined>();
    for (let field = 0; field < count; field++) {
      if (
        role[field] !== Role.Memory ||
        targets[field] === NONE ||
        view.verdict(field) !== Verdict.Follows
      )
        continue;
      const region = regionAt(program, targets[field]);
      if (!found.has(region) && writesTarget(framing, field)) found.add(region);
    }
    return found;
  });
  return regions.has(regionAt(program, target));
}
