/**
 * The notation of the instruction table. A row is `syntax | sizes | bytes | notes`.
 *
 * syntax  A mnemonic and operand types (operand-types.ts). `{a,b}` expands as in a shell, `<a,b>`
 *         has one choice for each of the row's sizes, and † marks a spelling that the current
 *         assembler refuses.
 * sizes   Of the data: any of `b`, `w` and `l`, or nothing.
 * bytes   The prefix, a colon, the opcode and what follows it. Each item is a sum of a hex number,
 *         `z` (00, 10 or 20 by size), `w` (2 for words), a multiple of `k` (the operation's
 *         number) and one operand. `src` and `dst` are the prefixes of the memory operand.
 * notes   See Note.
 *
 * Where several rows fit a line or a byte string, the first one wins.
 */
export interface Row {
  readonly mnemonic: string;
  readonly removed: boolean;
  readonly operands: readonly string[];
  /** In bytes, or 0. */
  readonly size: number;
  /** The value of `k`. */
  readonly operation: number | undefined;
  readonly bytes: string;
  readonly notes: readonly Note[];
}

export type Note =
  /** Flow. A jump with a condition other than `t` is a branch. */
  | "jump"
  | "branch"
  | "call"
  | "unusual"
  /** The row holds in this era only. */
  | "current"
  | "legacy"
  /** The CPU has the instruction, but the dialect has no mnemonic for it. */
  | "unnamed"
  /** The row assembles, but is never printed and says nothing of what the CPU has. */
  | "input"
  /** Becomes the mnemonic with an added `l` where its target is out of reach. */
  | "relaxes";

const SIZES: Readonly<Record<string, number>> = { b: 1, w: 2, l: 4 };

const OPERATIONS = new Map(
  [
    "add adc sub sbc and xor or cp",
    "rlc rrc rl rr sla sra sll srl",
    "mul muls div divs",
    "inc dec",
    "andcf orcf xorcf ldcf stcf tset res set chg bit",
    "ldi ldir ldd lddr cpi cpir cpd cpdr",
  ].flatMap((group) => group.split(" ").map((name, number) => [name, number] as const)),
);

/** One row for each mnemonic and size. Lines that start with a semicolon are comments. */
export function expandRows(table: string): Row[] {
  const rows: Row[] = [];
  for (const line of table.split("\n")) {
    if (line === "" || line.startsWith(";")) continue;
    const [syntax, sizes, bytes, noteList = ""] = line.split("|").map((column) => column.trim());
    const [names, ...operands] = syntax.split(/,? +/);
    const notes = noteList.split(" ") as Note[];

    for (const [index, letter] of [...(sizes || " ")].entries()) {
      const sized = names.includes("<")
        ? names.replace(/<(.*?)>/g, (_, choices: string) => choices.split(",")[index])
        : names;
      for (const { name, operation } of expandBraces(sized)) {
        const mnemonic = name.replace("†", "");
        const size = SIZES[letter] ?? 0;
        rows.push({
          mnemonic,
          removed: mnemonic !== name,
          operands,
          size,
          operation,
          bytes,
          notes,
        });
      }
    }
  }
  return rows;
}

function expandBraces(name: string, operation?: number): { name: string; operation?: number }[] {
  const open = name.indexOf("{");
  if (open < 0) return [{ name, operation }];
  const close = name.indexOf("}", open);
  return name
    .slice(open + 1, close)
    .split(",")
    .flatMap((choice) =>
      expandBraces(
        name.slice(0, open) + choice + name.slice(close + 1),
        operation ?? OPERATIONS.get(choice),
      ),
    );
}
