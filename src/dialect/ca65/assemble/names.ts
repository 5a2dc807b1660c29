import { TokenKind } from "../syntax/token.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import type { Scope, Sym } from "./scope.ts";

/** A name, and the scope that is written before it. */
interface Path {
  readonly scope: Scope | undefined;
  readonly name: string;
}

function parsePath({ input, symbols }: Assembler): Path {
  let scope = input.accept(TokenKind.DoubleColon) ? symbols.root : undefined;
  for (;;) {
    const token = input.expect(TokenKind.Name, "a name");
    const name = token.text;
    if (!input.accept(TokenKind.DoubleColon)) return { scope, name };
    const known = scope ? scope.children.get(name) : symbols.scope.findScope(name);
    if (!known && !symbols.release.isMaster()) {
      const hint = "In cc65 2.19, a scope must be opened before a name in it is used.";
      throw new Fault(`there is no scope "${name}"`, token, hint);
    }
    scope = known ?? symbols.announce(name, scope ?? symbols.scope, { token, line: input.line });
  }
}

/** Reads a name that is used or defined here, which makes its symbol if need be. */
export function mentionSymbol(assembler: Assembler): Sym {
  const { input, symbols } = assembler;
  const { origin } = input;
  if (input.at(TokenKind.CheapName)) {
    const symbol = symbols.mentionCheap(input.token.text, origin);
    input.advance();
    return symbol;
  }
  const { scope, name } = parsePath(assembler);
  return symbols.mention(name, scope ?? symbols.scope, origin);
}

/** Reads a name that is only asked about. A scope and a symbol may share it. */
export function lookUp(assembler: Assembler): { symbol?: Sym; scope?: Scope } {
  const { input, symbols } = assembler;
  if (input.at(TokenKind.CheapName)) {
    const { text } = input.advance();
    const symbol = symbols.ownerOfCheapLocals()?.cheapLocals?.get(text);
    if (symbol) symbol.lastLine = input.line;
    return { symbol };
  }
  const { scope, name } = parsePath(assembler);
  symbols.predefine(name);
  return scope
    ? { symbol: scope.symbols.get(name), scope: scope.children.get(name) }
    : { symbol: symbols.scope.find(name), scope: symbols.scope.findScope(name) };
}
