import { lineText } from "../../model/lookup.ts";
import { Kind, type Program } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { tokensOf, wordOf } from "../lines.ts";

const CONDITION = /^\W?(?:else?)?(?:el)?if/i;

/** The lines of conditional assembly that test each name. */
export function conditionsOf(program: Program): Map<string, number[]> {
  const { lines, syntax } = program;
  const conditions = new Map<string, number[]>();
  for (let line = 0; line < lines.count; line++) {
    if (lines.kind[line] !== Kind.Directive || !CONDITION.test(wordOf(program, line))) continue;
    for (const { kind, text } of tokensOf(syntax, lineText(program, line)))
      if (kind === "name" && syntax.isSymbolName(text)) append(conditions, text, line);
  }
  return conditions;
}
