import type { Syntax } from "../model/syntax.ts";

/** A line without its comment, its spacing, and the ways to write one number or one directive. */
export function canonicalText(text: string, syntax: Syntax): string {
  const word = syntax.splitLine(text).word?.start;
  const parts: string[] = [];
  for (const { kind, start, end } of syntax.tokenize(text)) {
    const token = text.slice(start, end);
    if (kind === "number") parts.push(String(syntax.numberValue(token) ?? token));
    else if (start === word) parts.push(token.toLowerCase().replace(/^\.equ$/, ".set"));
    else if (kind !== "comment") parts.push(token);
  }
  return parts.join(" ");
}
