import { z } from "zod";
import { replaceText, type Fix } from "../src/engine/edit.ts";
import { gapAfter, habitOf } from "../src/engine/habit.ts";
import { defineRule } from "../src/engine/rule.ts";
import type { Tree } from "../src/engine/tree.ts";
import { toDisplay } from "../src/source/display.ts";
import type { Statement } from "../src/syntax/syntax.ts";
import { commentPadding } from "./format/columns.ts";
import { spellingsOf, type StatementLine } from "./spelling/scan.ts";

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
  options: z.strictObject({}),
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
        if (!respelled.has(written)) respelled.set(written, tree.cpu.acceptedSpelling?.(line));
        const accepted = respelled.get(written);
        context.report({
          tree,
          file: line.file,
          at: line.wordStart,
          message: "refused",
          values: () => ({ statement: `"${toDisplay(written)}"`, reason }),
          evidence: () => accepted && `It is now written "${toDisplay(textOf(accepted))}".`,
          fix: accepted ? respell(tree, line, accepted) : whyNoFix(written),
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

function respell(tree: Tree, line: StatementLine, accepted: Statement): Fix {
  return {
    safe: true,
    edits() {
      const { file, start } = line;
      const end = line.operandSpans.at(-1)?.end ?? line.wordStart + line.word.length;
      const change = {
        start: line.wordStart - start,
        end: end - start,
        text: inStyleOf(line, accepted, tree),
      };
      const padding = commentPadding(file, file.locate(start).line, [change], tree.cpu.syntax);
      return [change, ...padding].map((each) =>
        replaceText(file, start + each.start, start + each.end, each.text),
      );
    },
  };
}

/** The new statement with the old one's case and spacing, and its own text for each operand kept. */
function inStyleOf(line: StatementLine, { word, operands }: Statement, tree: Tree): string {
  const { text } = line.file;
  const [first, second] = [line.operandSpans.at(0), line.operandSpans.at(1)];
  const usual = habitOf(tree).instruction;
  const gap = first
    ? text.slice(line.wordStart + line.word.length, first.start)
    : gapAfter(word, usual.gap);
  const comma = first && second ? text.slice(first.end, second.start) : usual.comma;
  const written = line.operands;
  const kept = operands.map(
    (operand) =>
      written.find((old) => tree.cpu.isReservedName(old) && old.toLowerCase() === operand) ??
      operand,
  );
  const head = line.word === line.word.toUpperCase() ? word.toUpperCase() : word;
  if (kept.length === 0) return head;
  // Several spaces pad the word to a column.
  const spaces = /^ {2,}$/.test(gap) ? gapAfter(head, line.word.length + gap.length) : gap;
  return head + spaces + kept.join(comma);
}
