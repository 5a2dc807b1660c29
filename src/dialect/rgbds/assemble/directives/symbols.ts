import { Kind, NONE } from "../../../../model/program.ts";
import type { Assembler } from "../assembler.ts";
import { binary, constantOf } from "../expression.ts";
import { Fault } from "../fault.ts";
import { binaryOperators } from "../operators.ts";
import type { Sym } from "../symbol.ts";
import type { Word } from "../words.ts";
import { afterKeywords, type Directive, eachItem } from "./directive.ts";

const OFFSET_SIZES = new Map(Object.entries({ rb: 1, rw: 2, rl: 4 }));

const COMPOUNDS = new Map(
  "+ - * / % & | ^ << >>".split(" ").map((text) => [`${text}=`, binaryOperators[text]]),
);

/** Reads a definition from what follows the name. */
export function defineSymbol(assembler: Assembler, word: Word, replaces: boolean): Sym {
  const { lexer, parser, symbols } = assembler;
  const how = lexer.kind === "keyword" ? (lexer.word.keyword ?? "") : lexer.kind;
  assembler.mark(Kind.Equate);
  if (how === "equ" || how === "=" || how === "set") {
    lexer.next();
    const kind = how === "equ" ? "constant" : "variable";
    return symbols.setNumber(word, kind, parser.numeric(), replaces || how !== "equ");
  }
  if (how === "equs") {
    lexer.next();
    const text = parser.string();
    const symbol = symbols.define(word, "string", replaces);
    symbol.text = text;
    if (assembler.input.frame.fileIndex !== NONE) assembler.workspace.macros.set(word.text, text);
    return symbol;
  }
  const operator = COMPOUNDS.get(how);
  if (operator) {
    lexer.next();
    const value = binary(operator, parser.toNumeric(symbols.valueOf(word)), parser.numeric());
    return symbols.setNumber(word, "variable", value, true);
  }
  const size = OFFSET_SIZES.get(how);
  if (size === undefined) throw lexer.unexpected("EQU, EQUS, RB, RW, RL or =");
  lexer.next();
  const count = assembler.isAtStatementEnd ? 1 : parser.bounded("the count", 0);
  const offset = constantOf(symbols.counter.value);
  symbols.counter.value = (offset + size * count) | 0;
  return symbols.setNumber(word, "constant", offset, false);
}

function define(assembler: Assembler): Sym {
  const { lexer, parser } = assembler;
  const replaces = lexer.is("redef");
  lexer.next(false);
  return defineSymbol(assembler, parser.name(), replaces);
}

export const exportSymbols: Directive = (assembler) => {
  const { lexer, parser, symbols } = assembler;
  const mark = (symbol: Sym): void => {
    if (symbol.kind === "string" || symbol.kind === "macro")
      throw new Fault(`"${symbol.name}" is a ${symbol.kind}, and cannot be exported`);
    symbol.isExported = true;
  };
  if (lexer.is("def") || lexer.is("redef")) mark(define(assembler));
  else eachItem(assembler, () => mark(symbols.want(parser.name())));
};

export const symbolDirectives: Record<string, Directive> = {
  def: define,
  redef: define,
  purge({ lexer, parser, symbols }) {
    do {
      lexer.next(false);
      symbols.purge(parser.name(false));
    } while (lexer.kind === "," && !lexer.sees(/[ \t]*(;|\r?\n|$)/y));
    lexer.accept(",");
  },
  ...afterKeywords({
    export: exportSymbols,
    rsreset({ symbols }) {
      symbols.counter.value = 0;
    },
    rsset({ symbols, parser }) {
      symbols.counter.value = parser.bounded("the offset", 0);
    },
  }),
};
