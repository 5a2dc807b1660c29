import { lineText, regionAt } from "../../model/lookup.ts";
import { Kind, NONE, type ProgramSymbol, SymbolKind } from "../../model/program.ts";
import { replaceText, type TextEdit } from "../edit.ts";
import { isToolMade } from "../naming/quality.ts";
import type { View } from "../view.ts";

const SMALLEST_ADDRESS = 0x100;

/**
 * A disassembler that is run on each bank uses one name in several, and sets others to addresses in
 * another bank. No fix can work with either, so this gives the words to take their place: a name with
 * the bank's number, or the address.
 */
export function bankWords(view: View, own: readonly ProgramSymbol[]): Map<ProgramSymbol, string> {
  const { program, framing, syntax } = view;
  const { lines, symbols } = program;
  const counts = new Map<string, number>();
  for (const { name, offset } of symbols)
    if (offset !== NONE) counts.set(name, (counts.get(name) ?? 0) + 1);
  const declared = new Set<string>();
  for (let line = 0; line < lines.count; line++)
    if (lines.kind[line] === Kind.Directive)
      for (const [word] of lineText(program, line).matchAll(/\w+/g)) declared.add(word);

  const words = new Map<ProgramSymbol, string>();
  for (const symbol of program.spec.entries.length > 1 ? own : []) {
    const { name, kind, value, offset } = symbol;
    if (!isToolMade(name) || declared.has(name)) continue;
    if (
      kind === SymbolKind.Constant &&
      value >= SMALLEST_ADDRESS &&
      framing.memory.isInImage(value)
    )
      words.set(symbol, syntax.hex(value, 4));
    else if (offset !== NONE && (counts.get(name) ?? 0) > 1) {
      const bank = framing.memory.regions.findIndex((each) => each === regionAt(program, offset));
      const digits = bank.toString(16).toUpperCase().padStart(2, "0");
      const unique = name.replace(/[\da-f]{4}$/i, (address) => digits + address);
      if (bank >= 0 && framing.labels.named(unique) === NONE) words.set(symbol, unique);
    }
  }
  return words;
}

/** The edits that put other words for names on a line. What follows a label keeps its column if it can. */
export function reword(
  { program, syntax }: View,
  line: number,
  words: ReadonlyMap<string, string>,
  onlyLabels: boolean,
): TextEdit[] {
  const text = lineText(program, line);
  const [file, start] = [program.files[program.lines.file[line]], program.lines.start[line]];
  const spans = onlyLabels ? syntax.splitLine(text).labels : syntax.tokenize(text);
  return spans.flatMap((span) => {
    const word = words.get(text.slice(span.start, span.end));
    if (word === undefined) return [];
    const gap = /^: +(?=\S)/.exec(text.slice(span.end))?.[0] ?? "";
    const width = span.end - span.start + gap.length;
    const written = gap ? `${word}: `.padEnd(width) : word;
    return replaceText(file, start + span.start, start + span.end + gap.length, written);
  });
}
