import { withoutCollisions } from "../../engine/fix/merge.ts";
import type { Snapshot } from "../../engine/fix/proof.ts";
import { applyProven } from "../../engine/fix/round.ts";
import { Permissions } from "../../engine/permissions.ts";
import { builtTree } from "../../engine/tree.ts";
import { lineText } from "../../model/lookup.ts";
import { Kind, NONE, type Program } from "../../model/program.ts";
import type { Sources } from "../../source/sources.ts";
import { closerOf, headingOf, labelSpan, replaceLine, withoutLabels } from "../lines.ts";

/** Removes labels whose place is gone, with their comments, unless something still uses them. Gives those that went. */
export function dropLabels(
  program: Program,
  sources: Sources,
  symbols: readonly number[],
): Snapshot & { dropped: ReadonlySet<number> } {
  const used = new Set(program.fields.symbol.subarray(0, program.fields.count));
  const mentions = countMentions(program, symbols);
  const fixes = symbols.flatMap((symbol) => {
    const { line, name, local } = program.symbols[symbol];
    if (used.has(symbol) || (!local && (mentions.get(name) ?? 0) > 1)) return [];
    const isBlock = !labelSpan(program, symbol);
    const closer = isBlock && program.lines.size[line] === 0 ? closerOf(program, line) : NONE;
    if (isBlock && closer === NONE) return [];
    const rest = withoutLabels(program, lineText(program, line), [symbol]);
    if (!isBlock && program.lines.kind[line] !== Kind.Empty)
      return { symbol, edits: [replaceLine(program, line, [rest])] };
    const rows = [...headingOf(program, line), line, ...(isBlock ? [closer] : [])];
    return { symbol, edits: rows.map((row) => replaceLine(program, row, [])) };
  });
  const result = applyProven(
    { trees: [builtTree(program)], sources },
    withoutCollisions(fixes),
    new Permissions([program.spec]),
  );
  return { ...result, dropped: new Set(result.applied.map(({ symbol }) => symbol)) };
}

/** A branch that is not taken, or a macro that is not called, may use a name too. */
function countMentions(
  { files, symbols }: Program,
  wanted: readonly number[],
): Map<string, number> {
  const counts = new Map(wanted.map((symbol) => [symbols[symbol].name, 0]));
  for (const { text } of wanted.length > 0 ? files : []) {
    for (const [word] of text.replace(/;.*/g, "").matchAll(/[A-Za-z_][\w$]*/g))
      if (counts.has(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return counts;
}
