import { defineRule, NO_OPTIONS, RESTATES, type Statement, toDisplay } from "../src/rule-api.ts";
import { respell } from "./spelling/respell.ts";
import { spellingsOf } from "./spelling/scan.ts";

export default defineRule({
  id: "legacy-mnemonic",
  summary: "Spell instructions as the tree's own assembler does",
  description:
    "The TLCS-900 assembler has dropped many of its early mnemonics. diffmin assembles them all, " +
    "but a tree that holds one no longer builds with its own tools, and differs from a sibling " +
    "that was brought up to date. With the era set to legacy, nothing is reported.\n\n" +
    "The fix writes the current spelling of the same bytes and keeps the operands' expressions, " +
    "also in the body of a macro. There is none where a macro's argument stands for a register, " +
    "or where the bytes have no spelling left.",
  needs: "text",
  severity: "warning",
  options: NO_OPTIONS,
  messages: { refused: "The current assembler refuses {statement}: {reason}." },
  example: {
    cpu: "tlcs900",
    bad: { "v1/main.s": "Start:\n\tldb\ta, 0x2a\n\tcps\ta, 4\n\tret\n" },
    good: { "v1/main.s": "Start:\n\tld\ta, 0x2a:opc\n\tcp\ta, 4:i3\n\tret\n" },
  },
  check(context) {
    // Real trees repeat a few hundred such lines many thousands of times.
    const respelled = new Map<string, Statement | undefined>();
    for (const [tree, { refused }] of spellingsOf(context.trees)) {
      for (const { line, reason } of refused) {
        const written = textOf(line);
        if (!respelled.has(written))
          respelled.set(written, tree.cpu.acceptedSpelling?.(line, tree.syntax));
        const accepted = respelled.get(written);
        context.report({
          tree,
          file: line.file,
          at: line.wordSpan.start,
          message: "refused",
          values: () => ({ statement: `"${written}"`, reason }),
          evidence: () => accepted && `It is now written "${toDisplay(textOf(accepted))}".`,
          fix: accepted
            ? { claim: RESTATES, edits: () => respell(tree, line, accepted) }
            : whyNoFix(written),
        });
      }
    }
  },
});

const textOf = ({ word, operands }: Statement): string => `${word} ${operands.join(", ")}`.trim();

function whyNoFix(written: string): string {
  return written.includes("\\")
    ? "the new spelling depends on a macro's argument"
    : "no current spelling gives these bytes from these operands";
}
