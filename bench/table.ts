import type { Measurement } from "./measure.ts";

export interface Row {
  readonly name: string;
  readonly measured: Measurement;
  /** A row without one is itself a baseline. */
  readonly baseline?: Measurement;
  /** Times the baseline's time, and megabytes. */
  readonly most?: { readonly ratio: number; readonly megabytes?: number };
}

const HEADINGS = ["Job", "Time", "Ratio", "Peak memory", "At most", "Met"];

/** Prints a Markdown table whose columns also line up in a terminal. */
export function printTable(title: string, rows: readonly Row[]): void {
  const cells = [HEADINGS, ...rows.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  const lines = cells.toSpliced(1, 0, rule).map((row) => {
    const padded = row.map((cell, column) =>
      column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
    );
    return `| ${padded.join(" | ")} |`;
  });
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}

function cellsOf({ name, measured: { seconds, megabytes }, baseline, most }: Row): string[] {
  const time = `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;
  const memory = megabytes === undefined ? "" : `${Math.ceil(megabytes)} MB`;
  if (!baseline || !most) return [name, time, "", memory, "", ""];
  const ratio = seconds / baseline.seconds;
  const met = ratio <= most.ratio && (megabytes ?? 0) <= (most.megabytes ?? Infinity);
  const bound = `${most.ratio}x${most.megabytes ? `, ${Math.floor(most.megabytes)} MB` : ""}`;
  return [name, time, `${ratio.toFixed(2)}x`, memory, bound, met ? "yes" : "no"];
}
