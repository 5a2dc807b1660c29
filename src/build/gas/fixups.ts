import { Role } from "../../cpu/cpu.ts";
import type { Slot } from "../../cpu/gas-encoder.ts";
import { LineError } from "../../source/diagnostic.ts";
import { type Expression, isInteger, namesIn } from "../../syntax/gas/expression.ts";
import {
  fits,
  fitsSigned,
  type Integer,
  signed,
  subtract,
  unsigned,
  writeInteger,
} from "../../syntax/gas/integer.ts";
import { Form, Kind, NONE } from "../program.ts";
import type { Assembly } from "./assembly.ts";
import { linkedValue, offsetIn, UndefinedSymbolError, type Value } from "./evaluate.ts";
import type { ExpandedLine } from "./origin.ts";
import type { Fragment } from "./section.ts";
import type { Site, SymbolTable } from "./symbols.ts";
import type { Operand, Template } from "./template.ts";
import type { Unit } from "./unit.ts";

/** A slot whose expression has names in it. */
export class Fixup implements Site {
  readonly symbols: SymbolTable;
  readonly fragment: Fragment;
  readonly epoch: number;
  readonly line: number;
  readonly expansion: ExpandedLine | undefined;
  /** Set where the value was known as the line was read, so that the bytes are complete. */
  constant: Integer | undefined = undefined;

  constructor(
    unit: Unit,
    readonly offset: number,
    public template: Template,
    public slot: Slot,
    /** Its row in the field table, or NONE. */
    readonly field: number,
  ) {
    this.symbols = unit.symbols;
    this.fragment = unit.fragment;
    this.epoch = unit.epoch;
    this.line = unit.line;
    this.expansion = unit.expansion;
  }

  get operand(): Operand {
    return this.template.operands[this.slot.expression];
  }

  /** Where its bytes lie in the fragment. */
  get slotOffset(): number {
    return this.offset + (this.template.kind === Kind.Instruction ? this.slot.offset : 0);
  }
}

/** A `.reloc`: a fixup for bytes that another statement emits. */
export interface Relocation {
  readonly fixup: Fixup;
  readonly place: Expression;
}

export function usesLocationCounter(expression: Expression): boolean {
  return typeof expression === "object" ? namesIn(expression).includes(".") : expression === ".";
}

export function tooWide(value: Integer, width: number, position: number): LineError {
  return new LineError(`${value} does not fit in ${8 * width} bits`, position);
}

/** Writes every late value into the image, and completes the field table. */
export function applyFixups(assembly: Assembly, image: Uint8Array): void {
  const patcher = new Patcher(assembly, image);
  for (const fixup of assembly.fixups) patcher.apply(fixup, undefined);
  for (const { fixup, place } of assembly.relocations) patcher.apply(fixup, place);
  const { fields } = assembly.recorder;
  for (const row of assembly.displacements) {
    const { section, offset } = assembly.fragments[fields.chunk[row]];
    fields.value[row] = unsigned(fields.value[row] + offset + (section.address ?? 0), 4);
  }
}

class Patcher {
  private readonly reportedNames = new Set<string>();

  constructor(
    private readonly assembly: Assembly,
    private readonly image: Uint8Array,
  ) {}

  apply(fixup: Fixup, place: Expression | undefined): void {
    const { fragment } = fixup;
    if (fragment.section.address === undefined) return;
    try {
      const offset =
        place === undefined ? fragment.offset + fixup.slotOffset : this.moveField(fixup, place);
      this.patch(fixup, offset);
    } catch (error) {
      this.report(error, fixup);
    }
  }

