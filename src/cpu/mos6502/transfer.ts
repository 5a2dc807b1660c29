import { Flow, STACK_POINTER, type Transfer } from "../../model/cpu.ts";
import type { Opcode } from "./instruction-set.ts";

const STACK_PAGE = 1;
/** The bytes that an instruction pushes, where that does not depend on a register's width. */
const PUSHES: Readonly<Partial<Record<string, number>>> = {
  ...{ jsr: 2, jsl: 3, pea: 2, pei: 2, per: 2, php: 1, phb: 1, phk: 1, phd: 2 },
  ...{ rts: -2, rtl: -3, rti: -3, plp: -1, plb: -1, pld: -2 },
};

const cell = (address: number): string => `(${address})`;

/** `widthOf` gives the bytes of a register. */
export function transferOf(
  opcode: Opcode,
  operand: number,
  address: number,
  widthOf: (register: string) => number,
): Transfer {
  const { mnemonic, shape, flow } = opcode;
  const pointer = [cell(operand), cell(operand + 1)];
  // Code in RAM may have its operand written to.
  const patched = opcode.width > 1 ? [cell(address + 1), cell(address + 2)] : [];
  const pushes = PUSHES[mnemonic];
  if (pushes !== undefined) return { pushes, from: mnemonic === "pei" ? pointer : [] };
  if (flow !== Flow.Next) return { from: shape === "e" ? patched : pointer };

  const moved = /^t([axysc])([axysc])$/.exec(mnemonic);
  const place = (name: string): string => ({ s: STACK_POINTER, c: "a" })[name] ?? name;
  if (moved) return { from: [place(moved[1])], to: [place(moved[2])] };
  const [, verb, register = "a"] = /^(ld|st|ph|pl)([axy])$/.exec(mnemonic) ?? [];
  const size = widthOf(register);
  if (verb === "ph") return { pushes: size, from: [register] };
  if (verb === "pl") return { pushes: -size, to: [register] };
  const cells = shape === "e" ? pointer.slice(0, size) : [];
  if (verb === "st") return { from: [register], to: cells };
  if (verb !== "ld" && !/^(adc|sbc|and|ora|eor|cmp)$/.test(mnemonic)) return {};

  const index = /^e,([xy])$/.exec(shape)?.[1];
  const isOnStack = index !== undefined && (operand >> 8 === STACK_PAGE || operand < 0x10);
  const through = shape.includes(",s")
    ? [STACK_POINTER]
    : /^[([]/.test(shape)
      ? pointer
      : [...patched, ...(isOnStack ? [index] : [])];
  const from = verb === "ld" ? cells : [register, ...cells];
  const depth =
    shape.includes(",s") || operand >> 8 === STACK_PAGE
      ? Math.max(0, (operand & 0xff) - 1)
      : undefined;
  return {
    depth,
    from,
    to: mnemonic === "cmp" ? [] : [register],
    through,
    size,
    isTwice: shape === "(e,s),y",
  };
}
