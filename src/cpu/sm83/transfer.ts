import { Flow, STACK_POINTER, type Transfer } from "../../model/cpu.ts";
import type { Form } from "./instruction-set.ts";

const WORD = 2;

/** `held` is the value of the instruction's expression. */
export function transferOf({ mnemonic, operands, flow }: Form, held: number): Transfer {
  const placesOf = (operand = ""): string[] => {
    if (operand === "[n]") return [`(${held})`];
    if (operand.startsWith("sp")) return [STACK_POINTER];
    return /^[abcdefhl]{1,2}$/.test(operand) ? operand.split("") : [];
  };
  const [first, last] = [operands.at(0), operands.at(-1)];
  if (flow === Flow.Call) return { pushes: WORD };
  if (mnemonic.startsWith("ret")) return { pushes: -WORD };
  if (flow !== Flow.Next) return { from: placesOf(last) };
  if (mnemonic === "push") return { pushes: WORD, from: placesOf(first) };
  if (mnemonic === "pop") return { pushes: -WORD, to: placesOf(first) };

  const through = placesOf(/^\[(bc|de|hl)/.exec(last ?? "")?.[1]);
  if (mnemonic === "cp") return { through };
  if (mnemonic.startsWith("ld"))
    return {
      from: placesOf(last),
      to: placesOf(first),
      through,
      depth: last === "sp+n" ? held : 0,
    };
  if (!/^(add|adc|sub|sbc|and|x?or)$/.test(mnemonic)) return {};
  const to = placesOf(operands.length > 1 ? first : "a");
  return { from: [...to, ...placesOf(last === "sp" ? "" : last)], to, through };
}
