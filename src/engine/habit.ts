import {
  type Statement,
  type Syntax,
  type Gap,
  type Spacing,
  type Style,
} from "../model/syntax.ts";
import {
  hexDigits,
  inCase,
  kindOfWord,
  type LetterCase,
  macroNames,
  readLine,
  separators,
} from "./line-style.ts";
import type { Tree } from "./tree.ts";

/** How most of a tree's lines are formatted. That of directives is learnt from data alone, since the others often stand at the margin. */
export interface Habit extends Style {
  readonly syntax: Syntax;
  /** In lower case. A macro's name keeps its case where a mnemonic would not. */
  readonly macros: ReadonlySet<string>;
}

const SAMPLE_LINES = 1000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const habits = new WeakMap<Tree, Habit>();

/** Formatting a tree by its habit only adds to each majority, so it leaves the habit as it is. */
export function habitOf(tree: Tree): Habit {
  let habit = habits.get(tree);
  if (!habit) {
    const files = tree.files.map((file) => ({
      lineCount: file.lineStarts.length,
      line: (number: number) => file.line(number),
    }));
    habits.set(tree, (habit = learnHabit(tree.syntax, macroNames(tree), files)));
  }
  return habit;
}

/** Gives a tree that holds only some of a version's files the habit of them all. */
export function excerptWith(tree: Tree, habit: Habit): Tree {
  habits.set(tree, habit);
  return tree;
}

export function styleOf({ instruction, directive, hexCase, mnemonicCase }: Habit): Style {
  return { instruction, directive, hexCase, mnemonicCase };
}

/** A whole indented line. Strings and names are written as given. */
export function layOut({ word, operands }: Statement, habit: Habit): string {
  const kind = kindOfWord(word, habit.macros, habit.syntax);
  const { gap, comma } = kind === "instruction" ? habit.instruction : habit.directive;
  const { indent } = word.startsWith(".") || kind === "data" ? habit.directive : habit.instruction;
  const head = indent + (kind === "instruction" ? inCase(word, habit.mnemonicCase) : word);
  if (operands.length === 0) return head;
  // An operand such as `Table,x` brings a comma of its own.
  const split = kind === "instruction" ? splitAtCommas(word, operands, habit.syntax) : operands;
  return head + gapAfter(word, gap) + withHexCase(split.join(comma), habit);
}

export function gapAfter(word: string, gap: Gap): string {
  if (typeof gap === "number") return " ".repeat(Math.max(1, gap - word.length));
  return gap === "tab" ? "\t" : " ";
}

function splitAtCommas(
  word: string,
  operands: readonly string[],
  syntax: Syntax,
): readonly string[] {
  if (!operands.some((operand) => operand.includes(","))) return operands;
  const line = ` ${word} ${operands.join(",")}`;
  return syntax.splitLine(line).operands.map(({ start, end }) => line.slice(start, end));
}

function withHexCase(operands: string, { syntax, hexCase }: Habit): string {
  // The space keeps a leading `#` from being read as a comment.
  let text = ` ${operands}`;
  for (const { start, end } of hexDigits(text, syntax)) {
    text = text.slice(0, start) + inCase(text.slice(start, end), hexCase) + text.slice(end);
  }
  return text.slice(1);
}

interface SpacingVotes {
  readonly indents: string[];
  readonly gaps: { word: string; gap: string }[];
  readonly commas: string[];
}

/** A file of which only a few lines are asked for. */
interface Lines {
  readonly lineCount: number;
  line(number: number): string;
}

export function learnHabit(
  syntax: Syntax,
  macros: ReadonlySet<string>,
  files: readonly Lines[],
): Habit {
  const instruction: SpacingVotes = { indents: [], gaps: [], commas: [] };
  const data: SpacingVotes = { indents: [], gaps: [], commas: [] };
  const mnemonics: string[] = [];
  const numbers: string[] = [];

  for (const text of sampleLines(files)) {
    const line = readLine(text, syntax, macros);
    if (!line || line.kind === "macro") continue;
    const digits = hexDigits(text, syntax).map(({ start, end }) => text.slice(start, end));
    if (digits.length > 0) numbers.push(digits.join(""));
    // A bare word at the margin may be a label without its colon.
    if (line.kind === "other" || (line.kind === "instruction" && line.word.start === 0)) continue;

    const votes = line.kind === "data" ? data : instruction;
    const word = text.slice(line.word.start, line.word.end);
    const indent = text.slice(0, line.word.start);
    const [operand] = line.operands;
    const [comma] = separators(text, line);
    if (line.kind === "instruction") mnemonics.push(word);
    if (/^[ \t]*$/.test(indent)) votes.indents.push(indent);
    if (operand) votes.gaps.push({ word, gap: text.slice(line.word.end, operand.start) });
    if (comma) votes.commas.push(text.slice(comma.start, comma.end));
  }

  const defaults = syntax.usualStyle;
  const code = electSpacing(instruction, defaults.instruction);
  return {
    syntax,
    macros,
    instruction: code,
    directive: electSpacing(data, { ...defaults.directive, indent: code.indent }),
    hexCase: electCase(numbers, defaults.hexCase),
    mnemonicCase: electCase(mnemonics, defaults.mnemonicCase),
  };
}

/**
 * Lines are chosen by number, which formatting does not change: one from each of so many equal
 * stretches, at a place that varies so as not to fall into step with a table.
 */
function* sampleLines(files: readonly Lines[]): Generator<string> {
  const total = files.reduce((sum, file) => sum + file.lineCount, 0);
  const stride = Math.ceil(total / SAMPLE_LINES);
  let stretch = 0;
  let linesBefore = 0;
  for (const file of files) {
    for (; ; stretch++) {
      const index = Math.floor((stretch + ((stretch * GOLDEN_RATIO) % 1)) * stride) - linesBefore;
      if (index >= file.lineCount) break;
      yield file.line(index + 1);
    }
    linesBefore += file.lineCount;
  }
}

function electSpacing({ indents, gaps, commas }: SpacingVotes, usual: Spacing): Spacing {
  const widths = gaps
    .filter(({ gap }) => /^ {2,}$/.test(gap))
    .map(({ word, gap }) => word.length + gap.length);
  // One space after a long word also fits a column, so the order decides such ties.
  const gapChoices: Gap[] = [usual.gap, "tab", "space", ...widths.sort((a, b) => a - b)];
  return {
    indent: elect(usual.indent, indents.toSorted(), indents, (choice, vote) => choice === vote),
    gap: elect(usual.gap, gapChoices, gaps, (choice, { word, gap }) =>
      choice === "tab" ? /^\t+$/.test(gap) : gapAfter(word, choice) === gap,
    ),
    comma: elect(usual.comma, [usual.comma, ",", ", "], commas, (choice, vote) => choice === vote),
  };
}

function electCase(words: readonly string[], usual: LetterCase): LetterCase {
  const fits = (choice: LetterCase, word: string): boolean => inCase(word, choice) === word;
  return elect(usual, [usual, "lower", "upper"], words, fits);
}

/** The first choice that fits the most votes, or `usual` where none fits any. */
function elect<Choice, Vote>(
  usual: Choice,
  choices: readonly Choice[],
  votes: readonly Vote[],
  fits: (choice: Choice, vote: Vote) => boolean,
): Choice {
  let winner = usual;
  let most = 0;
  for (const choice of new Set(choices)) {
    const count = votes.filter((vote) => fits(choice, vote)).length;
    if (count > most) [winner, most] = [choice, count];
  }
  return winner;
}
