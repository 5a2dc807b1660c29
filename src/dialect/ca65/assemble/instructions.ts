import { Role } from "../../../model/cpu.ts";
import { chooseOpcode, type Opcode, type Operation } from "../../../cpu/mos6502/instruction-set.ts";
import type { Shape } from "../../../cpu/mos6502/modes.ts";
import { type Token, TokenKind } from "../syntax/token.ts";
import { Op } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import { addressSizeOf, constantOf } from "./estimate.ts";
import { type Expr, unary } from "./expression.ts";
import { Fault, type Origin, requireMaster } from "./fault.ts";
import type { Input } from "./input.ts";
import { Fit } from "./operand-list.ts";
import { parseExpression } from "./parse-expression.ts";
import { AddressSize } from "./scope.ts";

interface Written {
  readonly shape: Shape;
  readonly expr?: Expr;
  readonly origin?: Origin;
}

const RTL = 0x6b;
const ACCUMULATOR_FLAG = 0x20;
const INDEX_FLAG = 0x10;

const indexedShapes: Readonly<Record<string, Shape>> = { x: "e,x", y: "e,y", s: "e,s" };

function register(input: Input, allowed: string): string {
  if (input.at(TokenKind.Register) && allowed.includes(input.token.text)) {
    return input.advance().text;
  }
  throw input.expected([...allowed].map((name) => `"${name}"`).join(" or "));
}

/** Reads what follows the expression of an operand that starts with `open`. */
function parseIndirection({ input, dialect }: Assembler, open: Token): Shape {
  const isBracket = open.kind === TokenKind.OpenBracket;
  const isLong = isBracket && !dialect.bracket_as_indirect;
  const inner = !isLong && input.accept(TokenKind.Comma) ? register(input, "xs") : undefined;
  if (isBracket) input.expect(TokenKind.CloseBracket, '"]"');
  else input.expect(TokenKind.CloseParen, '")"');
  if (inner === "x") return "(e,x)";
  if (inner === undefined && !input.at(TokenKind.Comma)) return isLong ? "[e]" : "(e)";
  input.expectComma();
  register(input, "y");
  return inner ? "(e,s),y" : isLong ? "[e],y" : "(e),y";
}

function parseOperand(assembler: Assembler): Written {
  const { input, dialect } = assembler;
  const first = input.token;
  if (first.endsLine) return { shape: "" };
  if (first.kind === TokenKind.Register && first.text === "a") {
    input.advance();
    return { shape: "a" };
  }
  const isImmediate = first.kind === TokenKind.Hash;
  const isIndirect =
    first.kind === TokenKind.OpenBracket ||
    (first.kind === TokenKind.OpenParen && !dialect.bracket_as_indirect);
  if (isImmediate || isIndirect) input.advance();

  const { expr, origin } = parsePlaced(assembler);
  let shape: Shape = "e";
  if (isImmediate) shape = "#e";
  else if (isIndirect) shape = parseIndirection(assembler, first);
  else if (input.accept(TokenKind.Comma)) shape = indexedShapes[register(input, "xys")];
  return { shape, expr, origin };
}

function parsePlaced(assembler: Assembler): { expr: Expr; origin: Origin } {
  const { origin } = assembler.input;
  return { expr: parseExpression(assembler), origin };
}

/** An address stands for its bank, and `#` marks a bank's number. */
function parseBank(assembler: Assembler): { expr: Expr; origin: Origin } {
  const isNumber = assembler.input.accept(TokenKind.Hash);
  const { expr, origin } = parsePlaced(assembler);
  return { expr: isNumber ? expr : unary(Op.BankByte, expr), origin };
}

/**
 * Assembles an instruction whose operands are bare expressions; false for any other. In those with
 * two operands, ca65 lets `*` count the bytes that it has already emitted.
 */
function assembleFixedForm(assembler: Assembler, { mode, code, width, role }: Opcode): boolean {
  const { input, output } = assembler;
  if (role === Role.Relative) {
    const { expr, origin } = parsePlaced(assembler);
    output.byte(code);
    output.value(expr, width, Fit.Relative, role, origin);
  } else if (mode === "blk") {
    output.byte(code);
    const source = parseBank(assembler);
    input.expectComma();
    for (const { expr, origin } of [parseBank(assembler), source]) {
      output.value(expr, 1, Fit.Exact, role, origin);
    }
  } else if (mode === "zpr") {
    output.byte(code);
    const tested = parsePlaced(assembler);
    output.value(tested.expr, 1, Fit.Exact, role, tested.origin);
    input.expectComma();
    const target = parsePlaced(assembler);
    output.value(target.expr, 1, Fit.Relative, Role.Relative, target.origin);
  } else return false;
  return true;
}

