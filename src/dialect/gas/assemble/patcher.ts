import { Role } from "../../../model/cpu.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { type Expression, isInteger, namesIn, usesLocationCounter } from "../syntax/expression.ts";
import { fitsSigned, type Integer, signed, subtract, unsigned, store } from "../syntax/integer.ts";
import { Name } from "../syntax/name.ts";
import { Form, NONE, Part } from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import {
  linkedValue,
  offsetIn,
  UndefinedSymbolError,
  type Value,
  type External,
} from "./evaluate.ts";
import type { Fixup } from "./fixups.ts";
import { formulaOf } from "./formulas.ts";
import type { Definition } from "./symbols.ts";

/** Writes every late value into the image, and completes the field table. */
export function applyFixups(assembly: Assembly, image: Uint8Array): void {
  const { fixups, fragments, recorder } = assembly;
  const patcher = new Patcher(assembly, image);
  for (let row = 0; row < fixups.count; row++) patcher.apply(fixups.at(row));
  const { fields } = recorder;
  for (const row of assembly.displacements) {
    const { section, offset } = fragments[fields.chunk[row]];
    fields.value[row] = unsigned(fields.value[row] + offset + (section.address ?? 0), 4);
  }
}

class Patcher {
  private readonly reportedNames = new Set<Name>();

  constructor(
    private readonly assembly: Assembly,
    private readonly image: Uint8Array,
  ) {}

  apply(fixup: Fixup): void {
    const { fragment, place } = fixup;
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
    const { expression, width, fragment, constant, field } = fixup;
    const { section } = fragment;
    const usesBefore = evaluator.labelUses;
    const value = constant ?? evaluator.evaluate(expression, fixup) ?? 0;
    if (typeof value === "object" && value.minus && value.minus !== section) {
      throw new LineError("an address in another section cannot be subtracted", NONE);
    }
    const whole = linkedValue(value);
    let stored: Integer;
    let meaning: number;
    if (fixup.role === Role.Relative) {
      const next = (section.address ?? 0) + fragment.offset + fixup.statementEnd;
      const isRaw = constant !== undefined || usesLocationCounter(expression);
      stored = isRaw ? whole : subtract(whole, next);
      if (constant === undefined && !fitsSigned(stored, width)) {
        throw new LineError(`the target is ${stored} bytes away, out of this branch's reach`, NONE);
      }
      meaning = unsigned(next + signed(stored, width), 4);
    } else {
      stored = this.absolute(fixup, value, whole);
      meaning =
        fixup.part === Part.Whole ? unsigned(stored, width) % fixup.bits.range : unsigned(whole, 4);
    }
    if (constant === undefined && section.imageOffset !== NONE) {
      store(this.image, section.imageOffset + sectionOffset, fixup.bits, stored);
    }
    if (field === NONE) return;
    const { fields } = recorder;
    fields.value[field] = meaning;
    fields.form[field] = formOf(expression, value, evaluator.labelUses !== usesBefore);
    fields.symbol[field] = this.symbolOf(fixup);
    const isCompound = fields.form[field] === Form.Label && this.labelsIn(fixup) > 1;
    if (fixup.role !== Role.Relative && (fields.form[field] === Form.Derived || isCompound))
      recorder.setFormula(field, formulaOf(expression, fixup, evaluator));
  }

  private absolute(fixup: Fixup, value: Value, whole: Integer): Integer {
    const { part, width } = fixup;
    if (part === Part.High) return unsigned(whole, 4) >>> 16;
    // LLVM checks only what is left to the linker.
    if (isInteger(value) || part === Part.Low) return whole;
    if (width === 1 && fixup.inInstruction) {
      const message = "the linker cannot fill in an 8-bit operand, which is left as 0";
      this.assembly.problems.warn(message, fixup, fixup.position);
      return 0;
    }
    const { range } = fixup.bits;
    if (!fixup.truncates && width <= 4 && (whole < -range / 2 || whole >= range))
      throw new LineError(`${whole} does not fit in ${Math.log2(range)} bits`, NONE);
    return whole;
  }

  private symbolOf(fixup: Fixup): number {
    const { evaluator } = this.assembly;
    const { expression } = fixup;
    if (expression instanceof Name) return evaluator.resolve(expression, fixup)?.index ?? NONE;
    const symbols = namesIn(expression).flatMap((name) => evaluator.resolve(name, fixup) ?? []);
    // In `INDEX + Table`, it is the greater name that stands for a place.
    const size = (symbol: Definition | External): number =>
      Number(linkedValue(evaluator.valueOf(symbol) ?? 0));
    const label = symbols.find((symbol) => symbol.dependsOnLabel);
    return (label ?? symbols.sort((a, b) => size(b) - size(a)).at(0))?.index ?? NONE;
  }

  private labelsIn(fixup: Fixup): number {
    if (fixup.expression instanceof Name) return 1;
    const isLabel = (name: Name): boolean =>
      name.kind === "location counter" ||
      !!this.assembly.evaluator.resolve(name, fixup)?.dependsOnLabel;
    return namesIn(fixup.expression).filter(isLabel).length;
  }

  /** Puts the field of a `.reloc` where it applies, and gives that section offset. */
  private moveField(fixup: Fixup, place: Expression): number {
    const { section } = fixup.fragment;
    const value = this.assembly.evaluator.evaluate(place, fixup);
    const offset = isInteger(value) ? Number(value) : offsetIn(section, value);
    if (offset === undefined || offset < 0 || offset + fixup.width > section.size) {
      throw new LineError("the relocation lies outside the bytes of its section", NONE);
    }
    this.assembly.recorder.fields.offset[fixup.field] = offset - fixup.fragment.offset;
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
    this.assembly.problems.report(new LineError(error.message, fixup.position, hint), fixup);
  }
}

function formOf(expression: Expression, value: Value, dependsOnLabel: boolean): Form {
  if (isInteger(expression)) return Form.Number;
  if (!dependsOnLabel) return Form.Constant;
  return isInteger(value) || value.minus ? Form.Derived : Form.Label;
}
