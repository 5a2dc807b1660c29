import type { Correspondence } from "../../compare/correspondence.ts";
import { isCode } from "../../compare/framing.ts";
import { Role } from "../../model/cpu.ts";
import { NONE, Part } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { runEnd } from "../plan/elastic.ts";

/** A field of the parent that names a symbol, and by how much its value differs in the dump. */
export interface Use {
  readonly field: number;
  readonly change: number;
}

/** The uses of each symbol that the dump still has. The two halves of an address are one use. */
export function usesOf(addresses: Correspondence): Map<number, Use[]> {
  const { count, symbol, part, value } = addresses.from.program.fields;
  const uses = new Map<number, Use[]>();
  const lonely = new Map<string, { field: number; change: number | undefined }[]>();
  for (let field = 0; field < count; field++) {
    if (symbol[field] === NONE || part[field] >= Part.Bank) continue;
    let change = changeOf(addresses, field);
    if (part[field] !== Part.Whole) {
      const keyOf = (isLow: boolean): string => `${symbol[field]} ${value[field]} ${isLow}`;
      const other = lonely.get(keyOf(part[field] !== Part.Low))?.pop();
      if (!other) append(lonely, keyOf(part[field] === Part.Low), { field, change });
      change =
        change === undefined || other?.change === undefined ? undefined : change + other.change;
    }
    if (change !== undefined) append(uses, symbol[field], { field, change });
  }
  return uses;
}

/** By how much a field's value differs in the dump. Undefined where the dump does not have the field. */
export function changeOf(addresses: Correspondence, field: number): number | undefined {
  const { from, to, map } = addresses;
  const { offset, width } = from.program.fields;
  const start = from.unitStart(offset[field]);
  const size = offset[field] + width[field] - start;
  let twin = map.carry(start, size);
  if (twin === NONE) {
    // A statement that changed is still that statement between two bytes that did not.
    twin = map.toNew(start - 1) + 1;
    if (twin === 0 || map.toNew(start + size) !== twin + size) return undefined;
  }
  const isInFill = (image: Uint8Array, at: number): boolean =>
    runEnd(image, at - 1, at + size + 1) === at + size + 1;
  if (size > 1 && isInFill(to.image, twin) && !isInFill(from.image, start)) return undefined;
  const isOtherOpcode = start < offset[field] && from.image[start] !== to.image[twin];
  if (isCode(from.units[start]) && isOtherOpcode) return undefined;
  return valueChange(addresses, field, twin + offset[field] - start);
}

/** What a field's bits at `offset` in the dump add to the whole value that it has in the parent. */
export function valueChange({ from, to }: Correspondence, field: number, offset: number): number {
  const { fields } = from.program;
  const [bits, own] = [from.bitsOf(field), fields.offset[field]];
  if (fields.role[field] === Role.Relative) {
    const distance = bits.readSigned(to.image, offset) - bits.readSigned(from.image, own);
    return distance + to.addressOf(offset) - from.addressOf(own);
  }
  const change = bits.read(to.image, offset) - bits.read(from.image, own);
  const part = fields.part[field];
  return change * (part === Part.High ? bits.range : part === Part.Upper ? 0x10000 : 1);
}

/** The value that more than half have. */
export function majorityOf(values: readonly number[]): number | undefined {
  const median = values.toSorted((a, b) => a - b)[values.length >> 1];
  return values.filter((value) => value === median).length * 2 > values.length ? median : undefined;
}
