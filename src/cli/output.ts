import { resolve } from "node:path";
import { checkOutput } from "../commands/outputs.ts";
import { formatPatch, showPatch, fixSummaryText } from "../report/formats/index.ts";
import { count } from "../report/formats/wording.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import type { FileChange } from "../source/sources.ts";
import { writeOutputs } from "../source/write-outputs.ts";
import { type GlobalArguments, notify, treeOptions } from "./command.ts";
import { formatDiagnostic } from "./diagnostics.ts";
import type { Terminal } from "./terminal.ts";

const MOST_DIAGNOSTICS = 10;

export function isStandardOutput(file: string | undefined): file is "-" | undefined {
  return file === undefined || file === "-";
}

/** Comes before a command's work, so that a slip in -o is found before any fix is written. */
export function checkOutputFlag(
  argv: GlobalArguments & { output: string | undefined },
  terminal: Terminal,
  operands: readonly string[],
): void {
  if (!isStandardOutput(argv.output))
    checkOutput(argv.output, { ...treeOptions(argv, terminal), operands });
}

export interface Result {
  /** As the user named it, and already checked. */
  readonly file: string | undefined;
  readonly content: string | Uint8Array;
}

/** Sends each result to its file or to standard output. The files are written all or none. */
export function emitAll(terminal: Terminal, results: readonly Result[]): void {
  for (const { file, content } of results) if (isStandardOutput(file)) terminal.out(content);
  const outputs = results.flatMap(({ file, content }) =>
    isStandardOutput(file) ? [] : { path: resolve(terminal.cwd, file), content },
  );
  for (const notice of writeOutputs(outputs)) notify(terminal, notice);
}

export function emit(terminal: Terminal, file: Result["file"], content: Result["content"]): void {
  emitAll(terminal, [{ file, content }]);
}

/** The exact bytes for `git apply`; on a terminal, a safe rendering of them. */
export function emitPatch(
  terminal: Terminal,
  file: string | undefined,
  changes: readonly FileChange[],
): void {
  notify(terminal, `Dry run: ${count(changes.length, "file")} would change.`);
  const patch = formatPatch(changes, diskFileSystem.canonical(terminal.cwd));
  emit(
    terminal,
    file,
    terminal.isScreen && isStandardOutput(file) ? showPatch(patch, terminal.color) : patch,
  );
}

/** Goes to standard error, so that the patch beside it can be piped. */
export function showFixSummary(
  terminal: Terminal,
  report: Parameters<typeof fixSummaryText>[0],
): void {
  terminal.err(fixSummaryText(report, { color: terminal.errorColor, width: terminal.width }));
}

export function showDiagnostics(
  terminal: Terminal,
  severity: "error" | "warning",
  given: readonly Diagnostic[],
): void {
  // A macro may use one argument several times, and versions may share the line.
  const diagnostics = [...new Map(given.map((each) => [JSON.stringify(each), each])).values()];
  const style = { severity, cwd: terminal.cwd, color: terminal.errorColor };
  const hints = new Set<string | undefined>();
  for (const each of diagnostics.slice(0, MOST_DIAGNOSTICS)) {
    terminal.err(
      formatDiagnostic(hints.has(each.hint) ? { ...each, hint: undefined } : each, style),
    );
    hints.add(each.hint);
  }
  if (diagnostics.length > MOST_DIAGNOSTICS) {
    terminal.err(`... and ${diagnostics.length - MOST_DIAGNOSTICS} more\n`);
  }
}
