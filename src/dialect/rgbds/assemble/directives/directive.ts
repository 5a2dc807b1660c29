import type { Assembler } from "../assembler.ts";

/** Reads a directive, from its keyword on. */
export type Directive = (assembler: Assembler) => void;

/** For one that has no use for its keyword. */
export const afterKeyword =
  (read: Directive): Directive =>
  (assembler) => {
    assembler.lexer.next();
    read(assembler);
  };

/** Reads items between commas, of which one may also follow the last. */
export function eachItem(assembler: Assembler, read: () => void): void {
  do read();
  while (assembler.lexer.accept(",") && !assembler.isAtStatementEnd);
}

export function afterKeywords(readers: Record<string, Directive>): Record<string, Directive> {
  return Object.fromEntries(
    Object.entries(readers).map(([name, read]) => [name, afterKeyword(read)]),
  );
}
