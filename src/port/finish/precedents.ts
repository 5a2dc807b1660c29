import { replaceText, type TextEdit } from "../../engine/edit.ts";
import { AddressSpace } from "../../model/address-space.ts";
import { Role } from "../../model/cpu.ts";
import { Labels } from "../../model/labels.ts";
import { fileOf, lineText, statementAt } from "../../model/lookup.ts";
import { Form, Kind, NONE, Part, type Program, SymbolKind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { slice } from "../lines.ts";
import { operandOf } from "../wording/operands.ts";

/** In bytes: a use so near is likely in the same routine, where scratch memory has one meaning. */
const NEAR = 96;
/** Further into a buffer, its name tells little. */
const WIDEST_VARIABLE = 0x100;
/** Smaller numbers are counts and flags, also where the image begins at 0. */
export const SMALLEST_POINTER = 0x100;

/** One way in which a value has been written. */
interface Precedent {
  readonly symbol: number;
  readonly text: string;
  /** Where, or NONE for a line of the parent. */
  readonly offset: number;
}

/** How a tree and its parent write addresses outside the image, and the constants that go with an instruction. */
export class Precedents {
  private readonly names: Labels;
  private readonly space: AddressSpace;
  private readonly addresses = new Map<number, Precedent[]>();
  /** By the bytes of an instruction and a neighbour. Undefined stands for a plain number. */
  private readonly constants = new Map<string, (Precedent | undefined)[]>();

  constructor(
    private readonly program: Program,
    parent: Program,
  ) {
    this.space = new AddressSpace(program.regions);
    const names = (this.names = new Labels(program));
    for (const source of [program, parent]) {
      const { fields, symbols } = source;
      for (let field = 0; field < fields.count; field++) {
        const isConstant =
          source === parent &&
          fields.role[field] === Role.Immediate &&
          fields.part[field] === Part.Whole;
        if (!isConstant && !isAddress(source, field)) continue;
        const own = symbols[fields.symbol[field]] as (typeof symbols)[number] | undefined;
        const symbol =
          source === program
            ? fields.symbol[field]
            : own && !own.local
              ? names.named(own.name)
              : NONE;
        const isNamed =
          own?.offset === NONE && symbol !== NONE && fields.form[field] !== Form.Derived;
        const change = isNamed ? program.symbols[symbol].value - own.value : 0;
        const offset = source === program ? fields.offset[field] : NONE;
        const precedent = isNamed ? { symbol, text: textOf(source, field), offset } : undefined;
        if (isConstant)
          for (const key of contextsOf(source, field))
            append(this.constants, key, change === 0 ? precedent : undefined);
        else if (precedent) append(this.addresses, fields.value[field] + change, precedent);
      }
    }
  }

  /** Writes a number as other lines write it, where they agree or one is near. */
  editFor(field: number): TextEdit | undefined {
    const { program } = this;
    const { fields, symbols, scoping, lines, syntax } = program;
    const operand = operandOf(program, field);
    if (operand?.value === undefined) return undefined;
    const line = fields.line[field];
    const isConstant = fields.role[field] === Role.Immediate && fields.part[field] === Part.Whole;
    const model = fields.spanIsWhole[field]
      ? this.labelFor(field)
      : isConstant
        ? this.constantFor(field)
        : isAddress(program, field)
          ? this.addressFor(field, operand.value)
          : undefined;
    const spelling = model && scoping.spell(model.symbol, line);
    if (!model || spelling === undefined) return undefined;

    const holdsHere = model.text.split(/[^\w:.@]+/).includes(spelling);
    const text = holdsHere
      ? model.text
      : syntax.offset(spelling, operand.value - symbols[model.symbol].value);
    return replaceText(
      fileOf(program, line),
      lines.start[line] + operand.start,
      lines.start[line] + operand.end,
      text,
    );
  }

  private addressFor(field: number, value: number): Precedent | undefined {
    const { fields, scoping } = this.program;
    const uses = this.addresses.get(value) ?? this.within(value);
    const counts = new Map<number, number>();
    for (const { symbol } of uses) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    for (const symbol of counts.keys())
      if (scoping.spell(symbol, fields.line[field]) === undefined) counts.delete(symbol);
    const visible = uses.filter(({ symbol }) => counts.has(symbol));
    const distance = ({ offset }: Precedent): number =>
      offset === NONE ? Infinity : Math.abs(offset - fields.offset[field]);
    const near = visible
      .filter((each) => distance(each) <= NEAR)
      .sort((a, b) => distance(a) - distance(b));
    return (
      near.at(0) ??
      visible.find(({ symbol }) => 3 * (counts.get(symbol) ?? 0) >= 2 * visible.length)
    );
  }

  /** A byte that nothing names lies in a variable that reserves it, or that is used on both sides of it. */
  private within(value: number): Precedent[] {
    const { symbols, lines, syntax } = this.program;
    const variable = symbols.findIndex(({ kind, offset, line, value: start }) => {
      if (
        kind !== SymbolKind.Label ||
        offset !== NONE ||
        start > value ||
        start + WIDEST_VARIABLE <= value
      )
        return false;
      const row = lines.kind[line] === Kind.Empty ? line + 1 : line;
      const text = lines.kind[row] === Kind.Fill ? lineText(this.program, row) : "";
      const [count] = syntax.splitLine(text).operands;
      return start + (count ? (syntax.numberValue(slice(text, count)) ?? 0) : 0) > value;
    });
    const usesAt = (side: number): number[] =>
      [1, 2, 3]
        .flatMap((by) => this.addresses.get(value + side * by) ?? [])
        .map(({ symbol }) => symbol);
    const symbol =
      variable === NONE ? usesAt(-1).find((each) => usesAt(1).includes(each)) : variable;
    return symbol === undefined ? [] : [{ symbol, text: "", offset: NONE }];
  }

  /** An argument of which a macro takes both halves is an address. */
  private labelFor(field: number): Precedent | undefined {
    const { fields, symbols } = this.program;
    const target = this.space.offsetOf(fields.value[field], fields.offset[field]);
    const symbol =
      target === NONE || fields.value[field] < SMALLEST_POINTER
        ? undefined
        : this.names.at(target).at(0);
    return symbol === undefined ? undefined : { symbol, text: symbols[symbol].name, offset: NONE };
  }

  /** A value alone could be any constant. With the instruction beside it, as in a test of a button, it is one. */
  private constantFor(field: number): Precedent | undefined {
    const all = contextsOf(this.program, field).flatMap((key) => this.constants.get(key) ?? []);
    return all.every((each) => each?.text === all[0]?.text) ? all.at(0) : undefined;
  }
}

function isAddress({ fields: { role, part } }: Program, field: number): boolean {
  return (role[field] === Role.Memory || role[field] === Role.Jump) && part[field] === Part.Whole;
}

/** Empty where no text of the line has just the field's value. */
function textOf(program: Program, field: number): string {
  const { value, line } = program.fields;
  const operand = operandOf(program, field);
  return operand?.value === value[field] ? slice(lineText(program, line[field]), operand) : "";
}

/** The bytes of a field's instruction with those of each neighbour that uses an address. */
function contextsOf(program: Program, field: number): string[] {
  const { statements, fields, image } = program;
  const own = statementAt(program, fields.offset[field]);
  return [-1, 1].flatMap((side) => {
    const isBeside =
      fields.role[field + side] === Role.Memory &&
      statementAt(program, fields.offset[field + side]) === own + side;
    const [first, last] = [Math.min(own, own + side), Math.max(own, own + side)];
    return isBeside
      ? image
          .subarray(statements.offset[first], statements.offset[last] + statements.size[last])
          .join()
      : [];
  });
}
