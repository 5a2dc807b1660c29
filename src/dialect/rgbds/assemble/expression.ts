import { MOST_TERMS } from "../../../model/formula.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import { Fault } from "./fault.ts";
import {
  type BinaryOperator,
  binaryOperators,
  type UnaryOperator,
  unaryOperators,
} from "./operators.ts";
import type { Section } from "./section.ts";
import type { Sym } from "./symbol.ts";

interface Common {
  /** Its value, where the assembler can tell. */
  readonly known: number | undefined;
  readonly terms: number;
}

/** A label, a name that is not defined yet, or a constant that was worked out from labels. */
export interface Reference extends Common {
  readonly op: "symbol";
  readonly symbol: Sym;
  /** What a constant stood for at the time. */
  readonly meaning: Expr | undefined;
}

/** The location counter, or the start of a fragment literal. */
export interface Place extends Common {
  readonly op: "place";
  readonly section: Section;
  readonly offset: number;
}

/** Something that the link decides of a section, or of a type of sections. */
export interface Measure extends Common {
  readonly op: "measure";
  readonly what: "bank" | "sizeof" | "startof";
  readonly name: string;
  readonly isType: boolean;
}

interface Bank extends Common {
  readonly op: "bank";
  readonly of: Reference | Place;
}

interface Unary extends Common {
  readonly op: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expr;
}

interface Binary extends Common {
  readonly op: "binary";
  readonly operator: BinaryOperator;
  readonly left: Numeric;
  readonly right: Numeric;
}

/** A value that depends on the layout is kept as a tree even where it is known, to tell what it follows. */
export type Expr = Reference | Place | Measure | Bank | Unary | Binary;
export type Numeric = number | Expr;
export type Value = Numeric | string;

export const knownValue = (value: Numeric): number | undefined =>
  typeof value === "number" ? value : value.known;

const termsOf = (value: Numeric): number => (typeof value === "number" ? 1 : value.terms);

const addressIn = ({ address }: Section, offset: number): number | undefined =>
  address === NONE ? undefined : address + offset;

export function place(section: Section, offset: number): Place {
  return { op: "place", known: addressIn(section, offset), terms: 1, section, offset };
}

export function reference(symbol: Sym): Reference {
  const { section, value } = symbol;
  const meaning = typeof value === "number" ? undefined : value;
  const known = section ? addressIn(section, value as number) : meaning?.known;
  const last = symbol.reference;
  if (last && last.known === known && last.meaning === meaning) return last;
  const terms = 1 + (meaning?.terms ?? 0);
  return (symbol.reference = { op: "symbol", known, terms, symbol, meaning });
}

/** What a constant keeps of its expression. A counter that grows in a loop is only a number. */
export function kept(value: Numeric, known: number): Numeric {
  return termsOf(value) > MOST_TERMS ? known : value;
}

/** The section and offset of a label or the location counter. */
export function placeOf(value: Numeric): Pick<Place, "section" | "offset"> | undefined {
  if (typeof value === "number") return undefined;
  if (value.op === "place") return value;
  const section = value.op === "symbol" ? value.symbol.section : undefined;
  return section && { section, offset: (value as Reference).symbol.value as number };
}

export function bankOf(of: Reference | Place, section: Section | undefined): Expr {
  const bank = section?.bank ?? NONE;
  return { op: "bank", known: bank === NONE ? undefined : bank, terms: 2, of };
}

/** The low bits of an address in a floating section, as far as its alignment tells them. */
function alignedBits(value: Numeric, mask: number): number | undefined {
  const at = placeOf(value);
  if (!at || mask >>> at.section.alignBits !== 0) return undefined;
  return (at.section.alignOffset + at.offset) & mask;
}

function checked(terms: number): number {
  if (terms > 2 * limits.equateDepth) throw new Fault("this expression has too many terms");
  return terms;
}

export function unary(operator: UnaryOperator, operand: Numeric): Numeric {
  const apply = unaryOperators[operator];
  if (typeof operand === "number") return apply(operand);
  let known = operand.known === undefined ? undefined : apply(operand.known);
  if (operator === "low") known ??= alignedBits(operand, 0xff);
  const bits = operator === "!" ? (placeOf(operand)?.section.alignBits ?? 0) : 0;
  if (bits > 0 && alignedBits(operand, (1 << bits) - 1)) known = 0;
  return { op: "unary", known, terms: checked(operand.terms + 1), operator, operand };
}

/** The result where one operand at least is unknown, and does not matter. */
function despiteUnknown(
  { text }: BinaryOperator,
  left: Numeric,
  right: Numeric,
): number | undefined {
  const constant = knownValue(left) ?? knownValue(right);
  if (text === "-") {
    const [a, b] = [placeOf(left), placeOf(right)];
    return a && a.section === b?.section ? a.offset - b.offset : undefined;
  }
  if (constant === undefined) return undefined;
  if (text === "||") return constant === 0 ? undefined : 1;
  if (constant === 0 && (text === "&&" || text === "&")) return 0;
  if (text !== "&") return undefined;
  return alignedBits(knownValue(left) === undefined ? left : right, constant);
}

export function binary(operator: BinaryOperator, left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number") return operator.apply(left, right);
  const a = knownValue(left);
  const b = knownValue(right);
  const known =
    a === undefined || b === undefined
      ? despiteUnknown(operator, left, right)
      : operator.apply(a, b);
  const terms = checked(termsOf(left) + termsOf(right) + 1);
  return { op: "binary", known, terms, operator, left, right };
}

export const plus = (left: Numeric, right: Numeric): Numeric =>
  binary(binaryOperators["+"], left, right);

/** The first name or place that keeps an expression from being known. */
export function culprit(value: Numeric): Expr | undefined {
  if (typeof value === "number" || value.known !== undefined) return undefined;
  if (value.op === "binary") return culprit(value.left) ?? culprit(value.right);
  if (value.op === "unary") return culprit(value.operand);
  return value.op === "bank" ? value.of : value;
}

/** Throws Fault for a value that only the link can tell. */
export function constantOf(value: Numeric): number {
  const known = knownValue(value);
  if (known !== undefined) return known;
  const cause = culprit(value);
  if (cause?.op === "symbol" && cause.symbol.kind === "wanted")
    throw new Fault(`"${cause.symbol.name}" is not defined above, and a constant is needed here`);
  const name = cause?.op === "symbol" ? `"${cause.symbol.name}"` : "this value";
  throw new Fault(`a constant is needed here, and only the link decides ${name}`);
}
