import { Pairing } from "../../model/cpu.ts";
import { registers } from "./registers.ts";

const PUSH_WORD = 0x0b;
const LOAD_WORD = 0x30;
const WORD_REGISTER = 0xd8;
const EXTENDED_WORD_REGISTER = 0xd7;
const LOAD_IMMEDIATE = 0x03;

export function pairing(bytes: Uint8Array, low: number, high: number, distance: number): Pairing {
  // The stack grows downwards, so a far pointer is pushed high half first.
  const arePushed = bytes[low] === PUSH_WORD && bytes[high] === PUSH_WORD;
  if (arePushed && distance === -1 && low - high === 3) return Pairing.Sure;
  return Math.abs(distance) === 1 && loadOneRegister(bytes, low, high) ? Pairing.Sure : Pairing.No;
}

/** `ldw qiz, high` beside `ldw iz, low` or `ld iz, low`. */
function loadOneRegister(bytes: Uint8Array, low: number, high: number): boolean {
  if (bytes[high] !== EXTENDED_WORD_REGISTER || bytes[high + 2] !== LOAD_IMMEDIATE) return false;
  const upper = registers.upper.find(({ code }) => code === bytes[high + 1]);
  if (!upper) return false;
  return (
    bytes[low] === LOAD_WORD + upper.field ||
    (bytes[low] === WORD_REGISTER + upper.field && bytes[low + 1] === LOAD_IMMEDIATE)
  );
}
