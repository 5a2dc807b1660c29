import stringWidth from "string-width";

/** Lines up rows of cells. `alignments` has an "l" or an "r" for each column. */
export function formatColumns(alignments: string, rows: readonly (readonly string[])[]): string {
  const width = (cell: string): number => (/^[ -~]*$/.test(cell) ? cell.length : stringWidth(cell));
  const widths = [...alignments].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, width(row[column] ?? "")), 0),
  );
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - width(cell));
    return alignments[column] === "r" ? padding + cell : cell + padding;
  };
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

/** Eight digits, as binutils print a 32-bit address; a negative value as its two's complement. */
export function hexAddress(value: number): string {
  return (value < 0 ? value >>> 0 : value).toString(16).padStart(8, "0");
}

export function hexBytes(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}
