import type { Access } from "../../model/cpu.ts";
import type { Row } from "./row.ts";

const BLOCK = /^(ld|cp)[id]r?w?\d*$/;
const STORES = /^(?:ld|pop)w?$/;
/** These leave memory as it is, although it is their first operand. */
const LOOKS = /^(?:cp|push)w?$/;
/** These change it, although it is their last. */
const CHANGES = /^(?:(?:inc|dec)w?|r[lr]d|stcf|tset|res|set|chg)$/;

/** `isDirect` says that the instruction's prefix holds an address. */
export function accessOf({ mnemonic, operands }: Row, isDirect: boolean): Access {
  const block = BLOCK.exec(mnemonic);
  if (block) return { reads: true, writes: block[1] === "ld", isComputed: true };
  const places = operands.filter((each) => mnemonic !== "lda" && /^(?:mem|\(n)/.test(each));
  const isFirst = places.length > 0 && places[0] === operands[0];
  return {
    reads: places.length > Number(isFirst && STORES.test(mnemonic)),
    writes: isFirst ? !LOOKS.test(mnemonic) : places.length > 0 && CHANGES.test(mnemonic),
    isComputed: !isDirect && places.some((each) => each.startsWith("mem")),
  };
}
