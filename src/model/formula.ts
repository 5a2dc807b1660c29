/** Whole-number arithmetic, as every assembler has it. */
const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? 0n : a / b),
  "%": (a, b) => (b === 0n ? 0n : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << (b & 63n),
  ">>": (a, b) => a >> (b & 63n),
} satisfies Record<string, (a: bigint, b: bigint) => bigint>;

export type Operator = keyof typeof OPERATORS;

export function isOperator(text: string): text is Operator {
  return Object.hasOwn(OPERATORS, text);
}

/** An assembler states no formula of more terms, so that equates of equates cannot multiply them. */
export const MOST_TERMS = 64;

/** A value as a function of addresses. Whatever does not depend on one is folded into a number. */
export type Formula<Leaf> =
  | number
  | { readonly leaf: Leaf }
  | { readonly operator: Operator; readonly left: Formula<Leaf>; readonly right: Formula<Leaf> };

export function combine<Leaf>(
  operator: Operator,
  left: Formula<Leaf>,
  right: Formula<Leaf>,
): Formula<Leaf> {
  return typeof left === "number" && typeof right === "number"
    ? Number(OPERATORS[operator](BigInt(left), BigInt(right)))
    : { operator, left, right };
}

export function evaluate<Leaf>(formula: Formula<Leaf>, addressOf: (leaf: Leaf) => number): number {
  if (typeof formula === "object" && "leaf" in formula) return addressOf(formula.leaf);
  const visit = (node: Formula<Leaf>): bigint => {
    if (typeof node === "number") return BigInt(node);
    if ("leaf" in node) return BigInt(addressOf(node.leaf) || 0);
    return OPERATORS[node.operator](visit(node.left), visit(node.right));
  };
  return Number(BigInt.asIntN(53, visit(formula)));
}

/** The same arithmetic over other leaves. Undefined where `replace` has none for some leaf. */
export function mapLeaves<From, To>(
  formula: Formula<From>,
  replace: (leaf: From) => Formula<To> | undefined,
): Formula<To> | undefined {
  if (typeof formula === "number") return formula;
  if ("leaf" in formula) return replace(formula.leaf);
  const left = mapLeaves(formula.left, replace);
  const right = left === undefined ? undefined : mapLeaves(formula.right, replace);
  if (left === undefined || right === undefined) return undefined;
  return { operator: formula.operator, left, right };
}

/** Both formulas as one over pairs of leaves. Undefined where they differ in a number or an operator. */
export function zipLeaves<Leaf>(
  a: Formula<Leaf>,
  b: Formula<Leaf>,
): Formula<readonly [Leaf, Leaf]> | undefined {
  if (typeof a === "number" || typeof b === "number") return a === b ? Number(a) : undefined;
  if ("leaf" in a || "leaf" in b)
    return "leaf" in a && "leaf" in b ? { leaf: [a.leaf, b.leaf] } : undefined;
  const [left, right] = [zipLeaves(a.left, b.left), zipLeaves(a.right, b.right)];
  if (a.operator !== b.operator || left === undefined || right === undefined) return undefined;
  return { operator: a.operator, left, right };
}
