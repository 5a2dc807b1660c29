import fs from "node:fs";
import { DiffminError, type Diagnostic } from "./diagnostic.ts";
import { diskFileSystem } from "./file-system.ts";
import { isWithin, resolveLinks } from "./paths.ts";
import type { FileChange } from "./sources.ts";
import { errorCode, failureReason } from "./system-error.ts";
import { createFile, ifSupported } from "./write/durable.ts";
import {
  digestOf,
  OPEN_WRITE_VARIABLE,
  sidecars,
  type Journal,
  type JournalEntry,
} from "./write/journal.ts";
import { planWrite } from "./write/plan.ts";
import { patience, recoverInterrupted } from "./write/recover.ts";
import { holdSignals } from "./write/signals.ts";
import { Transaction } from "./write/transaction.ts";

export { recoverInterrupted };

export interface WriteOptions {
  /** The folders and single files that may be written. */
  readonly roots: readonly string[];
  /** What the proof read (`Sources.inputs`). Those within the roots must still be as they were. */
  readonly inputs?: ReadonlyMap<string, Uint8Array>;
  /**
   * Runs once the new files are in place; if it throws, the write is undone. A command that it
   * starts needs these variables in its environment, in case that command runs diffmin.
   */
  readonly confirm?: (environment: Readonly<Record<string, string>>) => void;
  /** How long to wait for another run's write. */
  readonly waitMs?: number;
  /** Also writes a file whose content stays the same, since make goes by its time. */
  readonly renews?: boolean;
  /** How a failure says that it left all as it was, for a write that may not be the run's first. */
  readonly unwritten?: string;
}

/** Writes all of the changes or none, and gives any notices for the user. See docs/safety.md. */
export function writeChanges(requested: readonly FileChange[], options: WriteOptions): string[] {
  const roots = options.roots.map(resolveLinks);
  const { renews, unwritten = "No file was changed." } = options;
  const effective = requested.filter(({ before, after }) => renews || !isSame(before, after));
  if (effective.length === 0) return [];
  const { journal, changes } = planWrite(effective, roots, unwritten);
  holdSignals();
  const transaction = new Transaction(journal);
  const notices: string[] = [];
  let current = journal.folders[0];
  try {
    const wait = patience(options.waitMs);
    for (let rival = transaction.lock(); rival; rival = transaction.lock()) {
      transaction.unlock();
      notices.push(...recoverInterrupted([rival.folder], options.waitMs));
      wait(rival);
    }
    refuseChanged(
      [...changedFiles(journal.files), ...changedInputs(options.inputs, roots)],
      unwritten,
    );

    for (const folder of journal.newFolders) fs.mkdirSync((current = folder), { recursive: true });
    for (const [index, change] of changes.entries()) {
      current = change.path;
      stage(journal, index, change);
    }
    transaction.syncFiles();
    for (const [index, file] of journal.files.entries()) {
      current = file.path;
      // An editor takes no lock, so look once more at the last moment.
      refuseChanged(changedFiles([file]), unwritten);
      fs.renameSync(sidecars(journal, index).next, file.path);
    }
    options.confirm?.({ [OPEN_WRITE_VARIABLE]: journal.id });
    transaction.turn("finish");
  } catch (error) {
    throw abandon(transaction, error, current, unwritten);
  }

  try {
    transaction.release();
  } catch (error) {
    notices.push(
      `The next run removes the .diffmin-* files; this one could not: ${failureReason(error)}.`,
    );
  }
  return notices;
}

function isSame(a: Uint8Array | undefined, b: Uint8Array): boolean {
  return a !== undefined && Buffer.compare(a, b) === 0;
}

function changedFiles(files: readonly JournalEntry[]): string[] {
  return files.filter(({ path, before }) => digestOf(path) !== before).map(({ path }) => path);
}

/** Two fixes of different files may each keep the bytes alone, and still break them together. */
function changedInputs(inputs: WriteOptions["inputs"], roots: readonly string[]): string[] {
  return [...(inputs ?? [])]
    .filter(([path]) => roots.some((root) => isWithin(root, path)))
    .filter(([path, content]) => !isSame(diskFileSystem.read(path), content))
    .map(([path]) => path);
}

function refuseChanged(paths: readonly string[], unwritten: string): void {
  const [first, ...others] = [...new Set(paths)].map((path) => ({
    message: `${path} has changed since it was read`,
    hint: `${unwritten} Run this again.`,
  }));
  if (paths.length > 0) throw new DiffminError(first, ...others);
}

function stage(journal: Journal, index: number, { path, before, after }: FileChange): void {
  const { next, previous } = sidecars(journal, index);
  const status = before && fs.statSync(path);
  createFile(next, after, status);
  // A second link costs no space, and gives back the very same file on an undo.
  if (!before || !ifSupported(() => fs.linkSync(path, previous))) {
    createFile(previous, before ?? "", status);
  }
}

/** Undoes what it can, and gives the error to throw. */
function abandon(
  transaction: Transaction,
  cause: unknown,
  path: string,
  unwritten: string,
): unknown {
  let aftermath: Diagnostic[];
  try {
    transaction.turn("undo");
    aftermath = transaction.undo().map((message) => ({ message }));
    transaction.release();
  } catch (error) {
    const message = `cannot undo the fix now: ${failureReason(error)}`;
    aftermath = [{ message, hint: "The next diffmin command on the tree finishes or undoes it." }];
  }
  if (cause instanceof DiffminError) {
    return new DiffminError(cause.diagnostics[0], ...cause.diagnostics.slice(1), ...aftermath);
  }
  if (errorCode(cause) === undefined) return cause;
  const message = `cannot write ${path}: ${failureReason(cause)}`;
  const hint = aftermath.length === 0 ? unwritten : undefined;
  return new DiffminError({ message, hint }, ...aftermath);
}
