import { join, sep } from "node:path";
import { Chalk } from "chalk";
import { columnsOf, displayed, printable } from "../report/formats/printable.ts";
import type { Diagnostic, Location } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";

/** How much of a long line is shown on each side of the caret, in bytes. */
const REACH = 80;
const LONGEST_CHAIN = 12;

function excerpt({ text = "", column }: Location): { line: string; indent: number } {
  const at = column - 1;
  const before = (at > REACH ? "..." : "") + text.slice(Math.max(0, at - REACH), at);
  const after = text.slice(at, at + REACH) + (text.length > at + REACH ? "..." : "");
  const line = displayed(toDisplay(before + after));
  return { line, indent: columnsOf(displayed(toDisplay(before))) };
}

export function formatDiagnostic(
  { message, location, chain = [], hint }: Diagnostic,
  options: {
    readonly severity: "error" | "warning";
    readonly cwd: string;
    readonly color: boolean;
  },
): string {
  const paint = new Chalk({ level: options.color ? 1 : 0 });
  const accent = options.severity === "error" ? paint.red.bold : paint.yellow.bold;
  const here = join(options.cwd, sep);
  // Paths below the current folder are shown relative to it, also where a message quotes them.
  const shorten = (text: string): string =>
    printable(
      text
        .split(here)
        .reduce((head, tail) => head + (/(^|[\s"'(])$/.test(head) ? "" : here) + tail),
    );
  // The output of an external build may run over several lines.
  const paragraph = (text: string): string => text.split("\n").map(shorten).join("\n    ");
  const place = ({ file, line, column }: Location): string => `${shorten(file)}:${line}:${column}`;

  const origin = paint.bold(`${location ? place(location) : "diffmin"}:`);
  const lines = [`${origin} ${accent(`${options.severity}:`)} ${paragraph(message)}`];
  if (location?.text !== undefined) {
    const { line, indent } = excerpt(location);
    const number = String(location.line).padStart(5);
    lines.push(`${paint.dim(`${number} |`)} ${line}`);
    lines.push(
      `${paint.dim(`${" ".repeat(number.length)} |`)} ${" ".repeat(indent)}${accent("^")}`,
    );
  }
  const steps = chain.map((step) => `  from ${printable(step.via)} at ${place(step.location)}`);
  if (steps.length > LONGEST_CHAIN) {
    const hidden = steps.length - LONGEST_CHAIN + 1;
    steps.splice(LONGEST_CHAIN / 2, hidden, `  ... ${hidden} more`);
  }
  lines.push(...steps);
  if (hint) lines.push(`  ${paint.cyan("hint:")} ${paragraph(hint)}`);
  return `${lines.join("\n")}\n`;
}
