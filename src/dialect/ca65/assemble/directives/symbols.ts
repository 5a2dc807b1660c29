import { LAST_ROUTINE_TYPE, routineTypes } from "../../link/config.ts";
import { TokenKind } from "../../syntax/token.ts";
import type { Assembler } from "../assembler.ts";
import { Fault, type Origin } from "../fault.ts";
import { mentionSymbol } from "../names.ts";
import { parseBounded, parseExpression } from "../parse-expression.ts";
import { AddressSize, type Sym } from "../scope.ts";
import { type Directive, type Directives, parseAddressSize } from "./directive.ts";

const DEFAULT_PRIORITY = 7;
const MAX_PRIORITY = 32;

type Declare = (assembler: Assembler, symbol: Sym, size: AddressSize, origin: Origin) => void;

function parseOwnName({ input, symbols }: Assembler): Sym {
  const { origin } = input;
  return symbols.mention(input.expect(TokenKind.Name, "a name").text, symbols.scope, origin);
}

const declaring =
  (declare: Declare, defaultSize = AddressSize.Unknown): Directive =>
  (assembler) => {
    const { input } = assembler;
    do {
      const { origin } = input;
      const symbol = parseOwnName(assembler);
      declare(assembler, symbol, parseAddressSize(assembler) || defaultSize, origin);
    } while (input.accept(TokenKind.Comma));
  };

/** Without a size, a name from outside has that of the current segment. */
const declareExternal: Declare = ({ output }, symbol, size, { token }) => {
  const addressSize = size || output.section.addressSize;
  if (symbol.addressSize && symbol.addressSize !== addressSize && (symbol.isImport || size)) {
    throw new Fault(`"${symbol.name}" was declared with another address size`, token);
  }
  symbol.addressSize ||= addressSize;
};

const declareImport: Declare = (assembler, symbol, size, origin) => {
  if (symbol.value || symbol.isExport) {
    const state = symbol.value ? "defined" : "exported";
    throw new Fault(`"${symbol.name}" is ${state} here, so it cannot be imported`, origin.token);
  }
  declareExternal(assembler, symbol, size, origin);
  symbol.isImport = true;
};

const declareForcedImport: Declare = (assembler, symbol, size, origin) => {
  declareImport(assembler, symbol, size, origin);
  symbol.isReferenced = true;
};

function markExported(symbol: Sym, { token }: Origin): void {
  if (symbol.isImport || symbol.definition === "variable") {
    const state = symbol.isImport ? "imported" : "a variable";
    throw new Fault(`"${symbol.name}" is ${state}, so it cannot be exported`, token);
  }
  symbol.isExport = symbol.isReferenced = true;
  symbol.isGlobal = false;
}

const declareExport: Declare = (assembler, symbol, _, origin) => {
  const { input } = assembler;
  if (input.accept(TokenKind.Assign) || input.accept(TokenKind.Equal)) {
    assembler.define(symbol, parseExpression(assembler), "equate", origin);
  }
  markExported(symbol, origin);
};

const declareGlobal: Declare = (assembler, symbol, size, origin) => {
  if (symbol.isExport) return;
  if (symbol.value) {
    const { isReferenced } = symbol;
    markExported(symbol, origin);
    symbol.isReferenced = isReferenced;
  } else {
    declareExternal(assembler, symbol, size, origin);
    symbol.isGlobal = !symbol.isImport;
  }
};

function parseRoutineType(assembler: Assembler): number {
  const { input } = assembler;
  input.expectComma();
  return input.at(TokenKind.Name)
    ? routineTypes.indexOf(input.choice(routineTypes))
    : parseBounded(assembler, "the type", 0, LAST_ROUTINE_TYPE);
}

const routine =
  (fixedType?: number): Directive =>
  (assembler, origin) => {
    const symbol = parseOwnName(assembler);
    const type = fixedType ?? parseRoutineType(assembler);
    const priority = assembler.input.accept(TokenKind.Comma)
      ? parseBounded(assembler, "the priority", 1, MAX_PRIORITY)
      : DEFAULT_PRIORITY;
    markExported(symbol, origin);
    assembler.routines.push({ symbol, type, priority });
  };

const openBlock =
  (kind: "proc" | "scope"): Directive =>
  (assembler, keyword) => {
    const { input, symbols, output } = assembler;
    const { origin } = input;
    const name = input.at(TokenKind.Name) ? input.advance().text : undefined;
    const size = parseAddressSize(assembler);
    const isLabel = kind === "proc" && name !== undefined;
    const label = isLabel ? symbols.mention(name, symbols.scope, origin) : undefined;
    if (label) assembler.define(label, output.here(), "label", origin, size);
    symbols.open(label ? "proc" : "scope", name, size || output.section.addressSize, keyword);

    const sections = [output.section, ...output.sections.values()];
    const sizes = new Map(sections.map((section) => [section.segment, section.size]));
    assembler.blocks.push({ label, sizes });
  };

/** A block's size is what it added to its first segment, or else to the first one that grew. */
const closeBlock =
  (kind: "proc" | "scope"): Directive =>
  ({ symbols, output, blocks }, { token }) => {
    const block = symbols.scope.kind === kind ? blocks.pop() : undefined;
    if (!block) throw new Fault(`.end${kind} has no .${kind}`, token);
    const byteSize = [...block.sizes.keys(), ...output.sections.keys()]
      .map((name) => (output.sections.get(name)?.size ?? 0) - (block.sizes.get(name) ?? 0))
      .find((growth) => growth > 0);
    if (block.label) block.label.byteSize = byteSize;
    symbols.close(byteSize);
  };

export const symbolDirectives: Directives = {
  ".import": declaring(declareImport),
  ".importzp": declaring(declareImport, AddressSize.ZeroPage),
  ".forceimport": declaring(declareForcedImport),
  ".export": declaring(declareExport),
  ".exportzp": declaring(declareExport),
  ".global": declaring(declareGlobal),
  ".globalzp": declaring(declareGlobal, AddressSize.ZeroPage),
  ".referto": (assembler) => {
    mentionSymbol(assembler).isReferenced = true;
  },
  ".condes": routine(),
  ...Object.fromEntries(routineTypes.map((name, type) => [`.${name}`, routine(type)])),
  ".proc": openBlock("proc"),
  ".endproc": closeBlock("proc"),
  ".scope": openBlock("scope"),
  ".endscope": closeBlock("scope"),
};