  private patch(fixup: Fixup, sectionOffset: number): void {
    const { evaluator, recorder } = this.assembly;
    const { slot, operand, fragment, constant, field } = fixup;
    const { section } = fragment;
    const usesBefore = evaluator.labelUses;
    const value = constant ?? evaluator.evaluate(operand.expression, fixup) ?? 0;
    if (typeof value === "object" && value.minus && value.minus !== section) {
      throw new LineError("an address in another section cannot be subtracted", NONE);
    }
    const whole = linkedValue(value);
    let stored: Integer;
    let meaning: number;
    if (slot.role === Role.Relative) {
      const next = (section.address ?? 0) + fragment.offset + fixup.offset + fixup.template.size;
      const isRaw = constant !== undefined || usesLocationCounter(operand.expression);
      stored = isRaw ? whole : subtract(whole, next);
      if (constant === undefined && !fitsSigned(stored, slot.width)) {
        throw new LineError(`the target is ${stored} bytes away, out of this branch's reach`, NONE);
      }
      meaning = unsigned(next + signed(stored, slot.width), 4);
    } else {
      stored = this.absolute(fixup, value, whole);
      meaning = operand.half ? unsigned(whole, 4) : unsigned(stored, slot.width);
    }
    if (constant === undefined && section.imageOffset !== NONE) {
      writeInteger(this.image, section.imageOffset + sectionOffset, slot.width, stored);
    }
    if (field === NONE) return;
    const { fields } = recorder;
    fields.value[field] = meaning;
    fields.form[field] = formOf(operand.expression, value, evaluator.labelUses !== usesBefore);
    fields.symbol[field] = this.symbolOf(operand.expression, fixup);
  }

  private absolute(fixup: Fixup, value: Value, whole: Integer): Integer {
    const { slot, operand } = fixup;
    if (operand.half === "high") return unsigned(whole, 4) >>> 16;
    // LLVM checks only what is left to the linker.
    if (isInteger(value) || operand.half) return whole;
    if (slot.width === 1 && fixup.template.kind === Kind.Instruction) {
      const message = "the linker cannot fill in an 8-bit operand, which is left as 0";
      this.assembly.problems.warn(message, fixup, operand.start);
      return 0;
    }
    if (slot.overflow === "error" && !fits(whole, slot.width)) {
      throw tooWide(whole, slot.width, NONE);
    }
    return whole;
  }

  private symbolOf(expression: Expression, site: Site): number {
    const { evaluator } = this.assembly;
    if (typeof expression === "string") return evaluator.resolve(expression, site)?.index ?? NONE;
    const symbols = namesIn(expression).flatMap((name) => evaluator.resolve(name, site) ?? []);
    return (symbols.find((symbol) => symbol.dependsOnLabel) ?? symbols.at(0))?.index ?? NONE;
  }

  /** Puts the field of a `.reloc` where it applies, and gives that section offset. */
  private moveField(fixup: Fixup, place: Expression): number {
    const { section } = fixup.fragment;
    const value = this.assembly.evaluator.evaluate(place, fixup);
    const offset = isInteger(value) ? Number(value) : offsetIn(section, value);
    if (offset === undefined || offset < 0 || offset + fixup.slot.width > section.size) {
      throw new LineError("the relocation lies outside the bytes of its section", NONE);
    }
    const { fields } = this.assembly.recorder;
    fields.offset[fixup.field] = offset - fixup.fragment.offset;
    return offset;
  }

  private report(error: unknown, fixup: Fixup): void {
    if (!(error instanceof LineError)) throw error;
    let { hint } = error;
    if (error instanceof UndefinedSymbolError) {
      if (this.reportedNames.has(error.symbol)) return;
      this.reportedNames.add(error.symbol);
      hint =
        this.assembly.opaque.length > 0
          ? 'If a missing file defines it, it must be in the tree\'s "symbols" file.'
          : "Define it, or give it a value with -D.";
    }
    this.assembly.problems.report(new LineError(error.message, fixup.operand.start, hint), fixup);
  }
}

function formOf(expression: Expression, value: Value, dependsOnLabel: boolean): Form {
  if (isInteger(expression)) return Form.Number;
  if (!dependsOnLabel) return Form.Constant;
  return isInteger(value) || value.minus ? Form.Derived : Form.Label;
}
