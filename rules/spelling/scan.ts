import {
  DistinctLines,
  Kind,
  type SourceFile,
  type Span,
  type Statement,
  style,
  type Tree,
} from "../../src/rule-api.ts";

/** A line that starts with a word. Few are of interest, so it is split only on demand. */
export class StatementLine implements Statement {
  private split: { readonly operands: readonly Span[] } | undefined;

  constructor(
    readonly file: SourceFile,
    /** Offsets in the file's text. */
    readonly start: number,
    private readonly wordStart: number,
    readonly word: string,
    private readonly syntax: Tree["syntax"],
  ) {}

  get wordSpan(): Span {
    return { start: this.wordStart, end: this.wordStart + this.word.length };
  }

  get text(): string {
    const end = this.file.text.indexOf("\n", this.start);
    return this.file.text.slice(this.start, end < 0 ? undefined : end).replace(/\r$/, "");
  }

  /** As offsets in the file's text. */
  get operandSpans(): Span[] {
    const { operands } = (this.split ??= this.syntax.splitLine(this.text));
    return operands
      .filter(({ start, end }) => start < end)
      .map(({ start, end }) => ({ start: this.start + start, end: this.start + end }));
  }

  get operands(): string[] {
    return this.operandSpans.map(({ start, end }) => this.file.text.slice(start, end));
  }
}

/** What the CPU has to say of the spelling of a file's instructions. */
export interface Spellings {
  readonly statements: number;
  readonly refused: readonly { readonly line: StatementLine; readonly reason: string }[];
  readonly bare: readonly { readonly line: StatementLine; readonly operand: number }[];
}

/** Any labels, then a word that is neither a label nor the name in an assignment. */
const STATEMENT = /[ \t]*(?:[\w.$\\@()]+[ \t]*:[ \t]*)*[A-Za-z]\w*(?![\w.$\\]|[ \t]*[:=])/y;

/** What is known of a line's text. */
enum Content {
  /** It is new, or has something to report at each place where it stands. */
  ToExamine,
  NoStatement,
  Statement,
}

const [SPACE, COLON] = [0x20, 0x3a];

/** Most files are the same from one round of fixes to the next. */
const scans = new WeakMap<SourceFile, { cpu: Tree["cpu"]; spellings: Spellings }>();

/**
 * The spellings in each file of these trees, once for a file that several share. The bodies of
 * macros and branches not taken are included; macro calls and opaque lines are not.
 */
export function* spellingsOf(trees: readonly Tree[]): Generator<[Tree, Spellings]> {
  const seen = new Set<SourceFile>();
  for (const tree of trees) {
    const { cpu } = tree;
    if (!cpu.hasSeveralSpellings) continue;
    const isInstruction = instructionTest(tree);
    for (const file of tree.files) {
      if (seen.has(file)) continue;
      seen.add(file);
      let known = scans.get(file);
      if (known?.cpu !== cpu) scans.set(file, (known = { cpu, spellings: scan(file, tree) }));
      const { statements, refused, bare } = known.spellings;
      yield [
        tree,
        { statements, refused: refused.filter(isInstruction), bare: bare.filter(isInstruction) },
      ];
    }
  }
}

function instructionTest(tree: Tree): (found: { line: StatementLine }) => boolean {
  const macros = style.macroNames(tree);
  const opaque = new Set<string>();
  if (tree.program) {
    const { lines, files } = tree.program;
    const kinds = lines.kind.subarray(0, lines.count);
    for (
      let row = kinds.indexOf(Kind.Opaque);
      row >= 0;
      row = kinds.indexOf(Kind.Opaque, row + 1)
    ) {
      opaque.add(`${lines.start[row]} ${files[lines.file[row]].path}`);
    }
  }
  return ({ line }) =>
    !macros.has(line.word.toLowerCase()) &&
    !(opaque.size > 0 && opaque.has(`${line.start} ${line.file.path}`));
}

function scan(file: SourceFile, { cpu, syntax, spec }: Tree): Spellings {
  const refused: Spellings["refused"][number][] = [];
  const bare: Spellings["bare"][number][] = [];
  const comments = blockComments(file, syntax);
  const distinct = DistinctLines.shared;
  const ids = distinct.idsOf(file);
  const contents = distinct.answersTo(`spelling for ${cpu.name}, ${spec.era}`);
  let statements = 0;
  for (let index = 0; index < ids.length; index++) {
    const start = file.lineStarts[index];
    const id = ids[index];
    if (contents[id] === Content.NoStatement || isWithinAny(comments, start)) continue;
    if (contents[id] === Content.ToExamine) contents[id] = examine(start);
    if (contents[id] !== Content.NoStatement) statements++;
  }
  return { statements, refused, bare };

  function examine(start: number): Content {
    STATEMENT.lastIndex = start;
    if (!STATEMENT.test(file.text)) return Content.NoStatement;
    const wordEnd = STATEMENT.lastIndex;
    const word = wordBefore(file.text, wordEnd);
    if (!cpu.hasSeveralSpellings?.(word)) return Content.Statement;
    const line = new StatementLine(file, start, wordEnd - word.length, word, syntax);
    const reason = cpu.refusedSpelling?.(line);
    if (reason !== undefined) refused.push({ line, reason });
    const operand = cpu.bareAddressOperand?.(line);
    if (operand !== undefined) bare.push({ line, operand });
    return reason === undefined && operand === undefined ? Content.Statement : Content.ToExamine;
  }
}

function isWithinAny(spans: readonly Span[], offset: number): boolean {
  return spans.length > 0 && spans.some(({ start, end }) => offset > start && offset < end);
}

/** The word of a statement follows white space, a colon or the start of the file. */
function wordBefore(text: string, end: number): string {
  let start = end - 1;
  while (text.charCodeAt(start - 1) > SPACE && text.charCodeAt(start - 1) !== COLON) start--;
  return text.slice(start, end);
}

/** The comments that run over several lines. */
function blockComments({ text }: SourceFile, syntax: Tree["syntax"]): Span[] {
  const spans: Span[] = [];
  let codeStart = 0;
  for (
    let open = text.indexOf("/*");
    open >= 0;
    open = text.indexOf("/*", Math.max(open + 2, codeStart))
  ) {
    const from = Math.max(codeStart, text.lastIndexOf("\n", open) + 1);
    const last = syntax.tokenize(text.slice(from, open + 2)).at(-1);
    if (last?.kind !== "comment" || from + last.start !== open) continue;
    const close = text.indexOf("*/", open + 2);
    codeStart = close < 0 ? text.length : close + 2;
    spans.push({ start: open, end: codeStart });
  }
  return spans;
}
