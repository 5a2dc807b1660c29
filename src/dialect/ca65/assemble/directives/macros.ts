import { type Token, TokenKind } from "../../syntax/token.ts";
import { Kind } from "../../../../model/program.ts";
import type { Assembler } from "../assembler.ts";
import { Fault, tokenLimits } from "../fault.ts";
import type { Input } from "../input.ts";
import { createMacro, type Macro, parameterize } from "../macro.ts";
import { parseBounded } from "../parse-expression.ts";
import { Replay, type TokenList } from "../replay.ts";
import type { Directive, Directives } from "./directive.ts";

/** A stored token is charged to the build as this many characters, and its text. */
const TOKEN_COST = 24;

const costOf = ({ body }: Macro): number =>
  body.reduce((sum, { text }) => sum + TOKEN_COST + text.length, 0);

/** Reads the name of a new macro. What follows it is raw until the caller says otherwise. */
function parseNewName(assembler: Assembler): string {
  const { input, macros, dialect } = assembler;
  if (!input.at(TokenKind.Name)) throw input.expected("a name");
  const name = input.token.text;
  if (!dialect.ubiquitous_idents && assembler.findOperation(name)) {
    throw new Fault(`"${name}" is an instruction, so it cannot name a macro`);
  }
  if (macros.has(name) || input.defines.has(name)) {
    throw new Fault(`the macro "${name}" is already defined`);
  }
  input.isRaw = true;
  input.advance();
  return name;
}

/** 2.19 lets the list be empty, or end in a comma. */
function parseParameters({ input, dialect }: Assembler): string[] {
  const names = new Set<string>();
  do {
    if (!input.at(TokenKind.Name) && !dialect.release.isMaster()) break;
    if (names.has(input.token.text)) throw new Fault("this parameter is named twice");
    names.add(input.expect(TokenKind.Name, "a parameter").text);
  } while (input.accept(TokenKind.Comma));
  return [...names];
}

function atMacroEnd({ input, dialect }: Assembler): boolean {
  if (!input.atDirective(".endmacro")) return false;
  return input.previous.endsLine || !dialect.release.isMaster("macroEnd");
}

function store(input: Input, body: Token[]): void {
  if (body.push(input.advance()) <= tokenLimits.bodyLength) return;
  throw new Fault(`a macro or repeat block may have at most ${tokenLimits.bodyLength} tokens`);
}

/** Reads the directive that closes a block, whose line is then no longer inactive. */
function closeBlock({ input, workspace }: Assembler): void {
  input.isRaw = false;
  if (!input.isExpanding) workspace.recorder.lines.kind[input.files.currentLine] = Kind.Directive;
  input.advance();
}

function register({ workspace }: Assembler, macros: Map<string, Macro>, macro: Macro): void {
  macros.set(macro.name, macro);
  workspace.macros.set(macro.name, macro);
  workspace.spend("terms", 1);
  workspace.spend("characters", costOf(macro));
}

const macro: Directive = (assembler, { token }) => {
  const { input } = assembler;
  const name = parseNewName(assembler);
  const parameters = input.token.endsLine ? [] : parseParameters(assembler);
  input.expectLineEnd();
  input.advance();

  const body: Token[] = [];
  const locals: Token[] = [];
  while (!atMacroEnd(assembler)) {
    if (input.at(TokenKind.EndOfFile)) throw new Fault("this macro has no .endmacro", token);
    if (!input.atDirective(".local")) {
      store(input, body);
      continue;
    }
    do {
      input.advance();
      const isCheap = input.at(TokenKind.CheapName);
      locals.push(isCheap ? input.advance() : input.expect(TokenKind.Name, "a name"));
    } while (input.at(TokenKind.Comma));
    input.expectLineEnd();
    input.advance();
  }
  closeBlock(assembler);
  register(assembler, assembler.macros, createMacro(name, parameters, body, locals));
};

function define(assembler: Assembler): void {
  const { input } = assembler;
  const name = parseNewName(assembler);
  let parameters: string[] = [];
  if (input.accept(TokenKind.OpenParen)) {
    parameters = parseParameters(assembler);
    input.expect(TokenKind.CloseParen, 'a parameter or ")"');
  }
  const body: Token[] = [];
  while (!input.token.endsLine) store(input, body);
  input.isRaw = false;
  register(assembler, input.defines, createMacro(name, parameters, body));
}

function remove({ input, workspace }: Assembler, macros: Map<string, Macro>): void {
  if (!input.at(TokenKind.Name)) throw input.expected("a name");
  const { text: name } = input.token;
  const macro = macros.get(name);
  if (!macro) throw new Fault(`there is no macro "${name}"`);
  macros.delete(name);
  workspace.macros.delete(name);
  workspace.spend("characters", -costOf(macro));
  input.advance();
}

const repeat: Directive = (assembler, { token }) => {
  const { input } = assembler;
  const count = parseBounded(assembler, "the count", 0, 0xffffffff);
  const counter = input.accept(TokenKind.Comma) && input.expect(TokenKind.Name, "a name");
  input.expectLineEnd();
  input.isRaw = true;
  input.advance();

  const body: Token[] = [];
  for (let nested = 0; nested > 0 || !input.atDirective(".endrepeat"); store(input, body)) {
    if (input.at(TokenKind.EndOfFile)) throw new Fault("this block has no .endrepeat", token);
    if (input.atDirective(".repeat")) nested++;
    else if (input.atDirective(".endrepeat")) nested--;
  }
  closeBlock(assembler);
  if (count === 0 || body.length === 0) return;

  let round = 0;
  const argumentsOfRound = (): TokenList[] =>
    counter ? [[counter.replacedBy(TokenKind.Number, "", round)]] : [];
  const replay = new Replay(parameterize(body, counter ? [counter.text] : []), argumentsOfRound());
  replay.call = { via: ".repeat", token };
  const isOwnBlock = !input.isExpanding;
  replay.atEnd = () => {
    if (++round < count) return argumentsOfRound();
    if (isOwnBlock) input.files.moveLinesAfter(input.line);
    return undefined;
  };
  input.push(replay);
};

/** As in ca65, a repeat block around it still runs to its end. */
const exitMacro: Directive = ({ input, conditionals }, { token }) => {
  const replay = input.innermostMacro;
  if (!replay) throw new Fault(".exitmacro stands outside any macro", token);
  replay.stop();
  replay.atEnd = () => void conditionals.closeDownTo(replay.openConditionals ?? 0);
};

export const macroDirectives: Directives = {
  ".macro": macro,
  ".define": define,
  ".delmacro": (assembler) => remove(assembler, assembler.macros),
  ".undefine": (assembler) => remove(assembler, assembler.input.defines),
  ".repeat": repeat,
  ".exitmacro": exitMacro,
};
