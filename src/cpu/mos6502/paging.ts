import { Flow, type Held, type Paging, Role } from "../../model/cpu.ts";
import { WIDE } from "./decode.ts";
import { instructionSet } from "./instruction-set.ts";

const UNKNOWN = -1;
/** Stands for the bank of the first instruction that is met. */
const OWN_BANK = 0x100;
/** Where each register's bytes are held, low first. The stack follows, from its top down. */
const PLACES: Readonly<Record<string, readonly number[] | undefined>> = {
  ...{ b: [0], d: [1, 2] },
  ...{ a: [3, 4], c: [3, 4], x: [5, 6], y: [7, 8] },
};
const [DATA_BANK, DIRECT_LOW, DIRECT_HIGH, STACK] = [0, 1, 2, 9];
const STACK_SIZE = 12;

const KEEPS_ACCUMULATOR =
  /^(st[axyz]|c(mp|p[xy])|bit|t[rs]b|rep|sep|cl.|se.|nop|xce|wai|(in|de)[xy]|inc|dec|asl|lsr|ro[lr])$/;
const PUSHED: Readonly<Record<string, number | undefined>> = { php: 1, pei: 2, per: 2 };

function after(held: Held, bytes: Uint8Array, offset: number, address: number, mode: number): Held {
  const opcode = instructionSet("65816").byCode[bytes[offset]];
  const registers = held.slice(0, STACK).map((byte) => (byte === OWN_BANK ? address >> 16 : byte));
  const stack = held.slice(STACK);
  const unknown = (count: number): number[] => new Array<number>(count).fill(UNKNOWN);
  const placesOf = (name: string): readonly number[] => {
    const wide = name === "a" ? WIDE.accumulator : WIDE.index;
    return PLACES[name]?.slice(0, "axy".includes(name) && !(mode & wide) ? 1 : 2) ?? [];
  };
  const get = (name: string): number[] =>
    PLACES[name]?.map((place) => registers[place]) ?? unknown(2);
  const set = (name: string, value: readonly number[]): void =>
    placesOf(name).forEach((place, index) => (registers[place] = value.at(index) ?? UNKNOWN));
  const operand = [bytes[offset + 1], bytes[offset + 2]];

  const { mnemonic = "", shape, flow } = opcode ?? {};
  const [, verb, name = ""] = /^(ph|pl|ld|in|de)([abdxy])$/.exec(mnemonic) ?? [];
  const moved = /^t([acdsxy])([acdsxy])$/.exec(mnemonic);
  if (verb === "ph") stack.unshift(...get(name).slice(0, placesOf(name).length));
  else if (verb === "pl") set(name, stack.splice(0, placesOf(name).length));
  else if (verb) set(name, shape === "#e" ? operand : []);
  else if (moved?.[2] === "s") stack.length = 0;
  else if (moved) set(moved[2], get(moved[1]));
  else if (mnemonic === "xba") set("c", get("c").reverse());
  else if (mnemonic === "phk") stack.unshift(address >> 16);
  else if (mnemonic === "pea") stack.unshift(...operand);
  else if (mnemonic === "plp") stack.shift();
  else if (mnemonic in PUSHED) stack.unshift(...unknown(PUSHED[mnemonic] ?? 0));
  else if (mnemonic === "sta" && shape === "e,s")
    stack.fill(UNKNOWN, operand[0] - 1, operand[0] + 1);
  else if (mnemonic.startsWith("mv"))
    registers.fill(UNKNOWN, DIRECT_HIGH + 1)[DATA_BANK] = operand[0];
  else if (flow === Flow.Call) registers.fill(UNKNOWN, DIRECT_HIGH + 1);
  else if (flow === Flow.Next && (shape === "a" || !KEEPS_ACCUMULATOR.test(mnemonic))) set("a", []);
  return [...registers, ...[...stack, ...unknown(STACK_SIZE)].slice(0, STACK_SIZE)];
}

function baseOf(
  held: Held,
  bytes: Uint8Array,
  offset: number,
  address: number,
): number | undefined {
  const opcode = instructionSet("65816").byCode[bytes[offset]];
  const programBank = address & 0xff0000;
  if (!opcode || opcode.width > 2 || opcode.mode === "iab" || opcode.mode === "lab") return 0;
  if (opcode.role === Role.Jump || opcode.mode === "iax") return programBank;
  if (opcode.role !== Role.Memory) return 0;
  if (opcode.width === 2) {
    const bank = held[DATA_BANK];
    return bank < 0 ? undefined : bank === OWN_BANK ? programBank : bank << 16;
  }
  // Off a page's start, the operand is no part of its address.
  const isAligned = held[DIRECT_LOW] === 0 && held[DIRECT_HIGH] >= 0;
  return isAligned ? held[DIRECT_HIGH] << 8 : undefined;
}

/** The data bank and the direct page of the 65816. */
export const paging: Paging = {
  count: DIRECT_HIGH + 1,
  usual: [OWN_BANK, 0, 0, ...new Array<number>(STACK + STACK_SIZE - DIRECT_HIGH - 1).fill(UNKNOWN)],
  after,
  baseOf,
};
