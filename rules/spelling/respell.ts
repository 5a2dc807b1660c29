import {
  type Edit,
  replaceText,
  type Span,
  type Statement,
  style,
  type Tree,
} from "../../src/rule-api.ts";
import type { StatementLine } from "./scan.ts";

interface Change extends Span {
  readonly text: string;
}

/**
 * Turns a line into another statement, in the line's own case and spacing. The edits go around the
 * expressions that stay, so that another rule can change those in the same round.
 */
export function respell(tree: Tree, line: StatementLine, statement: Statement): Edit[] {
  const { file, word, wordSpan } = line;
  const text = word === word.toUpperCase() ? statement.word.toUpperCase() : statement.word;
  const changes = [{ text, ...wordSpan }, ...operandChanges(tree, line, statement)];
  return changes.map((each) => replaceText(file, each.start, each.end, each.text));
}

function operandChanges(tree: Tree, line: StatementLine, { word, operands }: Statement): Change[] {
  const spans = line.operandSpans;
  const afterWord = line.wordSpan.end;
  const usual = style.habitOf(tree).instruction;
  const [first, last] = [spans.at(0), spans.at(-1)];
  if (!first || !last || operands.length === 0) {
    const text =
      operands.length === 0 ? "" : style.gapAfter(word, usual.gap) + operands.join(usual.comma);
    return [{ start: afterWord, end: last?.end ?? afterWord, text }];
  }

  const changes: Change[] = [];
  // Several spaces pad the word to a column.
  if (/^ {2,}$/.test(line.file.text.slice(afterWord, first.start))) {
    const text = style.gapAfter(word, first.start - line.wordSpan.start);
    changes.push({ start: afterWord, end: first.start, text });
  }
  if (spans.length !== operands.length) {
    return [...changes, { start: first.start, end: last.end, text: operands.join(usual.comma) }];
  }
  for (const [index, old] of line.operands.entries()) {
    const isSameRegister = tree.cpu.isReservedName(old) && old.toLowerCase() === operands[index];
    if (!isSameRegister) changes.push(...around(spans[index], old, operands[index]));
  }
  return changes;
}

/** The changes on either side of the old operand's expression, if the new operand still has it. */
function around(span: Span, old: string, operand: string): Change[] {
  const [, before = "", expression = old, after = ""] = /^(\(\s*)(.*?)(\s*\))$/.exec(old) ?? [];
  const at = operand.indexOf(expression);
  if (at < 0) return [{ text: operand, ...span }];
  const [prefix, suffix] = [operand.slice(0, at), operand.slice(at + expression.length)];
  return [
    ...(prefix === before
      ? []
      : [{ start: span.start, end: span.start + before.length, text: prefix }]),
    ...(suffix === after ? [] : [{ start: span.end - after.length, end: span.end, text: suffix }]),
  ];
}
