import fs from "node:fs";
import { DiffminError } from "../diagnostic.ts";
import { isWithin, resolveLinks, selfAndAncestors } from "../paths.ts";
import { failureReason, unlessAbsent } from "../system-error.ts";
import { markerPath, markersIn, readJournal, type Journal, type Marker } from "./journal.ts";
import { describeOwner, isAtWork } from "./owner.ts";
import { Transaction } from "./transaction.ts";

const PATIENCE_MS = 10_000;

/** Gives a function that pauses for another run's write, and throws once that has taken too long. */
export function patience(limitMs = PATIENCE_MS): (rival: Marker) => void {
  const deadline = process.uptime() + limitMs / 1000;
  return ({ owner, folder }) => {
    if (process.uptime() >= deadline) {
      throw new DiffminError({
        message: `another diffmin (${describeOwner(owner)}) is writing in ${folder}`,
        hint: "Run this again when it has ended.",
      });
    }
    // At random, so that two runs that gave way to each other do not meet again.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 + Math.random() * 90);
  };
}

/**
 * Finishes or undoes each interrupted write that touched one of these folders or files, and says
 * so in sentences for the user. Waits for a write that is still under way.
 */
export function recoverInterrupted(paths: readonly string[], waitMs?: number): string[] {
  const wait = patience(waitMs);
  const notices: string[] = [];
  try {
    const resolved = paths.map(resolveLinks);
    for (let found = nextWrite(resolved); found; found = nextWrite(resolved)) {
      const { marker, journal } = found;
      const markers = journal.folders.flatMap(markersIn).filter(({ id }) => id === journal.id);
      const transaction = new Transaction(journal, markers);
      const busy = markers.find(isHeld);
      if (!busy && markers.length > 0 && transaction.adopt()) {
        notices.push(...settle(transaction, marker.folder));
      } else wait(busy ?? marker);
    }
  } catch (error) {
    const reason = failureReason(error);
    throw new DiffminError({
      message: `cannot recover from an interrupted fix: ${reason} (${(error as NodeJS.ErrnoException).path ?? paths[0]})`,
      hint: "Put that right and run any diffmin command on the tree. Keep its .diffmin-* files.",
    });
  }
  return notices;
}

function isHeld(marker: Marker): boolean {
  const status = unlessAbsent(() => fs.statSync(markerPath(marker)));
  return !status || isAtWork(marker.owner, Date.now() - status.ctimeMs);
}

function nextWrite(paths: readonly string[]): { marker: Marker; journal: Journal } | undefined {
  let incomplete: { marker: Marker; journal: Journal } | undefined;
  for (const marker of [...new Set(paths.flatMap(selfAndAncestors))].flatMap(markersIn)) {
    const { id, folder } = marker;
    const isNamed = paths.includes(folder);
    const journal = readJournal(marker);
    if (!journal) {
      const blank = { id, folders: [folder], newFolders: [], files: [] };
      if (isNamed || !isHeld(marker)) incomplete = { marker, journal: blank };
    } else if (
      isNamed ||
      journal.files.some((file) => paths.some((path) => isWithin(path, file.path)))
    ) {
      return { marker, journal };
    }
  }
  // Last, because a whole copy of the same journal would lead to more.
  return incomplete;
}

function settle(transaction: Transaction, folder: string): string[] {
  const direction = transaction.chooseDirection();
  transaction.turn(direction);
  const caveats = transaction[direction]();
  transaction.release();
  const outcome = direction === "finish" ? "finished" : "undone";
  const notice = `A fix in ${folder} was interrupted, and has now been ${outcome}.`;
  return caveats.length > 0 ? [notice, ...caveats, "Check that the tree still builds."] : [notice];
}
