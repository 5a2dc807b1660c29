import { NOWHERE, Token, TokenKind } from "../syntax/token.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import type { Input } from "./input.ts";
import { Replay, type TokenList } from "./replay.ts";

/** The arguments of its body are the parameters, then `.paramcount`, then the local names. */
export interface Macro {
  readonly name: string;
  readonly body: TokenList;
  readonly parameterCount: number;
  /** Where `.paramcount` is first written, if at all. */
  readonly counter: Token | undefined;
  readonly locals: TokenList;
}

/** Joins a local name and the number of its expansion. No written name has this character. */
const LOCAL_MARK = "#";

export const isMacroLocal = (name: string): boolean => name.includes(LOCAL_MARK);

export function writtenName(name: string): string {
  const end = name.indexOf(LOCAL_MARK);
  return end < 0 ? name : name.slice(0, end);
}

const isName = ({ kind }: Token): boolean =>
  kind === TokenKind.Name || kind === TokenKind.CheapName;

const isCounter = ({ kind, text }: Token): boolean =>
  kind === TokenKind.Function && text === ".paramcount";

/** Makes a parameter of each token that has one of these names. The first of equal names counts. */
export function parameterize(body: TokenList, names: readonly string[]): Token[] {
  const indices = new Map(names.map((name, index) => [name, index] as const).reverse());
  return body.map((token) => {
    const index = isName(token) || isCounter(token) ? indices.get(token.text) : undefined;
    return index === undefined ? token : token.replacedBy(TokenKind.Parameter, "", index);
  });
}

export function createMacro(
  name: string,
  parameters: readonly string[],
  tokens: TokenList,
  locals: TokenList = [],
): Macro {
  const names = [...parameters, ".paramcount", ...locals.map(({ text }) => text)];
  const body = parameterize(tokens, names);
  return { name, body, parameterCount: parameters.length, counter: tokens.find(isCounter), locals };
}

/** Equal for macros that differ only in layout, comments and the names of their parameters. */
export function describeMacro({ parameterCount, body }: Macro): string {
  const tokens = body.filter(
    (token, index) => !token.endsLine || body[index - 1]?.endsLine === false,
  );
  const words = tokens.map(({ kind, text, value }) =>
    kind === TokenKind.String ? JSON.stringify(text) : `${kind}:${text}:${value}`,
  );
  return `${parameterCount} ${words.join(" ")}`;
}

function completeArguments(macro: Macro, args: TokenList[]): TokenList[] {
  const given = args.length;
  while (args.length < macro.parameterCount) args.push([]);
  args.push(macro.counter ? [macro.counter.replacedBy(TokenKind.Number, "", given)] : []);
  return args;
}

/** Reads the call at the current token. The expansion follows the end of its line. */
export function callMacro(assembler: Assembler, macro: Macro): void {
  const { input, workspace } = assembler;
  const token = input.advance();
  const args: TokenList[] = [];
  if (!input.token.endsLine) {
    do {
      if (args.length === macro.parameterCount) {
        throw new Fault(`too many arguments: "${macro.name}" takes ${macro.parameterCount}`);
      }
      args.push(input.list(TokenKind.Comma));
    } while (input.accept(TokenKind.Comma));
  }
  input.expectLineEnd();

  completeArguments(macro, args);
  workspace.spend("tokens", args.length);
  const suffix = LOCAL_MARK + String(assembler.macroCalls++);
  for (const local of macro.locals) {
    workspace.spend("characters", local.text.length);
    args.push([local.replacedBy(local.kind, local.text + suffix, 0)]);
  }
  const replay = new Replay(macro.body, args);
  replay.call = { via: `macro ${macro.name}`, token };
  replay.openConditionals = assembler.conditionals.depth;
  input.push(replay);
}

/**
 * The body of a define without parameters, placed where its name is written. An expression that
 * holds all of it then has a span, and one that holds only a part of it has none.
 */
function inPlaceOf(name: Token, body: TokenList): Token[] {
  return body.map(({ kind, text, value }, index) => {
    const [after, start] = index === 0 ? [name.after, name.start] : [NOWHERE, NOWHERE];
    const end = index === body.length - 1 ? name.end : NOWHERE;
    const label = kind === TokenKind.Number ? name.text : text;
    return new Token(kind, label, value, name.line, after, start, end);
  });
}

/** Reads the use of a define at the current token. Its last argument runs to a comma or the line's end. */
export function expandDefine(input: Input, define: Macro): Replay {
  const args: TokenList[] = [];
  if (define.parameterCount === 0) {
    return new Replay(inPlaceOf(input.token, define.body), completeArguments(define, args));
  }
  input.advance();
  while (args.length < define.parameterCount) {
    if (args.length > 0) input.expectComma();
    const argument = input.list(TokenKind.Comma);
    if (argument.length === 0) throw input.expected(`an argument of "${define.name}"`);
    args.push(argument);
  }
  return new Replay([...define.body, input.token], completeArguments(define, args));
}
