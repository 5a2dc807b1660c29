import { Role } from "../../../../model/cpu.ts";
import { signed } from "../../syntax/integer.ts";
import { Name } from "../../syntax/name.ts";
import { NONE, Part } from "../../../../model/program.ts";
import type { Assembly } from "../assembly.ts";
import type { Fixup } from "../fixups.ts";
import { Definition } from "../symbols.ts";

export function labelAddress({ fragment, offset }: Definition): number {
  const own = { section: fragment.section, offset: fragment.offset + offset };
  const place = own.section.merged?.(own.offset) ?? own;
  return (place.section.address ?? 0) + place.offset;
}

const NEIGHBOURS = 3;

/** Of these addresses, those that lie between others with which the layout agrees. */
export function borneOut(addresses: ReadonlyMap<Definition, number>): Map<Definition, number> {
  const entries = [...addresses];
  const agrees = entries.map(([label, address]) => labelAddress(label) === address);
  const anyAgrees = (from: number, to: number): boolean =>
    agrees.slice(Math.max(0, from), to + 1).includes(true);
  return new Map(
    entries.filter(
      (_, index) => anyAgrees(index - NEIGHBOURS, index) && anyAgrees(index, index + NEIGHBOURS),
    ),
  );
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
  for (const fixup of assembly.fixups) {
    const { expression, part, role, width } = fixup;
    if (!(expression instanceof Name) || part === Part.High) continue;
    const isWholePointer = width >= narrowestPointer && width <= 4;
    if (role !== Role.Relative && part !== Part.Low && !isWholePointer) continue;
    const label = evaluator.resolve(expression, fixup);
    if (!(label instanceof Definition) || label.expression !== undefined) continue;
    const target = targetInDump(fixup, dump);
    if (target === undefined) continue;
    const current = labelAddress(label);
    // A low half stands for the nearest address that has it.
    const address = part === Part.Low ? current + signed(target - current, width) : target;
    if (address === current) confirmed.add(label);
    else misplaced.set(label, address);
  }
  for (const label of confirmed) misplaced.delete(label);
  return misplaced;
}

function targetInDump(fixup: Fixup, dump: Uint8Array): number | undefined {
  const { fragment, width, slotOffset, statementEnd } = fixup;
  const { imageOffset, address = 0 } = fragment.section;
  // Where the dump has the long form of a branch, the fixup still describes the short one.
  const isRelaxed =
    slotOffset >= fragment.size && statementEnd !== fragment.size + fragment.tailSize;
  const at = imageOffset + fragment.offset + slotOffset;
  if (imageOffset === NONE || isRelaxed || at + width > dump.length) return undefined;
  let value = 0;
  for (let index = width - 1; index >= 0; index--) value = value * 256 + dump[at + index];
  if (fixup.role !== Role.Relative) return value;
  return address + fragment.offset + statementEnd + signed(value, width);
}
