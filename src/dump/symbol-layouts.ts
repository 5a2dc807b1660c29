/** One way to write a symbol on a line. */
export interface SymbolLayout {
  readonly example: string;
  /** Has the groups `name` and `address`, the latter without any prefix. */
  readonly pattern: RegExp;
  /** Turns a line of the file into a model for a new label's line; undefined if it is no model. */
  model?(line: string): string | undefined;
}

const NAME = "(?<name>[^\\x00-\\x20\\d#;=][^\\x00-\\x20#;=]*)";
const DIGITS = "[0-9a-fA-F]{1,16}";
const ADDRESS = `(?:0[xX]|\\$)?(?<address>${DIGITS})`;
const GAP = "[ \\t]+";

function layout(example: string, body: string, model?: SymbolLayout["model"]): SymbolLayout {
  return { example, pattern: new RegExp(`^[ \\t]*${body}[ \\t]*(?:[#;].*)?$`, "ds"), model };
}

/** A new label is local and has no size. An absolute symbol's type does not suit it. */
function nmModel(line: string): string | undefined {
  const [address, type, name] = line
    .replace(/^(\s*\w+)\s+\w{2,}(?=\s\S\s)/, "$1")
    .trim()
    .split(/\s+/);
  return /[tdrb]/i.test(type) ? `${address} ${type.toLowerCase()} ${name}` : undefined;
}

/** Where a file fits several, as one with only names like `FACE` would, the first is taken. */
export const symbolLayouts: readonly SymbolLayout[] = [
  layout("Reset 00E01234", `${NAME}${GAP}${ADDRESS}`),
  layout("00e01234 T Reset", `${ADDRESS}(?:${GAP}${DIGITS})?${GAP}[A-Za-z?]${GAP}${NAME}`, nmModel),
  layout("al 00C000 .Reset", `al${GAP}(?:\\w:)?${ADDRESS}${GAP}\\.${NAME}`),
  layout("Reset = 0xE01234", `${NAME}[ \\t]*=[ \\t]*(?:0[xX]|\\$)(?<address>${DIGITS})`),
  layout("00E01234 Reset", `${ADDRESS}${GAP}${NAME}`),
];

/** Blank lines, comments, and what nm prints for undefined symbols and ahead of each file. */
export const NOT_A_SYMBOL = /^\s*(?:$|[#;]|\/\/)|^\s{4,}[Uvw] \S+\s*$|^\S+:\s*$/;
