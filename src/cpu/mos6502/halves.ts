import { Bits } from "../../model/bits.ts";
import { Flow, Pairing } from "../../model/cpu.ts";
import type { InstructionSet } from "./instruction-set.ts";

/** In instructions: how far apart two halves may be, and how far each is followed. */
const REACH = 6;

/** What becomes of a value that an instruction loads. */
type Fate =
  | { readonly is: "stored"; readonly address: number; readonly shape: string }
  /** Still in these registers where control goes elsewhere. */
  | { readonly is: "passed"; readonly registers: string }
  | { readonly is: "pushed" | "compared" | "spent" };

const LOADS = /^(?:ld([axy])|adc|sbc)$/;
/** What no one does to half an address. */
const ARITHMETIC: Readonly<Record<string, string | undefined>> = {
  ...{ and: "a", ora: "a", eor: "a" },
  ...{ dex: "x", dey: "y" },
};

export function pairing(
  set: InstructionSet,
  bytes: Uint8Array,
  lowOffset: number,
  highOffset: number,
  distance: number,
): Pairing {
  if (Math.abs(distance) > REACH) return Pairing.No;
  const [low, high] = [fateOf(set, bytes, lowOffset), fateOf(set, bytes, highOffset)];
  if (low.is === "spent" || high.is === "spent") return Pairing.No;
  if (low.is === "stored" && high.is === "stored") {
    if (low.shape !== high.shape) return Pairing.No;
    if (high.address === low.address + 1) return Pairing.Sure;
    // Two values for one address go to a port.
    return high.address === low.address && low.shape === "e" ? Pairing.No : Pairing.Possible;
  }
  if (low.is === "pushed" && high.is === "pushed" && distance < 0) return Pairing.Sure;
  const arePassed = low.is === "passed" && high.is === "passed" && low.registers !== high.registers;
  return arePassed && Math.abs(distance) === 1 ? Pairing.Sure : Pairing.Possible;
}

function fateOf({ byCode }: InstructionSet, bytes: Uint8Array, start: number): Fate {
  const first = byCode[bytes[start]];
  if (first && /^c(mp|px|py)$/.test(first.mnemonic)) return { is: "compared" };
  const load = first && LOADS.exec(first.mnemonic);
  if (!first || !load) return { is: "spent" };

  let registers = load[1] ?? "a";
  const without = (register: string): string => registers.replace(register, "");
  let offset = start + 1 + first.width;
  for (let steps = 0; steps < REACH; steps++) {
    const opcode = byCode[bytes[offset]];
    if (!opcode || opcode.flow !== Flow.Next) break;
    const { mnemonic, shape, width } = opcode;
    const [, verb, register] = /^(st|ph|ld|pl|t[axy])([axy])$/.exec(mnemonic) ?? [];
    const holds = (name: string | undefined): boolean => !!name && registers.includes(name);
    if (verb === "st" && holds(register))
      return { is: "stored", address: Bits.word(width, "little").read(bytes, offset + 1), shape };
    if (verb === "ph" && holds(register)) return { is: "pushed" };
    const index = /^e,([xy])$/.exec(shape)?.[1];
    if (holds(shape === "a" ? "a" : ARITHMETIC[mnemonic]) || holds(index)) return { is: "spent" };
    if (verb === "ld" || verb === "pl") registers = without(register);
    else if (verb?.[0] === "t") registers = without(register) + (holds(verb[1]) ? register : "");
    // A subtraction whose result is dropped is the second half of a comparison.
    if (registers === "") return { is: first.mnemonic === "sbc" ? "compared" : "spent" };
    offset += 1 + width;
  }
  return { is: "passed", registers };
}
