/** One way to write a symbol on a line. */
export interface SymbolLayout {
  readonly example: string;
  /** Has the groups `name` and `address`, the latter without any prefix. */
  readonly pattern: RegExp;
  /** The other lines that its tool writes. */
  readonly others?: RegExp;
  /** Turns a line of the file into a model for a new label's line; undefined if it is no model. */
  model?(line: string): string | undefined;
}

const NAME = "(?<name>[^\\x00-\\x20\\d#;=][^\\x00-\\x20#;=]*)";
const DIGITS = "[0-9a-fA-F]{1,16}";
const ADDRESS = `(?:0[xX]|\\$)?(?<address>${DIGITS})`;
const GAP = "[ \\t]+";

/** What `nm -A` puts before each line, and `nm -l` after it. */
const NM_FILE = "(?:\\S+: ?)?";
const NM_SOURCE = "(?:\\t[^\\t]+:\\d+)?";
const NM_INDEX = "^Archive index:|^\\S+ in \\S+\\s*$";

function layout(
  example: string,
  body: string,
  others?: string,
  model?: SymbolLayout["model"],
): SymbolLayout {
  const pattern = new RegExp(`^[ \\t]*${body}[ \\t]*(?:[#;].*)?$`, "ds");
  return { example, pattern, others: others === undefined ? undefined : new RegExp(others), model };
}

/** A new label is local and has no size. An absolute symbol's type does not suit it. */
function nmModel(
  parts: RegExp,
  write: (type: string, parts: string[]) => string,
): SymbolLayout["model"] {
  return (line) => {
    const match = parts.exec(line);
    const type = match?.groups?.type.toLowerCase();
    return match && type ? write(type, match.slice(1)) : undefined;
  };
}

const bsd = layout(
  "00e01234 T Reset",
  `${NM_FILE}${ADDRESS}(?:${GAP}${DIGITS})?${GAP}[A-Za-z?]${GAP}${NAME}${NM_SOURCE}`,
  `^(?:\\S+:)?\\s{4,}[Uvw] \\S|${NM_INDEX}`,
  nmModel(
    /^\s*((?:\S+: ?)?\S+)(?:\s+\w{2,})?\s+(?<type>[tdrb])\s+(\S+)/i,
    (type, [address, , name]) => `${address} ${type} ${name}`,
  ),
);

const posix = layout(
  "Reset T e01234",
  `(?:\\S+: )?${NAME}${GAP}[A-Za-z?]${GAP}(?<address>${DIGITS})(?: (?:${DIGITS})?)?${NM_SOURCE}`,
  `^(?:\\S+: )?\\S+ [Uvw](?:\\s|$)|${NM_INDEX}`,
  nmModel(
    /^\s*((?:\S+: )?\S+)\s+(?<type>[tdrb])\s+(\w+)/i,
    (type, [name, , address]) => `${name} ${type} ${address} `,
  ),
);

const systemV = layout(
  "Reset |00e01234|   T  |  NOTYPE|        |     |.text",
  `(?:[^\\s|]+:)?${NAME.replaceAll("=]", "=|]")} *\\|(?<address>${DIGITS})\\|(?:[^|]*\\|){4}[^|#;]*`,
  `^Symbols from |^Name +Value +Class |^[^|]*\\|(?: *\\||\\w+\\| +[Uvw] )|${NM_INDEX}`,
  nmModel(
    /^([^|]*\|\w+\| *)(?<type>[tdrb])( *)\|([^|]*)\|([^|]*)\|([^|]*\|\S*)/i,
    (type, [head, , gap, kind, size, tail]) =>
      [head + type + gap, "NOTYPE".padStart(kind.length), " ".repeat(size.length), tail].join("|"),
  ),
);

/** The file is a script for VICE's monitor, and may hold any of its commands. */
const vice = layout(
  "al 00C000 .Reset",
  `(?:al|add_label)${GAP}(?:\\w{1,2}:)?${ADDRESS}${GAP}\\.${NAME}`,
  "^\\s*(?:>|(?!(?:al|add_label)\\b)[a-z_]+(?:\\s|$))",
);

/** Where a file fits several, as one with only names like `FACE` would, the first is taken. */
export const symbolLayouts: readonly SymbolLayout[] = [
  layout("Reset 00E01234", `${NAME}${GAP}${ADDRESS}`),
  bsd,
  vice,
  layout("Reset = 0xE01234", `${NAME}[ \\t]*=[ \\t]*(?:0[xX]|\\$)(?<address>${DIGITS})`),
  layout("00E01234 Reset", `${ADDRESS}${GAP}${NAME}`),
  posix,
  systemV,
];

/** Blank lines, comments, and what nm prints for undefined symbols and ahead of each file. */
export const NOT_A_SYMBOL = /^\s*(?:$|[#;]|\/\/)|^\s{4,}[Uvw] \S+\s*$|^\S+:\s*$/;
