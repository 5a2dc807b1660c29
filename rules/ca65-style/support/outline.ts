import {
  ca65,
  type RuleContext,
  type SourceFile,
  type Span,
  type Tree,
} from "../../../src/rule-api.ts";
import {
  unquoted,
  type Block,
  type BlockKind,
  type Line,
  type LineKind,
  type Word,
} from "./line.ts";

/** The structure of one file, read from its text alone: no macro is expanded, no condition tested. */
export interface Outline {
  readonly file: SourceFile;
  readonly lines: readonly Line[];
  readonly blocks: readonly Block[];
}

export interface TreeOutline {
  readonly tree: Tree;
  readonly sources: RuleContext["sources"];
  readonly files: readonly Outline[];
  /** Every name that occurs in them. */
  readonly names: ReadonlySet<string>;
  /** The names of their macros of both kinds, and of their structs and unions. */
  readonly macros: ReadonlySet<string>;
  readonly records: ReadonlySet<string>;
  /** The arguments of every `.feature`, in lower case. */
  readonly features: ReadonlySet<string>;
}

const BLOCK_KINDS: readonly BlockKind[] = [
  "proc",
  "scope",
  "macro",
  "repeat",
  "if",
  "struct",
  "union",
  "enum",
];
const MAX_NESTING = 256;

export const SEGMENT_SHORTHANDS = [".code", ".rodata", ".data", ".bss", ".zeropage", ".null"];

const outlines = new WeakMap<Tree, TreeOutline>();

/** Shared by all rules of the pack. */
export function outlineOf(tree: Tree, sources: RuleContext["sources"]): TreeOutline {
  let outline = outlines.get(tree);
  if (outline?.sources !== sources)
    outlines.set(tree, (outline = new Reader(tree, sources).readTree()));
  return outline;
}

/** A file that no module includes, such as a header that the build does not read. */
export function outlineAlone({ tree, sources }: TreeOutline, file: SourceFile): Outline {
  return new Reader(tree, sources).readFile(file, []);
}

/** Follows includes, since a file starts in the segment and the procedure that include it. */
class Reader {
  private readonly files = new Map<SourceFile, Outline>();
  private readonly names = new Set<string>();
  private readonly features = new Set<string>();
  private readonly macros = new Set<string>();
  private readonly records = new Set<string>();
  private readonly pushedSegments: string[] = [];
  private segment = "CODE";
  private includeDepth = 0;

  constructor(
    private readonly tree: Tree,
    private readonly sources: RuleContext["sources"],
  ) {}

  readTree(): TreeOutline {
    const { tree, sources, names, macros, records, features } = this;
    const modules = tree.spec.entries.flatMap((path) => sources.text(path) ?? []);
    const files = [...new Set([...modules, ...tree.files])].map((file) => {
      this.segment = "CODE";
      return this.readFile(file, []);
    });
    const own = new Set(tree.files.map(({ path }) => path));
    return {
      tree,
      sources,
      names,
      macros,
      records,
      features,
      files: files.filter(({ file }) => own.has(file.path)),
    };
  }

  readFile(file: SourceFile, outer: readonly Block[]): Outline {
    const known = this.files.get(file);
    if (known) return known;
    const outline = { file, lines: [] as Line[], blocks: [] as Block[] };
    this.files.set(file, outline);

    let open = outer;
    let unread: "comment" | "continuation" | "rest" | undefined;
    const count = file.lineStarts.length - Number(file.text === "" || file.text.endsWith("\n"));
    for (let index = 0; index < count; index++) {
      const parts = this.split(file, index);
      const code = parts.text
        .slice(0, (parts.comment?.start ?? parts.end) - parts.start)
        .replace(/"[^"]*"/g, '""');
      const hasBlockComment = this.features.has("c_comments") && code.includes("/*");
      const startsInComment = hasBlockComment && code.trimStart().startsWith("/*");
      const kind = unread || startsInComment ? "unread" : this.kindOf(parts, open.at(-1));
      const keyword = keywordOf(kind, parts.word);

      const closed =
        open.length > outer.length && keyword === `.end${open[open.length - 1].kind}`
          ? open.at(-1)
          : undefined;
      if (closed) open = open.slice(0, -1);
      const depth = Math.max(
        0,
        open.length - outer.length - Number(keyword === ".else" || keyword === ".elseif"),
      );
      const content =
        kind === "unread" || kind === "member"
          ? { ...parts, ...withoutLabels(parts, kind) }
          : parts;
      const line: Line = { ...content, kind, keyword, blocks: open, depth, segment: this.segment };
      outline.lines.push(line);
      if (closed) closed.closing = line;

      const opened = BLOCK_KINDS.find((each) =>
        each === "if" ? keyword.startsWith(".if") : keyword === `.${each}`,
      );
      if (opened && open.length < MAX_NESTING) {
        const name = opened === "if" || opened === "repeat" ? undefined : firstName(line);
        const block = { kind: opened, name, opening: line, closing: undefined };
        outline.blocks.push(block);
        open = [...open, block];
      }
      this.follow(line);

      if (unread === "rest" || (keyword === ".end" && open.length === 0)) unread = "rest";
      else if (unread === "comment") unread = parts.text.includes("*/") ? undefined : unread;
      else if (hasBlockComment && code.lastIndexOf("/*") > parts.text.lastIndexOf("*/"))
        unread = "comment";
      else unread = code.endsWith("\\") ? "continuation" : undefined;
    }
    return outline;
  }