/** With `.smart`, `rep` and `sep` set the width of later immediates. */
function trackRegisterWidths(assembler: Assembler, { mnemonic }: Opcode, expr: Expr): void {
  if (mnemonic !== "rep" && mnemonic !== "sep") return;
  const flags = Math.max(0, Number(constantOf(expr, assembler.symbols) ?? 0));
  const width = mnemonic === "rep" ? 2 : 1;
  if (flags & ACCUMULATOR_FLAG) assembler.registerWidths.accumulator = width;
  if (flags & INDEX_FLAG) assembler.registerWidths.index = width;
}

function fitOf({ dialect, instructions }: Assembler, { shape, mode }: Opcode): Fit {
  if (shape === "#e") return dialect.force_range ? Fit.Truncated : Fit.Exact;
  const { name } = instructions;
  if (mode === "iab" && name.startsWith("6502")) return Fit.Vector;
  if (name !== "65816") return Fit.Exact;
  if (mode === "iax") return dialect.release.isMaster() ? Fit.Near : Fit.Exact;
  return mode === "abs" || mode === "abx" || mode === "aby" ? Fit.Near : Fit.Exact;
}

/** Refuses a spelling that only the other release takes. */
function checkSpelling({ dialect }: Assembler, opcode: Opcode, token: Token): void {
  const { mnemonic, mode, isNew } = opcode;
  if (isNew) requireMaster(dialect.release, `this form of "${token.text}"`, token);
  const isLong = mode === "far" && (mnemonic === "jmp" || mnemonic === "jsr");
  if (!isLong || dialect.long_jsr_jmp_rts || !dialect.release.isMaster()) return;
  const hint = "Write jml or jsl, or turn on the feature long_jsr_jmp_rts.";
  throw new Fault(`"${token.text}" takes no far address in cc65's master branch`, token, hint);
}

/** With `.smart`, `rts` in a far procedure stands for `rtl`. */
function returnsFar({ isSmart, symbols, dialect }: Assembler): boolean {
  if (!isSmart || symbols.scope.addressSize !== AddressSize.Far) return false;
  return dialect.long_jsr_jmp_rts || !dialect.release.isMaster("farReturn");
}

function refusal(mnemonic: Token, shape: Shape, hasShape: boolean): Fault {
  const name = `"${mnemonic.text}"`;
  if (hasShape) return new Fault(`this address is too wide for ${name} as it is written`, mnemonic);
  if (shape === "") return new Fault(`${name} needs an operand`, mnemonic);
  const form = shape.replace("e", "value");
  return new Fault(`${name} takes no operand of the form "${form}" on this CPU`, mnemonic);
}

/** Assembles the instruction at the current token. Its size is chosen now, and never revised. */
export function assembleInstruction(assembler: Assembler, operation: Operation): void {
  const { input, output } = assembler;
  const mnemonic = input.advance();
  const direct = operation.get("e");
  if (direct && assembleFixedForm(assembler, direct[0])) return;

  const override = input.at(TokenKind.SizeOverride) ? input.advance().value : 0;
  const { shape, expr, origin } = parseOperand(assembler);
  const candidates = operation.get(shape);
  const size =
    expr && candidates?.[0].sized ? addressSizeOf(expr, assembler.symbols) : AddressSize.Unknown;
  const opcode = candidates && chooseOpcode(candidates, size, override);
  if (!opcode) throw refusal(mnemonic, shape, candidates !== undefined);
  checkSpelling(assembler, opcode, mnemonic);

  output.byte(opcode.mnemonic === "rts" && returnsFar(assembler) ? RTL : opcode.code);
  if (!expr || !origin) return;
  const width = opcode.register ? assembler.registerWidth(opcode.register) : opcode.width;
  output.value(expr, width, fitOf(assembler, opcode), opcode.role, origin);
  if (assembler.isSmart) trackRegisterWidths(assembler, opcode, expr);
}
