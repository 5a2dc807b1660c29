import type { Span } from "../source/source-file.ts";

export const spanOf = (first: Span, last = first): Span => ({ start: first.start, end: last.end });

/** The operands between the commas that no bracket holds. `nesting` is 1 for an opening one, and -1 for a closing one. */
export function splitAtCommas<Token extends Span>(
  tokens: readonly Token[],
  isComma: (token: Token) => boolean,
  nesting: (token: Token) => number | undefined,
): Span[] {
  if (tokens.length === 0) return [];
  const operands: Span[] = [];
  let depth = 0;
  let from = 0;
  for (let index = 0; index <= tokens.length; index++) {
    const token = tokens.at(index);
    if (token && (depth > 0 || !isComma(token))) {
      depth = Math.max(0, depth + (nesting(token) ?? 0));
      continue;
    }
    const empty = token?.start ?? tokens[index - 1].end;
    operands.push(
      index > from ? spanOf(tokens[from], tokens[index - 1]) : { start: empty, end: empty },
    );
    from = index + 1;
  }
  return operands;
}
