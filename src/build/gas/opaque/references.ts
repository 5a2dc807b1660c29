import { Role } from "../../../cpu/cpu.ts";
import { signed } from "../../../syntax/gas/integer.ts";
import { NONE } from "../../program.ts";
import type { Assembly } from "../assembly.ts";
import type { Fixup } from "../fixups.ts";
import { Definition } from "../symbols.ts";

export function labelAddress({ fragment, offset }: Definition): number {
  return (fragment.section.address ?? 0) + fragment.offset + offset;
}

/**
 * The labels that every use in the dump puts elsewhere than the layout does, with that address.
 * This places a label between two missing files whatever the symbol file calls it.
 */
export function misplacedLabels(assembly: Assembly, dump: Uint8Array): Map<Definition, number> {
  const { evaluator, cpu } = assembly;
  const narrowestPointer = Math.min(...cpu.pointerWidths);
  const misplaced = new Map<Definition, number>();
  const confirmed = new Set<Definition>();
  for (const fixup of [...assembly.fixups, ...assembly.relocations.map((each) => each.fixup)]) {
    const { expression, half } = fixup.operand;
    const { role, width } = fixup.slot;
    if (typeof expression !== "string" || half) continue;
    if (role !== Role.Relative && (width < narrowestPointer || width > 4)) continue;
    const label = evaluator.resolve(expression, fixup);
    if (!(label instanceof Definition) || label.expression !== undefined) continue;
    const address = targetInDump(fixup, dump);
    if (address === labelAddress(label)) confirmed.add(label);
    else if (address !== undefined) misplaced.set(label, address);
  }
  for (const label of confirmed) misplaced.delete(label);
  return misplaced;
}

function targetInDump(fixup: Fixup, dump: Uint8Array): number | undefined {
  const { fragment, slot, template, slotOffset } = fixup;
  const { imageOffset, address = 0 } = fragment.section;
  const isRelaxed = fragment.tail?.origin === fixup && fragment.tailSize !== template.size;
  const at = imageOffset + fragment.offset + slotOffset;
  if (imageOffset === NONE || isRelaxed || at + slot.width > dump.length) return undefined;
  let value = 0;
  for (let index = slot.width - 1; index >= 0; index--) value = value * 256 + dump[at + index];
  if (slot.role !== Role.Relative) return value;
  return address + fragment.offset + fixup.offset + template.size + signed(value, slot.width);
}
