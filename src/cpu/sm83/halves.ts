import { Flow, Pairing } from "../../model/cpu.ts";
import { readValue } from "./decode.ts";
import { formAt } from "./instruction-set.ts";

/** In instructions: how far apart two halves may be, and how far each is followed. */
const REACH = 6;

/** What becomes of a value that an instruction loads or adds. */
type Fate =
  | { readonly is: "stored"; readonly address: number }
  | { readonly is: "held"; readonly register: string }
  /** Stored through a register pair. */
  | { readonly is: "written" | "compared" | "spent" };

const PAIRS = ["bc", "de", "hl"];
const SUMS = ["add", "adc", "sub", "sbc"];

export function pairing(
  bytes: Uint8Array,
  lowOffset: number,
  highOffset: number,
  distance: number,
): Pairing {
  if (Math.abs(distance) > REACH) return Pairing.No;
  const [low, high] = [fateOf(bytes, lowOffset), fateOf(bytes, highOffset)];
  if (low.is === "held" && high.is === "held")
    return PAIRS.includes(high.register + low.register) ? Pairing.Sure : Pairing.No;
  // Programs for this CPU keep addresses in either order, and neighbouring variables are set alike.
  if (low.is === "stored" && high.is === "stored")
    return Math.abs(high.address - low.address) === 1 ? Pairing.Possible : Pairing.No;
  return low.is === high.is && low.is !== "spent" ? Pairing.Possible : Pairing.No;
}

function fateOf(bytes: Uint8Array, start: number): Fate {
  const first = formAt(bytes, start);
  if (first?.mnemonic === "cp") return { is: "compared" };
  if (first?.mnemonic === "ld" && first.operands[0] !== "a") return fateIn(first.operands[0]);
  if (!first || (first.mnemonic !== "ld" && !SUMS.includes(first.mnemonic))) return { is: "spent" };

  let offset = start + first.bytes.length;
  for (let steps = 0; steps < REACH; steps++) {
    const form = formAt(bytes, offset);
    if (form?.flow !== Flow.Next) break;
    const { mnemonic, operands, value } = form;
    if (mnemonic.startsWith("ld") && operands[1] === "a")
      return value
        ? { is: "stored", address: readValue(value, bytes, offset) }
        : fateIn(operands[0]);
    if (operands[0] === "a" || /^(and|x?or)$/.test(mnemonic)) break;
    offset += form.bytes.length;
  }
  return { is: "spent" };
}

function fateIn(operand: string): Fate {
  return operand.startsWith("[") ? { is: "written" } : { is: "held", register: operand };
}
