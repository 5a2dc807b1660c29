import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { DiffminError } from "../diagnostic.ts";
import { errorCode, unlessAbsent } from "../system-error.ts";
import { exists } from "./durable.ts";

const VERSION = 1;

/** Set for a command that runs while a write is held open, so that a diffmin in it does not wait. */
export const OPEN_WRITE_VARIABLE = "DIFFMIN_OPEN_WRITE";

export interface JournalEntry {
  readonly path: string;
  /** SHA-256 of the content; null for a file that did not exist. */
  readonly before: string | null;
  readonly after: string;
}

/** The plan of one write. docs/safety.md describes how it is stored. */
export interface Journal {
  readonly id: string;
  /** Each holds a copy of the journal. They are locked in this order. */
  readonly folders: readonly string[];
  /** Outermost first. */
  readonly newFolders: readonly string[];
  readonly files: readonly JournalEntry[];
}

/** What to do if the write stops here. */
export type Direction = "undo" | "finish";

/** A copy of a journal, which also locks its folder. All that changes is in its name. */
export interface Marker {
  readonly folder: string;
  readonly id: string;
  readonly owner: string;
  readonly direction: Direction;
}

const MARKER_NAME = /^\.diffmin-([0-9a-f]{12})-([0-9a-f]{8}-[1-9]\d*-\d+-\d+)\.(undo|finish)$/;

export function markerPath({ folder, id, owner, direction }: Marker): string {
  return join(folder, `.diffmin-${id}-${owner}.${direction}`);
}

/** Leaves out those of a write that is waiting for this very process. */
export function markersIn(folder: string): Marker[] {
  let names: string[];
  try {
    names = fs.readdirSync(folder);
  } catch (error) {
    // No write takes place in a folder that cannot be listed.
    if (errorCode(error) === undefined) throw error;
    return [];
  }
  return names.flatMap((name) => {
    const match = MARKER_NAME.exec(name);
    if (!match || match[1] === process.env[OPEN_WRITE_VARIABLE]) return [];
    return { folder, id: match[1], owner: match[2], direction: match[3] as Direction };
  });
}

/** The new and the old content of a file wait beside it, so that a rename can put either in place. */
export function sidecars(
  { id, files }: Journal,
  index: number,
): { next: string; previous: string } {
  const stem = join(dirname(files[index].path), `.diffmin-${id}-${index}`);
  return { next: `${stem}.new`, previous: `${stem}.old` };
}

export function digest(content: Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Null where there is nothing, and no digest at all for a link or a folder. */
export function digestOf(path: string): string | null {
  if (!exists(path)) return null;
  return fs.lstatSync(path).isFile() ? digest(fs.readFileSync(path)) : "not a file";
}

function mapPaths<T extends Omit<Journal, "id">>(journal: T, map: (path: string) => string): T {
  return {
    ...journal,
    folders: journal.folders.map(map),
    newFolders: journal.newFolders.map(map),
    files: journal.files.map((file) => ({ ...file, path: map(file.path) })),
  };
}

/** Paths are relative to the copy, so that a project can be moved before it is recovered. */
export function formatJournal({ folders, newFolders, files }: Journal, folder: string): string {
  const stored = { version: VERSION, folders, newFolders, files };
  return `${JSON.stringify(mapPaths(stored, (path) => relative(folder, path) || "."))}\n`;
}

/** Undefined where the copy is gone or incomplete. Nothing else is written before all are whole. */
export function readJournal(marker: Marker): Journal | undefined {
  const path = markerPath(marker);
  const text = unlessAbsent(() => fs.readFileSync(path, "utf8"));
  if (!text?.endsWith("\n")) return undefined;
  try {
    const stored = JSON.parse(text) as Journal & { version: unknown };
    if (stored.version === VERSION) {
      return mapPaths({ ...stored, id: marker.id }, (each) => resolve(marker.folder, each));
    }
  } catch {
    // Reported below, like an unknown version.
  }
  throw new DiffminError({
    message: `${path} records an interrupted fix in a form that this version cannot read`,
    hint: "Run the diffmin that wrote it, or restore the tree and delete its .diffmin-* files.",
  });
}
