import type { Program } from "../../model/program.ts";
import type { Recorder } from "../../model/recorder.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";

/** An included file that is not there. */
export interface MissingFile {
  readonly written: string;
  /** The line that its statement is recorded with. */
  readonly line: number;
  /** Where the statement gives the size. */
  readonly size: number | undefined;
  /** Such a file may define what others need, and then no dump can stand in for it. */
  readonly isSource?: boolean;
  /** The error that it is without a dump. */
  readonly cause: Diagnostic;
}

/** A section as the linker has placed it, and what becomes of that place when others grow. */
export interface DraftSection {
  /** Its number in the recorder. */
  readonly chunk: number;
  readonly offset: number;
  readonly size: number;
  /** The bytes from `offset` to the end of its bank or memory area. */
  readonly room: number;
  readonly alignment: number;
  readonly place:
    /** Its address and its offset stay. */
    | "fixed"
    /** It goes on from the section before it. */
    | "follows"
    /** Its address stays, and in the file it comes after whatever precedes it. */
    | "appended"
    /** The linker puts it where there is room. */
    | "floats";
}

/** A built version, in which missing files may not yet have their sizes. */
export interface Draft {
  readonly program: Program;
  readonly recorder: Recorder;
  /** Those that have bytes in the image. Asked for only where a file is missing. */
  sections(): DraftSection[];
  /** Where sections may float to another bank. Each bank starts at a multiple of this in the image. */
  readonly bankSize?: number;
}
