import { TokenKind } from "../../syntax/token.ts";
import { Kind } from "../../../../model/program.ts";
import { Op } from "../arithmetic.ts";
import type { Assembler } from "../assembler.ts";
import { binary, number } from "../expression.ts";
import { Fault, type Origin } from "../fault.ts";
import { callMacro } from "../macro.ts";
import { lookUp } from "../names.ts";
import { parseBounded, parseExpression } from "../parse-expression.ts";
import { AddressSize } from "../scope.ts";
import type { Directive, Directives } from "./directive.ts";

const MAX_MEMBER_SIZE = 0xffffff;

const memberSizes: Readonly<Record<string, number | undefined>> = {
  ".byte": 1,
  ".res": 1,
  ".word": 2,
  ".dbyt": 2,
  ".addr": 2,
  ".faraddr": 3,
  ".dword": 4,
};

/** Opens a scope if a name follows, and gives whether one did. */
function openNamed(
  { input, symbols }: Assembler,
  kind: "struct" | "enum",
  origin: Origin,
): boolean {
  if (!input.at(TokenKind.Name)) return false;
  symbols.open(kind, input.advance().text, AddressSize.Absolute, origin);
  return true;
}

/** Reads the lines of a block up to its end. Conditionals and macros may stand among its members. */
function readMembers(assembler: Assembler, { token }: Origin, readMember: () => void): void {
  const { input } = assembler;
  const end = `.end${token.text.slice(1)}`;
  while (assembler.nextStatement()) {
    if (input.token.endsLine) continue;
    assembler.describeLine(Kind.Directive);
    if (input.atDirective(end)) return void input.advance();
    const macro = input.at(TokenKind.Name) ? assembler.macros.get(input.token.text) : undefined;
    if (macro) callMacro(assembler, macro);
    else if (input.at(TokenKind.Conditional)) assembler.conditionals.run();
    else readMember();
  }
  throw new Fault(`this has no ${end}`, token);
}

function parseTagSize(assembler: Assembler): number {
  const { token } = assembler.input;
  const { scope } = lookUp(assembler);
  if (scope?.kind === "struct" && scope.byteSize !== undefined) return scope.byteSize;
  throw new Fault("this is no struct or union that is complete here", token);
}

function parseCount(assembler: Assembler, size: number): number {
  return parseBounded(assembler, "the count", 1, Math.floor(MAX_MEMBER_SIZE / Math.max(1, size)));
}

/** Reads a member's type and count, and gives its size. */
function parseStorage(assembler: Assembler, offset: number): number {
  const { input } = assembler;
  const { origin } = input;
  const type = input.at(TokenKind.Directive) ? input.token.text : "";
  if (![".struct", ".union", ".tag"].includes(type) && memberSizes[type] === undefined) {
    throw input.expected("a directive that reserves storage");
  }
  input.advance();
  if (type === ".struct" || type === ".union") return readStructure(assembler, origin, offset);
  const size = memberSizes[type] ?? parseTagSize(assembler);
  return input.token.endsLine && type !== ".res" ? size : size * parseCount(assembler, size);
}

/** Gives the size of a struct or union. The members of an anonymous one count on from `start`. */
function readStructure(assembler: Assembler, keyword: Origin, start: number): number {
  const { input, symbols } = assembler;
  const isUnion = keyword.token.text === ".union";
  const isNamed = openNamed(assembler, "struct", keyword);
  let offset = isNamed ? 0 : start;
  let size = 0;
  input.enter();
  readMembers(assembler, keyword, () => {
    const { origin } = input;
    const name = input.at(TokenKind.Name) ? input.advance().text : undefined;
    const member = name === undefined ? undefined : symbols.mention(name, symbols.scope, origin);
    if (member) assembler.define(member, number(offset), "equate", origin);

    let memberSize = 0;
    if (input.atDirective(".org")) {
      input.advance();
      offset = parseBounded(assembler, "the address", 0, MAX_MEMBER_SIZE);
    } else memberSize = parseStorage(assembler, offset);
    if (member) member.byteSize = memberSize;
    if (!isUnion) offset += memberSize;
    size = isUnion ? Math.max(size, memberSize) : size + memberSize;
  });
  input.leave();
  if (isNamed) symbols.close(size);
  return size;
}

const enumeration: Directive = (assembler, keyword) => {
  const { input, symbols } = assembler;
  const isNamed = openNamed(assembler, "enum", keyword);
  let base = number(0);
  let distance = 0;
  readMembers(assembler, keyword, () => {
    const { origin } = input;
    const { text } = input.expect(TokenKind.Name, "a name");
    const member = symbols.mention(text, symbols.scope, origin);
    if (input.accept(TokenKind.Equal)) {
      base = parseExpression(assembler);
      distance = 0;
    }
    const value = distance === 0 ? base : binary(Op.Add, base, number(distance));
    assembler.define(member, value, "equate", origin);
    distance++;
  });
  if (isNamed) symbols.close(undefined);
};

function tag(assembler: Assembler): void {
  assembler.emit(Kind.Fill);
  const size = parseTagSize(assembler);
  const count = assembler.input.accept(TokenKind.Comma) ? parseCount(assembler, size) : 1;
  assembler.output.fill(size * count, undefined);
}

const structure: Directive = (assembler, keyword) => void readStructure(assembler, keyword, 0);

export const typeDirectives: Directives = {
  ".struct": structure,
  ".union": structure,
  ".enum": enumeration,
  ".tag": tag,
};
