import { addressOf, lineText } from "../../model/lookup.ts";
import { Kind, NONE, type Program, type ProgramSymbol } from "../../model/program.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Analysis } from "../analysis.ts";
import { type CarveEdit, type Edit, replaceText, type TextEdit } from "../edit.ts";
import { isToolMade } from "../naming/quality.ts";
import type { View } from "../view.ts";
import { bankWords, reword } from "./bank-names.ts";
import type { Misreading } from "./false-code.ts";

/**
 * The carves for some stretches of a file, and the edits that take out what only their false
 * instructions needed: made-up names, blank lines and echoes. `carve` gets the offsets of the labels that stay.
 */
export function withoutOrphans(
  analysis: Analysis,
  view: View,
  stretches: readonly Misreading[],
  carve: (labels: ReadonlySet<number>) => CarveEdit[],
): Edit[] {
  const { program, tree } = view;
  const { lines } = program;
  const { file } = stretches[0];
  const isRewritten = new Uint8Array(lines.count);
  for (const { firstLine, lastLine } of stretches) isRewritten.fill(1, firstLine, lastLine + 1);
  const own = program.symbols.filter(
    ({ line }) => line !== NONE && program.files[lines.file[line]] === file,
  );
  const unused = unusedAfter(program, file, isRewritten);
  const isOrphan = ({ name }: ProgramSymbol): boolean =>
    unused.has(name) && analysis.renames.foreignUse(view, name) === undefined;
  const orphans = new Set(own.filter(isOrphan));
  const carves = carve(
    new Set(own.filter((each) => !orphans.has(each)).map(({ offset }) => offset)),
  );
  const starts = new Set(carves.map(({ offset }) => offset));
  const isCarvedOver = (line: number): boolean =>
    isRewritten[line] === 1 && !starts.has(lines.offset[line]);

  const replaced = bankWords(
    view,
    own.filter((each) => !orphans.has(each)),
  );
  const words = new Map([...replaced].map(([{ name }, word]) => [name, word]));
  const edits: Edit[] = [...carves];
  const removed = new Set<number>();
  for (const symbol of own) {
    const { name, offset, line } = symbol;
    // `Name := * + 1` counts from an instruction that is no more.
    const isAdrift = isRewritten[line] && lines.kind[line] === Kind.Equate && offset !== NONE;
    const isNumber = offset === NONE && replaced.has(symbol);
    if (!orphans.has(symbol) && !isAdrift && !isNumber) continue;
    edits.push(undefine(program, file, symbol, isCarvedOver(line)));
    if (lines.kind[line] === Kind.Equate) removed.add(line);
    if (isAdrift && !orphans.has(symbol))
      edits.push({ kind: "label", tree, offset, name: words.get(name) ?? name });
  }
  for (let line = 0; line < lines.count; line++) {
    if (program.files[lines.file[line]] !== file || removed.has(line)) continue;
    if (isRewritten[line]) edits.push(...withoutEcho(program, file, line));
    if (isRewritten[line] && lineText(program, line).trim() === "")
      edits.push(remove(program, file, line));
    else if (words.size > 0)
      edits.push(...reword(view, line, words, isRewritten[line] === 1 && lines.size[line] > 0));
  }
  return edits;
}

/** The made-up names that the rewritten lines use, and nothing else mentions but their definition. */
function unusedAfter(program: Program, file: SourceFile, isRewritten: Uint8Array): Set<string> {
  const { lines, syntax, symbols, files } = program;
  const countIn = (text: string, counts = new Map<string, number>()): Map<string, number> => {
    for (const [word] of text.matchAll(/\w+/g))
      if (isToolMade(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
    return counts;
  };
  const dropped = new Map<string, number>();
  for (let line = 0; line < lines.count; line++) {
    if (!isRewritten[line] || lines.kind[line] !== Kind.Instruction) continue;
    const text = lineText(program, line);
    for (const { start, end } of syntax.splitLine(text).operands)
      countIn(text.slice(start, end), dropped);
  }
  const all = countIn(file.text);
  const unused = new Set(
    [...dropped].flatMap(([name, count]) => (all.get(name) === count + 1 ? name : [])),
  );
  // The module of each bank has its own names.
  for (const [index, other] of files.entries()) {
    if (other === file) continue;
    const defined = new Set(
      symbols.flatMap(({ name, line }) => (lines.file[line] === index ? name : [])),
    );
    for (const name of countIn(other.text).keys()) if (!defined.has(name)) unused.delete(name);
  }
  return unused;
}

/** A disassembler may repeat a line's address and bytes in a comment, which would outlast the line. */
function withoutEcho(program: Program, file: SourceFile, line: number): TextEdit[] {
  const { offset, size, start, end } = program.lines;
  const text = lineText(program, line);
  const { comment } = program.syntax.splitLine(text);
  if (!comment || size[line] === 0) return [];
  const bytes = program.image.subarray(offset[line], offset[line] + size[line]);
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  const address = addressOf(program, offset[line]).toString(16);
  const echo = new RegExp(`^; *0*${address}(?: ${digits}(?: {2,}.{0,${bytes.length}})?)? *$`, "i");
  const code = text.slice(0, comment.start).trimEnd();
  return echo.test(text.slice(comment.start))
    ? [replaceText(file, start[line] + code.length, end[line], "")]
    : [];
}

/** A line that a carve covers is rewritten by that, and so must not be removed as well. */
function undefine(
  program: Program,
  file: SourceFile,
  { name, line }: ProgramSymbol,
  isCarvedOver: boolean,
): TextEdit {
  const text = lineText(program, line);
  const start = program.lines.start[line];
  const { labels, word, comment } = program.syntax.splitLine(text);
  const label = labels.find((each) => text.slice(each.start, each.end) === name);
  if (!label)
    return comment
      ? replaceText(file, start, start + comment.start, "")
      : remove(program, file, line);
  if (!word && !comment && labels.length === 1 && !isCarvedOver) return remove(program, file, line);
  const end = label.end + (/^:*/.exec(text.slice(label.end))?.[0].length ?? 0);
  const blank = text[end] === " " ? " ".repeat(end - label.start) : "";
  return replaceText(file, start + label.start, start + end, blank);
}

function remove({ lines }: Program, file: SourceFile, line: number): TextEdit {
  return replaceText(
    file,
    lines.start[line],
    file.text.indexOf("\n", lines.end[line]) + 1 || lines.end[line],
    "",
  );
}
