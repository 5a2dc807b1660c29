import { Role } from "../../../../model/cpu.ts";
import { FORMATTED, HEX_ESCAPED } from "../../syntax/strings.ts";
import { TokenKind } from "../../syntax/token.ts";
import { Kind } from "../../../../model/program.ts";
import { Op } from "../arithmetic.ts";
import type { Assembler } from "../assembler.ts";
import { type Expr, foldedValue, unary } from "../expression.ts";
import { Fault, type Origin } from "../fault.ts";
import { Fit } from "../operand-list.ts";
import { parseBounded, parseExpression } from "../parse-expression.ts";
import type { Directive, Directives } from "./directive.ts";

const MAX_SAVED_MAPS = 16;

const fitOf = ({ dialect }: Assembler): Fit => (dialect.force_range ? Fit.Truncated : Fit.Exact);

function emitString({ input, output, characterMap, workspace }: Assembler): void {
  const { release } = workspace;
  const { origin } = input;
  const text = input.markedString();
  const codes = Buffer.from(text, "latin1");
  let isUnsure = false;
  for (const [index, plain] of codes.entries()) {
    const mapped = characterMap[plain];
    if (mapped === plain) continue;
    const marks = text.charCodeAt(index);
    codes[index] = marks & HEX_ESCAPED ? release.pick("hexEscape", mapped, plain) : mapped;
    isUnsure ||= (marks & FORMATTED) !== 0;
  }
  output.bytes(codes);
  if (!isUnsure || release.name !== "master") return;
  // It decides from memory that it never set.
  workspace.warn("cc65's master branch may leave some of this formatted text unmapped", origin);
}

function emitUnmapped({ input, output }: Assembler): void {
  output.bytes(Buffer.from(input.string(), "latin1"));
}

const bytes =
  (emitText: (assembler: Assembler) => void): Directive =>
  (assembler) => {
    const { input, output } = assembler;
    assembler.emit(Kind.Bytes);
    do {
      if (input.at(TokenKind.String)) {
        assembler.describeLine(Kind.String);
        output.setKind(Kind.String);
        emitText(assembler);
      } else {
        const { origin } = input;
        const expr = parseExpression(assembler);
        const role = expr.op === Op.Number ? undefined : Role.Data;
        output.value(expr, 1, fitOf(assembler), role, origin);
      }
    } while (input.accept(TokenKind.Comma));
  };

function asciiz(assembler: Assembler): void {
  assembler.emit(Kind.String);
  do emitString(assembler);
  while (assembler.input.accept(TokenKind.Comma));
  assembler.output.byte(0);
}

const list =
  (kind: Kind, emit: (assembler: Assembler, expr: Expr, origin: Origin) => void): Directive =>
  (assembler) => {
    const { input } = assembler;
    assembler.emit(kind);
    do {
      const { origin } = input;
      emit(assembler, parseExpression(assembler), origin);
    } while (input.accept(TokenKind.Comma));
  };

const words = (width: number, fit = fitOf): Directive =>
  list(Kind.Words, (assembler, expr, origin) =>
    assembler.output.value(expr, width, fit(assembler), Role.Data, origin),
  );

function emitPart({ output }: Assembler, op: Op, expr: Expr, origin: Origin): void {
  output.value(unary(op, expr), 1, Fit.Exact, Role.Data, origin);
}

const parts = (op: Op): Directive =>
  list(Kind.Bytes, (assembler, expr, origin) => emitPart(assembler, op, expr, origin));

/** Fields are little-endian, so a big-endian word is two of them. */
const dbyt = list(Kind.Words, (assembler, expr, origin) => {
  const value = foldedValue(expr) ?? 0;
  if ((value < 0 || value > 0xffff) && !assembler.dialect.force_range) {
    throw new Fault(`${value} does not fit in 2 bytes`, origin.token);
  }
  emitPart(assembler, Op.HighByte, expr, origin);
  emitPart(assembler, Op.LowByte, expr, origin);
});

export function parseFillValue(assembler: Assembler): number | undefined {
  const isGiven = assembler.input.accept(TokenKind.Comma);
  return isGiven ? parseBounded(assembler, "the fill value", 0, 0xff) : undefined;
}

function res(assembler: Assembler): void {
  assembler.emit(Kind.Fill);
  assembler.output.fill(parseBounded(assembler, "the count", 0, 0xffff), parseFillValue(assembler));
}

function charmap(assembler: Assembler): void {
  const character = parseBounded(assembler, "the character", 0, 0xff);
  assembler.input.expectComma();
  assembler.characterMap[character] = parseBounded(assembler, "the code", 0, 0xff);
}

export const dataDirectives: Directives = {
  ".byte": bytes(emitString),
  ".literal": bytes(emitUnmapped),
  ".asciiz": asciiz,
  ".word": words(2),
  ".addr": words(2, (assembler) =>
    assembler.instructions.name === "65816" ? Fit.Truncated : fitOf(assembler),
  ),
  ".faraddr": words(3),
  ".dword": words(4),
  ".dbyt": dbyt,
  ".lobytes": parts(Op.LowByte),
  ".hibytes": parts(Op.HighByte),
  ".bankbytes": parts(Op.BankByte),
  ".res": res,
  ".charmap": charmap,
  ".pushcharmap": ({ savedCharacterMaps, characterMap }, { token }) => {
    if (savedCharacterMaps.push(characterMap.slice()) <= MAX_SAVED_MAPS) return;
    throw new Fault(`at most ${MAX_SAVED_MAPS} character maps can be pushed`, token);
  },
  ".popcharmap": (assembler, { token }) => {
    const saved = assembler.savedCharacterMaps.pop();
    if (!saved) throw new Fault(".popcharmap has no .pushcharmap", token);
    assembler.characterMap = saved;
  },
};