  private split(file: SourceFile, index: number): Parts {
    const { syntax } = this.tree;
    const text = file.line(index + 1);
    const start = file.lineStarts[index];
    const wordAt = (span: Span): Word => ({
      start: start + span.start,
      end: start + span.end,
      text: text.slice(span.start, span.end),
    });
    const { labels, word, operands, comment } = syntax.splitLine(text);
    const tokens = syntax
      .tokenize(text)
      .filter(({ kind }) => kind !== "comment")
      .map((token) => ({ ...wordAt(token), kind: token.kind }));
    for (const token of tokens) if (token.kind === "name") this.names.add(token.text);
    return {
      ...wordAt({ start: 0, end: text.length }),
      file,
      index,
      indentation: wordAt({ start: 0, end: text.search(/[^ \t]|$/) }),
      labels: labels.map(wordAt),
      word: word && wordAt(word),
      operands: operands.map(wordAt),
      comment: comment && wordAt(comment),
      tokens,
    };
  }

  private kindOf({ labels, word, comment, tokens }: Parts, block: Block | undefined): LineKind {
    if (tokens.length === 0) return comment ? "comment" : "blank";
    const holdsMembers =
      block?.kind === "enum" || block?.kind === "struct" || block?.kind === "union";
    if (holdsMembers && !tokens[0].text.startsWith(".")) return "member";
    if (!word) return labels.length > 0 ? "label" : "unread";
    if (/^(?:=|:=|\.set)$/i.test(word.text)) return "assignment";
    if (ca65.keyword(word.text)) return "directive";
    return ca65.isMnemonic(word.text) && !this.macros.has(word.text) ? "instruction" : "call";
  }

  /** What the line means for those after it. */
  private follow(line: Line): void {
    const { keyword, operands, blocks } = line;
    const quoted = operands.length > 0 ? unquoted(operands[0]) : undefined;
    if (keyword === ".macro" || keyword === ".define") this.macros.add(firstName(line)?.text ?? "");
    if (keyword === ".struct" || keyword === ".union")
      this.records.add(firstName(line)?.text ?? "");
    if (keyword === ".feature")
      for (const { text } of operands) this.features.add(text.toLowerCase());
    if (blocks.some(({ kind }) => kind === "macro")) return;

    if (keyword === ".segment") this.segment = quoted ?? "";
    else if (SEGMENT_SHORTHANDS.includes(keyword)) this.segment = keyword.slice(1).toUpperCase();
    else if (keyword === ".pushseg") this.pushedSegments.push(this.segment);
    else if (keyword === ".popseg") this.segment = this.pushedSegments.pop() ?? this.segment;
    else if (keyword === ".include" && quoted !== undefined && this.includeDepth < MAX_NESTING) {
      const included = ca65.included(quoted, line.file, this.tree, this.sources);
      this.includeDepth++;
      if (included) this.readFile(included, blocks);
      this.includeDepth--;
    }
  }
}

type Parts = Omit<Line, "kind" | "keyword" | "blocks" | "depth" | "segment">;

function keywordOf(kind: LineKind, word: Word | undefined): string {
  const written = word?.text.toLowerCase() ?? "";
  if (kind === "directive") return ca65.keyword(written) ?? written;
  return kind === "instruction" || kind === "assignment" ? written : "";
}

/** A member at the margin reads like a label without a colon. */
function withoutLabels({ tokens }: Parts, kind: LineKind): Partial<Parts> {
  if (kind === "member") return { labels: [], word: tokens[0], operands: [] };
  return { labels: [], word: undefined, operands: [], tokens: [], comment: undefined };
}

/** The name that a `.proc`, `.macro`, `.define` or the like declares. */
export function firstName({ tokens, operands }: Line): Word | undefined {
  return tokens.find(
    ({ start, kind, text }) =>
      start === operands.at(0)?.start && kind === "name" && !text.startsWith("."),
  );
}
