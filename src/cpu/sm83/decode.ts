import {
  type Access,
  type Instruction,
  type InstructionField,
  Role,
  type Transfer,
} from "../../model/cpu.ts";
import type { Notation, Statement } from "../../model/syntax.ts";
import { type Form, formAt, formsOf, type Value } from "./instruction-set.ts";
import { EMBEDDED_MASK, HIGH_PAGE } from "./operands.ts";
import { transferOf } from "./transfer.ts";

const NO_FIELDS: readonly InstructionField[] = [];
/** Erased ROM reads as a restart to this address. */
const ERASED_RESTART = 0x38;

/** The value as a source would give it, but for a branch, whose distance it is. */
export function readValue(
  { kind, offset, isSigned }: Value,
  bytes: Uint8Array,
  start: number,
): number {
  const byte = bytes[start + offset];
  if (kind === "word") return byte | (bytes[start + offset + 1] << 8);
  if (kind === "high-page") return HIGH_PAGE + byte;
  if (kind === "restart") return byte & EMBEDDED_MASK;
  if (kind === "bit") return (byte & EMBEDDED_MASK) >> 3;
  return kind === "relative" || isSigned ? (byte << 24) >> 24 : byte;
}

function isUnusual({ mnemonic, operands: [first, second], value }: Form, held: number): boolean {
  if (value?.kind === "restart") return held === ERASED_RESTART;
  return mnemonic === "stop" || (mnemonic === "ld" && first === second);
}

const CHANGES = /^(?:inc|dec|r[lr]c?|s[lr]a|srl|swap|res|set)$/;

class Decoded implements Instruction {
  readonly size: number;
  readonly flow: Instruction["flow"];
  readonly unusual: boolean;
  readonly fields: readonly InstructionField[];

  constructor(
    private readonly form: Form,
    private readonly held: number,
    address: number,
  ) {
    this.size = form.bytes.length;
    this.flow = form.flow;
    this.unusual = isUnusual(form, held);
    this.fields = this.readFields(address);
  }

  get destination(): number | undefined {
    return this.form.value?.kind === "restart" ? this.held : undefined;
  }

  transfer(): Transfer {
    return transferOf(this.form, this.held);
  }

  access(): Access {
    const { mnemonic, operands } = this.form;
    const at = operands.findIndex((operand) => operand.startsWith("["));
    const isStore = at === 0 && mnemonic.startsWith("ld");
    return {
      reads: at >= 0 && !isStore,
      writes: isStore || (at >= 0 && CHANGES.test(mnemonic)),
      isComputed: at >= 0 && operands[at] !== "[n]",
    };
  }

  print(notation: Notation, names: readonly (string | undefined)[] = []): Statement {
    const { mnemonic: word, operands, value } = this.form;
    if (!value) return { word, operands };
    const text = (this.fields.length > 0 ? names[0] : undefined) ?? this.number(notation, value);
    const operand = value.shape.replace("n", () => text).replace(/^sp\+-/, "sp-");
    return { word, operands: operands.map((each) => (each === value.shape ? operand : each)) };
  }

  private readFields(address: number): readonly InstructionField[] {
    const { value, operands } = this.form;
    if (value?.role === undefined) return NO_FIELDS;
    const { offset, width, role } = value;
    if (role === Role.Memory)
      return [{ offset, width, role, value: this.held, isRead: operands[0] !== value.shape }];
    const target = role === Role.Relative ? (address + this.size + this.held) & 0xffff : this.held;
    return [{ offset, width, role, value: target }];
  }

  private number(notation: Notation, { kind, width, isSigned }: Value): string {
    if (kind === "relative") return notation.offset(notation.here, this.size + this.held);
    if (kind === "bit" || isSigned) return String(this.held);
    return notation.hex(this.held, width === 2 ? 4 : 2);
  }
}

export function decode(
  bytes: Uint8Array,
  offset: number,
  address: number,
): Instruction | undefined {
  let form = formAt(bytes, offset);
  if (form?.mnemonic === "stop" && bytes[offset + 1] !== 0) form = formsOf("stop")?.get("n");
  return form && new Decoded(form, form.value ? readValue(form.value, bytes, offset) : 0, address);
}
