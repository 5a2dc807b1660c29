import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { formatPatch, showPatch } from "../report/formats/index.ts";
import { count } from "../report/formats/wording.ts";
import { type Diagnostic, DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import type { FileChange } from "../source/sources.ts";
import { failureReason } from "../source/system-error.ts";
import { notify } from "./command.ts";
import { formatDiagnostic } from "./diagnostics.ts";
import type { Terminal } from "./terminal.ts";

const MOST_DIAGNOSTICS = 10;

export function isStandardOutput(file: string | undefined): file is "-" | undefined {
  return file === undefined || file === "-";
}

/** Sends a result to the file named with -o, or to standard output. */
export function emit(
  terminal: Terminal,
  file: string | undefined,
  content: string | Uint8Array,
): void {
  if (isStandardOutput(file)) return terminal.out(content);
  try {
    writeFileSync(resolve(terminal.cwd, file), content);
  } catch (error) {
    throw new DiffminError({ message: `cannot write ${file}: ${failureReason(error)}` });
  }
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

export function showDiagnostics(
  terminal: Terminal,
  severity: "error" | "warning",
  diagnostics: readonly Diagnostic[],
): void {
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
