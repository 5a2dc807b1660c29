import { LineError } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source-file.ts";
import { Role } from "../../model/cpu.ts";
import type { Encoding, ParsedInstruction } from "../../model/encoder.ts";
import { accepts, writeForm, type Form } from "./form.ts";
import type { InstructionSet } from "./instruction-set.ts";
import { parseOperands } from "./operand-parser.ts";
import { describeOperand, type Operand } from "./operand.ts";
import { Writer } from "./writer.ts";

/** A mnemonic with operands, and the form that they select. */
export class Selection implements ParsedInstruction {
  constructor(
    private readonly set: InstructionSet,
    readonly form: Form,
    readonly operands: readonly Operand[],
    readonly expressions: readonly Span[] = [],
    private readonly start = 0,
  ) {}

  encode(constants: readonly (number | undefined)[]): Encoding {
    const { bytes, places } = this.write(constants);
    const slots = places.every(isSlot) ? places : places.filter(isSlot);
    const relaxed = constants[0] === undefined ? this.longer()?.encode(constants) : undefined;
    return { bytes, slots, relaxed };
  }

  /** Throws LineError. */
  write(constants: readonly (number | undefined)[]): Writer {
    const writer = new Writer(this.set.era, constants, this.expressions, this.start);
    writeForm(this.form, this.operands, writer);
    if (this.operands.some(isIndexed)) checkImmediateBesideIndex(writer);
    return writer;
  }

  private longer(): Selection | undefined {
    const { longer } = this.form;
    const form = longer !== undefined && selectForm(this.set, longer, this.operands);
    return form ? new Selection(this.set, form, this.operands, this.expressions) : undefined;
  }
}

const isSlot = ({ width }: { width: number }): boolean => width > 0;
const isIndexed = ({ kind }: Operand): boolean => kind === "indexed";

function checkImmediateBesideIndex(writer: Writer): void {
  for (const { expression, role } of writer.places) {
    const value = writer.constants[expression];
    if (role === Role.Immediate && (value === undefined || value < 0)) {
      const message = "Beside an indexed operand, an immediate must be a constant and not negative";
      throw writer.error(message, expression);
    }
  }
}

export function selectForm(
  set: InstructionSet,
  name: string,
  operands: readonly Operand[],
): Form | undefined {
  return firstAccepting(set.mnemonic(name)?.forms ?? [], operands);
}

function firstAccepting(forms: readonly Form[], operands: readonly Operand[]): Form | undefined {
  for (const form of forms) if (accepts(form, operands)) return form;
  return undefined;
}

/** Undefined for an unknown mnemonic. Throws LineError. */
export function parseInstruction(
  set: InstructionSet,
  name: string,
  line: string,
  start: number,
  end: number,
): Selection | undefined {
  const mnemonic = set.mnemonic(name);
  if (!mnemonic) return undefined;
  const { operands, expressions } = parseOperands(line, start, end, mnemonic.positions);
  const form = firstAccepting(mnemonic.forms, operands);
  if (form) return new Selection(set, form, operands, expressions, start);

  const given = operands.map(describeOperand).join(" and ") || "no operands";
  throw new LineError(`There is no ${name} with ${given}`, start, hintFor(operands));
}

function hintFor(operands: readonly Operand[]): string | undefined {
  if (operands.some(({ kind }) => kind === "grouped")) {
    return 'A leading "(" opens a memory operand here: write 0 + (A + B) * 2.';
  }
  if (operands.some((operand) => operand.kind === "value" && operand.selector)) {
    return "The selectors are for ld r, n:i3; cp r, n:i3; ld r8, n:opc; and ld (a:8), n:io.";
  }
  return undefined;
}

/** Undefined where `action` throws LineError. */
export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof LineError) return undefined;
    throw error;
  }
}
