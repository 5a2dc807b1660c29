import { NONE } from "../../../../model/program.ts";
import { wholeNumber } from "../../syntax/numbers.ts";
import type { Assembler } from "../assembler.ts";
import { Charmap } from "../charmap.ts";
import { Fault } from "../fault.ts";
import { readCall } from "../macro-call.ts";
import type { Options } from "../settings.ts";
import { afterKeywords, type Directive, eachItem } from "./directive.ts";

function optionOf(text: string): Partial<Options> {
  const [, letter, rest] = /^-?(.?)\s*(.*)$/s.exec(text) ?? [];
  const number = wholeNumber(rest.replace(/^\./, "")) ?? NONE;
  const isDigits = (count: number): boolean =>
    new Set(rest).size === count && rest.length === count;
  if (letter === "W") return {};
  if (letter === "b" && isDigits(2)) return { binaryDigits: rest };
  if (letter === "g" && isDigits(4)) return { shades: rest };
  if (letter === "Q" && number >= 1 && number <= 31) return { precision: number };
  if (letter === "r" && number >= 0) return { deepest: number };
  if (letter === "p" && number >= 0 && number <= 0xff) return { padding: number };
  throw new Fault(`the option "${text}" is not supported`, "OPT takes b, g, p, Q, r and W.");
}

const setOptions: Directive = (assembler) => {
  for (const text of readCall(assembler.lexer, () => NONE).texts)
    assembler.options = { ...assembler.options, ...optionOf(text) };
};

function readCharmap({ charmaps, parser }: Assembler): Charmap {
  const { text } = parser.name();
  const charmap = charmaps.get(text);
  if (!charmap) throw new Fault(`there is no charmap "${text}"`);
  return charmap;
}

function popped<T>(stack: T[], letter: string): T {
  const top = stack.pop();
  if (top === undefined) throw new Fault(`this POP${letter} has no PUSH${letter}`);
  return top;
}

/** The directives for options and charmaps. */
export const stateDirectives: Record<string, Directive> = {
  opt: setOptions,
  pusho(assembler) {
    assembler.optionStack.push(assembler.options);
    setOptions(assembler);
  },
  ...afterKeywords({
    popo(assembler) {
      assembler.options = popped(assembler.optionStack, "O");
    },
    charmap(assembler) {
      const { lexer, parser } = assembler;
      const { content } = lexer;
      const text = lexer.accept("character") ? content : parser.string();
      const values: number[] = [];
      lexer.expect(",");
      eachItem(assembler, () => values.push(parser.constant()));
      assembler.charmap.add(text, values);
    },
    newcharmap(assembler) {
      const { lexer, parser, charmaps } = assembler;
      const { text } = parser.name();
      if (charmaps.has(text)) throw new Fault(`the charmap "${text}" is already defined`);
      const base = lexer.accept(",") ? readCharmap(assembler) : undefined;
      charmaps.set(text, (assembler.charmap = new Charmap(base)));
    },
    setcharmap(assembler) {
      assembler.charmap = readCharmap(assembler);
    },
    pushc(assembler) {
      assembler.charmapStack.push(assembler.charmap);
      if (!assembler.isAtStatementEnd) assembler.charmap = readCharmap(assembler);
    },
    popc(assembler) {
      assembler.charmap = popped(assembler.charmapStack, "C");
    },
  }),
};
