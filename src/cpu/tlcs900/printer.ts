import type { Statement } from "../../model/syntax.ts";
import { Selection, selectForm, unlessRefused } from "./encoder.ts";
import { readForm, type Form } from "./form.ts";
import type { InstructionSet } from "./instruction-set.ts";
import { OpcodeIndex, prefixSize } from "./opcode-index.ts";
import { printOperand, type Operand } from "./operand.ts";
import { Reader } from "./reader.ts";

/** Text to write for the number at a place in an instruction. */
export interface Wording {
  readonly offset: number;
  readonly width: number;
  readonly text: string;
  /** If given, the text holds only for a number of this value. */
  readonly value?: number;
  /** A spelling that has no place for this text will not do. */
  readonly required: boolean;
}

/** Chooses the spelling of an instruction. Each candidate is assembled before it is believed. */
export class Printer {
  private index: OpcodeIndex | undefined;

  constructor(private readonly set: InstructionSet) {}

  /** `bytes` is one whole instruction. */
  print(bytes: Uint8Array, wordings: readonly Wording[]): Statement | undefined {
    this.index ??= new OpcodeIndex(this.formsByPreference());
    const opcode = bytes[prefixSize(bytes[0], bytes[1]) ?? 0];
    for (const form of this.index.find(bytes[0], opcode) ?? []) {
      const reader = new Reader(this.set.era, bytes);
      const operands = readForm(form, reader);
      if (!operands || (this.set.era === "legacy" && operands.some(isRecentSyntax))) continue;
      const texts = this.prove(form, operands, reader, bytes, wordings);
      if (!texts) continue;
      return {
        word: form.row.mnemonic,
        operands: operands.map((each) => printOperand(each, texts)),
      };
    }
    return undefined;
  }

  private formsByPreference(): Form[] {
    const { era, instructions, aliases, raw } = this.set;
    // Where an alias exists, the legacy assembler is sure to know it, and may know nothing else.
    const readable = era === "legacy" ? [aliases, instructions] : [instructions, aliases];
    return [...readable.flat(), ...raw]
      .filter(({ notes }) => !notes.includes("input") && !notes.includes("unnamed"))
      .filter((row) => !this.set.refuses(row))
      .map((row) => this.set.form(row));
  }

  /** The text of each expression, if these operands give the bytes and can hold the wordings. */
  private prove(
    form: Form,
    operands: readonly Operand[],
    { values, texts }: Reader,
    bytes: Uint8Array,
    wordings: readonly Wording[],
  ): string[] | undefined {
    if (selectForm(this.set, form.row.mnemonic, operands) !== form) return undefined;
    const written = unlessRefused(() => new Selection(this.set, form, operands).write(values));
    if (written?.bytes.length !== bytes.length) return undefined;
    if (written.bytes.some((byte, index) => byte !== bytes[index])) return undefined;

    const worded = [...texts];
    for (const { offset, width, text, value, required } of wordings) {
      const place = written.places.find((each) => each.offset === offset && each.width === width);
      if (place && (value === undefined || value === values[place.expression])) {
        worded[place.expression] = text;
      } else if (required) {
        return undefined;
      }
    }
    return worded;
  }
}

/** Operand suffixes and the operands for indexing and stepping came after the legacy era. */
function isRecentSyntax(operand: Operand): boolean {
  if (operand.kind === "value") return operand.selector !== undefined;
  if (operand.kind === "based" || operand.kind === "direct") return operand.width !== undefined;
  return operand.kind === "indexed" || operand.kind === "stepping";
}
