import { withoutMarks } from "../syntax/strings.ts";
import { type Token, TokenKind } from "../syntax/token.ts";
import { Op } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import { capabilities, cpuNumber, hasCapabilities } from "./cpus.ts";
import { constantOf } from "./estimate.ts";
import { binary, type Expr, namedNumber, unary } from "./expression.ts";
import { Fault } from "./fault.ts";
import { lookUp } from "./names.ts";
import { parseBounded, parseExpression } from "./parse-expression.ts";

type Reader = (assembler: Assembler) => Expr | number | boolean;

/** What release 2.19 gives: it calls itself 2.18, and multiplies the minor number by 16. */
const VERSION = 0x320;
const MASTER_VERSION = 0x213;

/** Two builds of one source must be equal, or no rewrite could be proven. */
function time({ workspace, input }: Assembler): number {
  const epoch = process.env.SOURCE_DATE_EPOCH ?? "";
  if (/^\d{1,10}$/.test(epoch)) return Number(epoch);
  const origin = { token: input.previous, line: input.line };
  workspace.warn(".time is taken as 0, since SOURCE_DATE_EPOCH is not set", origin);
  return 0;
}

const variables: Readonly<Record<string, Reader | undefined>> = {
  ".asize": (assembler) => 8 * assembler.registerWidth("accumulator"),
  ".isize": (assembler) => 8 * assembler.registerWidth("index"),
  ".cpu": ({ instructions, dialect }) => cpuNumber(instructions.name, dialect.release),
  ".time": time,
  ".version": ({ dialect }) => dialect.release.pick("version", VERSION, MASTER_VERSION),
};

export function isConstant(assembler: Assembler): boolean {
  return constantOf(parseExpression(assembler), assembler.symbols) !== undefined;
}

export const isDefined = (assembler: Assembler): boolean =>
  lookUp(assembler).symbol?.value !== undefined;

export const isReferenced = (assembler: Assembler): boolean =>
  lookUp(assembler).symbol?.isReferenced === true;

function isSameKind(a: Token, b: Token): boolean {
  const textIsKind = a.kind >= TokenKind.Register && a.kind <= TokenKind.TokenFunction;
  return a.kind === b.kind && (!textIsKind || a.text === b.text);
}

function isIdentical(a: Token, b: Token): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === TokenKind.Number || a.kind === TokenKind.Character) return a.value === b.value;
  if (a.kind === TokenKind.String) return withoutMarks(a.text) === withoutMarks(b.text);
  return a.kind > TokenKind.TokenFunction || a.text === b.text;
}

const matching =
  (matches: (a: Token, b: Token) => boolean): Reader =>
  ({ input }) => {
    const first = input.list(TokenKind.Comma);
    input.expectComma();
    const second = input.list(TokenKind.CloseParen);
    return first.length === second.length && first.every((token, i) => matches(token, second[i]));
  };

const ofOne =
  (op: Op): Reader =>
  (assembler) =>
    unary(op, parseExpression(assembler));

const ofTwo =
  (op: Op): Reader =>
  (assembler) => {
    const left = parseExpression(assembler);
    assembler.input.expectComma();
    return binary(op, left, parseExpression(assembler));
  };

function sizeOf(assembler: Assembler): number {
  const { token } = assembler.input;
  const { symbol, scope } = lookUp(assembler);
  const size = (scope ?? symbol)?.byteSize;
  if (size === undefined) throw new Fault("the size of this is not known here", token);
  return size;
}

function declaredAddressSize(assembler: Assembler): number {
  const { token } = assembler.input;
  const { symbol } = lookUp(assembler);
  if (!symbol) throw new Fault("this symbol is not known here", token);
  return symbol.addressSize;
}

function characterAt(assembler: Assembler): number {
  const text = assembler.input.string();
  assembler.input.expectComma();
  const index = parseBounded(assembler, "the index", 0, text.length - 1);
  return assembler.characterMap[text.charCodeAt(index)];
}

function isMnemonic(assembler: Assembler): boolean {
  const { input, macros, dialect } = assembler;
  const { text } = input.expect(TokenKind.Name, "a name");
  if (macros.has(text) || !assembler.findOperation(text)) return false;
  // 2.19 overlooks the first entry of its table.
  return text.toLowerCase() !== "adc" || dialect.release.isMaster("mnemonics");
}

function isCapable({ input, instructions }: Assembler): boolean {
  do input.choice(capabilities);
  while (input.accept(TokenKind.Comma));
  return hasCapabilities(instructions.name);
}

const functions: Readonly<Record<string, Reader | undefined>> = {
  ".addrsize": declaredAddressSize,
  ".bank": ofOne(Op.Bank),
  ".bankbyte": ofOne(Op.BankByte),
  ".blank": ({ input }) => input.list(TokenKind.CloseParen).length === 0,
  ".capability": isCapable,
  ".const": isConstant,
  ".defined": isDefined,
  ".definedmacro": ({ input, macros }) => macros.has(input.expect(TokenKind.Name, "a name").text),
  ".hibyte": ofOne(Op.HighByte),
  ".hiword": ofOne(Op.HighWord),
  ".ismnemonic": isMnemonic,
  ".lobyte": ofOne(Op.LowByte),
  ".loword": ofOne(Op.LowWord),
  ".match": matching(isSameKind),
  ".max": ofTwo(Op.Max),
  ".min": ofTwo(Op.Min),
  ".referenced": isReferenced,
  ".sizeof": sizeOf,
  ".strat": characterAt,
  ".strlen": ({ input }) => input.string().length,
  ".tcount": ({ input }) => input.list(TokenKind.CloseParen).length,
  ".xmatch": matching(isIdentical),
};

/** Reads the pseudo variable or the call of a pseudo function at the current token. */
export function parseFunction(assembler: Assembler): Expr {
  const { input } = assembler;
  const token = input.advance();
  const takesArguments = functions[token.text] !== undefined;
  const read = functions[token.text] ?? variables[token.text];
  if (!read) throw new Fault(`${token.text} has a value only in a macro`, token);
  if (takesArguments) input.expect(TokenKind.OpenParen, '"("');
  const result = read(assembler);
  if (takesArguments) input.expect(TokenKind.CloseParen, '")"');
  return typeof result === "object" ? result : namedNumber(Number(result));
}
