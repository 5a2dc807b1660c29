import { markFormatted } from "../syntax/strings.ts";
import { type Token, TokenKind } from "../syntax/token.ts";
import { limits } from "../../../model/limits.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import { parseConstant, parseValue } from "./parse-expression.ts";
import { Replay } from "./replay.ts";
import { sprintf } from "./sprintf.ts";

/** ca65 reads a larger start of `.mid` as 0. */
const LAST_MID_START = 100;

function count(assembler: Assembler): number {
  const value = Math.max(0, parseConstant(assembler));
  assembler.input.expectComma();
  return value;
}

function slice(assembler: Assembler, name: string): Replay {
  const { input } = assembler;
  const from = name === ".mid" ? count(assembler) : 0;
  const length = count(assembler);
  const tokens = input.list(TokenKind.CloseParen);
  input.expect(TokenKind.CloseParen, '")"');
  const fromLeft = from > LAST_MID_START ? 0 : from;
  const start = name === ".right" ? Math.max(0, tokens.length - length) : fromLeft;
  const result = tokens.slice(start, start + length);
  // The token after the call has been read already.
  result.push(input.token);
  return new Replay(result);
}

function concat({ input }: Assembler): string {
  let text = input.markedString();
  while (text.length <= limits.lineLength && input.accept(TokenKind.Comma))
    text += input.markedString();
  return text;
}

function stringify(assembler: Assembler): string {
  const { input } = assembler;
  if (input.at(TokenKind.CheapName)) return input.advance().text;
  let text = input.at(TokenKind.Name) ? input.advance().text : "";
  while (input.accept(TokenKind.DoubleColon)) {
    text += `::${input.expect(TokenKind.Name, "a name").text}`;
  }
  return text || markFormatted(String(parseValue(assembler)));
}

function identifier({ input, dialect }: Assembler): [TokenKind, string] {
  const { token } = input;
  const text = input.string();
  const isCheap = text.charCodeAt(0) === dialect.cheapPrefix;
  const extra = (dialect.at_in_identifiers ? "@" : "") + (dialect.dollar_in_identifiers ? "$" : "");
  const name = text.slice(isCheap ? 1 : 0);
  if (!/^[A-Za-z_]/.test(name) || [...name.replaceAll(/\w/g, "")].some((c) => !extra.includes(c))) {
    throw new Fault("the argument of .ident is not a valid name", token);
  }
  const kind = isCheap ? TokenKind.CheapName : TokenKind.Name;
  return [kind, dialect.ignoreCase ? text.toUpperCase() : text];
}

const stringFunctions: Readonly<Record<string, (assembler: Assembler) => string>> = {
  ".concat": concat,
  ".sprintf": sprintf,
  ".string": stringify,
};

/** Reads the call at the current token. Gives the token that it stands for, or several to replay. */
export function applyTokenFunction(assembler: Assembler): Token | Replay {
  const { input, workspace } = assembler;
  const call = input.advance();
  const name = call.text;
  input.expect(TokenKind.OpenParen, '"("');
  if (name === ".left" || name === ".mid" || name === ".right") return slice(assembler, name);

  const [kind, text] =
    name === ".ident"
      ? identifier(assembler)
      : [TokenKind.String, stringFunctions[name](assembler)];
  if (text.length > limits.lineLength) {
    throw new Fault(`a string may have at most ${limits.lineLength} characters`, call);
  }
  workspace.spend("characters", text.length);
  const close = input.token;
  if (close.kind !== TokenKind.CloseParen) throw input.expected('")"');
  return call.replacedBy(kind, text, 0, close.line === call.line ? close.end : call.end);
}
