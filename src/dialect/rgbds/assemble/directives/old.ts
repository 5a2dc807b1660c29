import { Kind } from "../../../../model/program.ts";
import type { Assembler } from "../assembler.ts";
import { Fault } from "../fault.ts";
import type { Word } from "../words.ts";
import { defineMacro } from "./blocks.ts";
import { afterKeyword, type Directive } from "./directive.ts";
import { print } from "./messages.ts";
import { defineSymbol, exportSymbols } from "./symbols.ts";

/** What followed a name where DEF did not precede it. `set` and `rl` are instructions too. */
const DEFINITION = /[ \t]*(?:=|(?:equs?|r[bw])(?![\w.#$@]))/iy;
const AMBIGUOUS_DEFINITION = /[ \t]+(?:set|rl)(?![\w.#$@])/iy;
const MACRO = /[ \t]*macro[ \t]*(?:;|\r?\n|$)/iy;

const instruction =
  (mnemonic: string): Directive =>
  (assembler) => {
    assembler.instructions.assemble(mnemonic);
    assembler.mark(Kind.Instruction);
  };

/** Keywords that are now free to be names. */
const FORMER_KEYWORDS = new Map<string, Directive>([
  ...["printt", "printi", "printv", "printf"].map((name) => [name, afterKeyword(print)] as const),
  ...["global", "xdef"].map((name) => [name, afterKeyword(exportSymbols)] as const),
  ...["import", "xref"].map((name): [string, Directive] => [name, ({ lexer }) => lexer.skipLine()]),
  ...["ldio", "ldhl"].map((name) => [name, instruction(name)] as const),
]);

function define(assembler: Assembler, word: Word): void {
  assembler.workspace.noteOldSpelling("a definition without DEF", assembler.input);
  assembler.lexer.next();
  defineSymbol(assembler, word, false);
}

/** Reads on after `name:` where that defines no label, and says whether it did. */
export function readOldLabel(assembler: Assembler, word: Word): boolean {
  const { lexer, workspace, input } = assembler;
  if (lexer.at === lexer.end) return false;
  if (lexer.sees(DEFINITION)) define(assembler, word);
  else if (lexer.sees(MACRO)) {
    workspace.noteOldSpelling('"name: MACRO"', input);
    lexer.skipLine();
    defineMacro(assembler, word);
  } else return false;
  return true;
}

/** Reads a statement that starts with no keyword and no macro, or says what is wrong with it. */
export function readOldStatement(assembler: Assembler): void {
  const { lexer, workspace, input } = assembler;
  const { word, kind, text, start } = lexer;
  const startsLine = start === 0 || text[start - 1] === "\n";
  if (kind === "*" && startsLine) {
    workspace.noteOldSpelling("a comment after *", input);
    return lexer.skipLine();
  }
  if (kind !== "name") throw lexer.unexpected("an instruction or a directive");
  if (lexer.sees(DEFINITION) || lexer.sees(AMBIGUOUS_DEFINITION)) return define(assembler, word);
  const former = FORMER_KEYWORDS.get(word.text.toLowerCase());
  if (!former) {
    throw new Fault(
      `"${word.text}" is no instruction, directive or macro`,
      startsLine ? "A label needs a colon right after its name, since RGBDS 0.5." : undefined,
      true,
    );
  }
  workspace.noteOldSpelling(word.text, input);
  former(assembler);
  assembler.mark(Kind.Directive);
}
