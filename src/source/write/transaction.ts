import fs from "node:fs";
import { dirname } from "node:path";
import { isWithin } from "../paths.ts";
import { unlessAbsent } from "../system-error.ts";
import { createFile, exists, removeFile, removeIfEmpty, syncFolders } from "./durable.ts";
import {
  digestOf,
  formatJournal,
  markerPath,
  markersIn,
  sidecars,
  type Direction,
  type Journal,
  type JournalEntry,
  type Marker,
} from "./journal.ts";
import { currentOwner } from "./owner.ts";

interface FileState extends JournalEntry {
  readonly next: string;
  readonly previous: string;
  readonly content: "before" | "after" | "edited";
  /** Its new content was put in place and has not been taken back. */
  readonly wasReplaced: boolean;
}

/** The files that an edit kept from following the others, each as a sentence. */
export type Caveats = string[];

/** A journal whose copies this process holds. Every step can be repeated after a crash. */
export class Transaction {
  constructor(
    readonly journal: Journal,
    private readonly markers: Marker[] = [],
  ) {}

  /** Puts a copy of the journal in each folder, and gives the marker of any other write there. */
  lock(): Marker | undefined {
    const { id, folders } = this.journal;
    for (const folder of folders) {
      const marker: Marker = { folder, id, owner: currentOwner(), direction: "undo" };
      this.markers.push(marker);
      createFile(markerPath(marker), formatJournal(this.journal, folder));
      // Each side announces itself before it looks, so at least one of two sees the other.
      const rival = markersIn(folder).find((each) => each.id !== id);
      if (rival) return rival;
    }
    syncFolders(folders);
    return undefined;
  }

  /** Takes over from a dead process by renaming its markers. False where another run was first. */
  adopt(): boolean {
    const owner = currentOwner();
    return this.markers.every((_, index) => unlessAbsent(() => this.rename(index, { owner })));
  }

  /** Undo, unless the write was complete or someone has since built on one of its files. */
  chooseDirection(): Direction {
    if (this.markers.some(({ direction }) => direction === "finish")) return "finish";
    const states = this.states();
    const isBuiltOn = states.some((file) => file.content === "edited" && file.wasReplaced);
    const cannotUndo = states.some((file) => file.content === "after" && !canRestore(file));
    const canFinish = states.every(
      (file) =>
        file.content === "after" ||
        canAdvance(file) ||
        (file.content === "edited" && file.wasReplaced),
    );
    return (isBuiltOn || cannotUndo) && canFinish ? "finish" : "undo";
  }

  /** Records on the disk which way the write is to end. */
  turn(direction: Direction): void {
    if (this.markers.every((marker) => marker.direction === direction)) return;
    this.syncFiles();
    // The tree's own build may have cleaned a marker away.
    for (const index of this.markers.keys()) unlessAbsent(() => this.rename(index, { direction }));
    syncFolders(this.markers.map(({ folder }) => folder));
  }

  finish(): Caveats {
    const caveats: Caveats = [];
    for (const file of this.states()) {
      if (canAdvance(file)) fs.renameSync(file.next, file.path);
      else if (exists(file.next))
        caveats.push(`${file.path} was edited meanwhile and lacks its part of the fix.`);
    }
    return caveats;
  }

  undo(): Caveats {
    const caveats: Caveats = [];
    for (const file of this.states()) {
      if (file.content === "after" && canRestore(file)) {
        if (file.before === null) removeFile(file.path);
        else fs.renameSync(file.previous, file.path);
      } else if (file.content === "after") {
        caveats.push(
          `${file.path} keeps its part of the fix, as the copy of its old text is gone.`,
        );
      } else if (file.content === "edited" && file.wasReplaced) {
        const kept = `${file.path}.${this.journal.id}.orig`;
        if (file.before !== null) fs.renameSync(file.previous, kept);
        const whereOld = file.before === null ? "" : `; its old text is in ${kept}`;
        caveats.push(`${file.path} was edited meanwhile and keeps its part of the fix${whereOld}.`);
      }
    }
    return caveats;
  }

  /** Removes all traces. The markers go last, since they lead to the rest. */
  release(): void {
    const { files, newFolders } = this.journal;
    this.syncFiles();
    for (const index of files.keys()) {
      // In this order, because an old copy without a new one means "replaced".
      const { previous, next } = sidecars(this.journal, index);
      removeFile(previous);
      removeFile(next);
    }
    for (const folder of newFolders.toReversed()) {
      if (this.markers.some((marker) => isWithin(marker.folder, folder))) removeIfEmpty(folder);
    }
    this.syncFiles();
    this.unlock();
  }

  unlock(): void {
    for (const marker of this.markers.toReversed()) removeFile(markerPath(marker));
    this.markers.length = 0;
  }

  syncFiles(): void {
    const { files, newFolders } = this.journal;
    syncFolders([...files.map(({ path }) => path), ...newFolders].map((path) => dirname(path)));
  }

  private rename(index: number, change: Partial<Marker>): true {
    const marker = { ...this.markers[index], ...change };
    fs.renameSync(markerPath(this.markers[index]), markerPath(marker));
    this.markers[index] = marker;
    return true;
  }

  private states(): FileState[] {
    return this.journal.files.map((file, index) => {
      const { next, previous } = sidecars(this.journal, index);
      const found = digestOf(file.path);
      const content = found === file.before ? "before" : found === file.after ? "after" : "edited";
      return { ...file, next, previous, content, wasReplaced: exists(previous) && !exists(next) };
    });
  }
}

function canAdvance(file: FileState): boolean {
  return file.content === "before" && digestOf(file.next) === file.after;
}

function canRestore(file: FileState): boolean {
  return file.before === null ? file.wasReplaced : digestOf(file.previous) === file.before;
}
