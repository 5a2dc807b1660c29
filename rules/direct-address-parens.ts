import {
  defineRule,
  type Edit,
  NO_OPTIONS,
  replaceText,
  RESTATES,
  type Span,
  type Tree,
} from "../src/rule-api.ts";
import { spellingsOf, type StatementLine } from "./spelling/scan.ts";

export default defineRule({
  id: "direct-address-parens",
  summary: "Put direct addresses in parentheses",
  description:
    "TLCS-900 mnemonics such as ldb_da and lda_24 take their address with or without parentheses, " +
    "and give the same bytes. Two trees that chose differently differ on every such line. The fix " +
    "adds the parentheses, which also show that the operand is a place in memory.",
  needs: "text",
  severity: "error",
  criterion: "consistent-formatting",
  options: NO_OPTIONS,
  messages: { bare: "The direct address {address} is not in parentheses." },
  example: {
    cpu: "tlcs900",
    bad: { "v1/main.s": "\t.equ Volume, 0x1234\nStart:\n\tldb_d8\ta, Volume\n\tret\n" },
    good: { "v1/main.s": "\t.equ Volume, 0x1234\nStart:\n\tldb_d8\ta, (Volume)\n\tret\n" },
  },
  check(context) {
    for (const [tree, { statements, bare }] of spellingsOf(context.trees)) {
      context.count(statements);
      for (const { line, operand } of bare) {
        const { file } = line;
        const { start, end } = line.operandSpans[operand];
        context.report({
          tree,
          file,
          at: start,
          message: "bare",
          values: () => ({ address: file.text.slice(start, end) }),
          fix: { claim: RESTATES, edits: () => parenthesise(tree, line, { start, end }) },
        });
      }
    }
  },
});

/** Two insertions leave the operand itself free for another rule to change. */
function parenthesise({ cpu }: Tree, line: StatementLine, { start, end }: Span): Edit[] {
  const { file, word, wordSpan } = line;
  const edits = [replaceText(file, start, start, "("), replaceText(file, end, end, ")")];
  // A new mnemonic brings parentheses of its own. Claiming the old one keeps the two fixes apart.
  if (cpu.refusedSpelling?.(line))
    edits.push(replaceText(file, wordSpan.start, wordSpan.end, word));
  return edits;
}
