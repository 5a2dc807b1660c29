import { Form, Part } from "../../../model/program.ts";
import { Op } from "./arithmetic.ts";
import { checkDepth, type Expr } from "./expression.ts";
import type { Sym } from "./scope.ts";

/** How an expression is written. */
export interface Spelling {
  readonly form: Form;
  /** The first name that depends on a label, else the name of the greatest value. */
  readonly symbol: Sym | undefined;
  /** For `Form.Label`, the label or location counter behind it, unless that is the linker's. */
  readonly base: Expr | undefined;
}

const NUMBER: Spelling = { form: Form.Number, symbol: undefined, base: undefined };

const dependsOnLabel = ({ form }: Spelling): boolean => form >= Form.Label;

export class Spellings {
  /** `linkerAddresses` names those of the linker's symbols that follow the layout. */
  constructor(
    private readonly linkerAddresses: ReadonlySet<string>,
    private readonly linkedValue: (symbol: Sym) => number,
  ) {}

  of(expr: Expr, depth = 0): Spelling {
    const { op, left, right, symbol } = expr;
    checkDepth(depth);
    if (op === Op.Named) return { form: Form.Constant, symbol, base: undefined };
    if (op === Op.Here) return { form: Form.Label, symbol: undefined, base: expr };
    if (symbol) return this.ofSymbol(symbol.target, depth);
    if (!left) return NUMBER;

    const first = this.of(left, depth + 1);
    const second = right ? this.of(right, depth + 1) : NUMBER;
    if (!dependsOnLabel(first) && !dependsOnLabel(second)) {
      const form = Math.max(first.form, second.form);
      return { form, symbol: this.greater(first.symbol, second.symbol), base: undefined };
    }
    const [label, other] = dependsOnLabel(first) ? [first, second] : [second, first];
    const isOffset = op === Op.Add || (op === Op.Subtract && label === first);
    const name = label.symbol ?? other.symbol;
    return isOffset && !dependsOnLabel(other)
      ? { form: label.form, symbol: name, base: label.base }
      : { form: Form.Derived, symbol: name, base: undefined };
  }

  ofSymbol(symbol: Sym, depth = 0): Spelling {
    if (symbol.spelling) return symbol.spelling;
    const isLinkerAddress = !symbol.value && this.linkerAddresses.has(symbol.name);
    const { form, base } = symbol.value ? this.of(symbol.value, depth + 1) : NUMBER;
    const own = isLinkerAddress ? Form.Label : Math.max(form, Form.Constant);
    return (symbol.spelling = { form: own, symbol, base });
  }

  /** In `INDEX + Table`, it is the greater name that stands for a place. */
  private greater(a: Sym | undefined, b: Sym | undefined): Sym | undefined {
    return a?.value && b?.value && this.linkedValue(b) > this.linkedValue(a) ? b : (a ?? b);
  }
}

const partOperators = new Map([
  [Op.LowByte, Part.Low],
  [Op.HighByte, Part.High],
  [Op.BankByte, Part.Upper],
  [Op.Bank, Part.Bank],
  // On the 65816 this is the address within its bank.
  [Op.LowWord, Part.Whole],
]);

/** Sources converted from other assemblers take a byte of an address by arithmetic. */
const partIdioms: readonly (readonly [Op, number, Part])[] = [
  [Op.BitAnd, 0xff, Part.Low],
  [Op.Modulo, 0x100, Part.Low],
  [Op.ShiftRight, 8, Part.High],
  [Op.Divide, 0x100, Part.High],
  [Op.ShiftRight, 16, Part.Upper],
];

export interface Split {
  readonly part: Part;
  readonly whole: Expr;
}

/** If the expression takes a part of another: which part, and of what. */
export function splitPart({ op, left, right }: Expr): Split | undefined {
  if (!left) return undefined;
  // ca65 takes a bank's number for two bytes wide, so it is written `<.bank(Label)`.
  if (op === Op.LowByte && left.op === Op.Bank) return splitPart(left);
  const operand = right?.op === Op.Number ? right.folded : undefined;
  const part = right
    ? partIdioms.find((idiom) => idiom[0] === op && idiom[1] === operand)?.[2]
    : partOperators.get(op);
  return part === undefined ? undefined : { part, whole: left };
}
