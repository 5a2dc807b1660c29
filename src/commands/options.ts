import type { Progress } from "../report/model.ts";

export interface TreeOptions {
  /** The folder that relative paths start from. By default, that of the process. */
  readonly cwd?: string;
  /** A configuration file to use instead of the nearest diffmin.json. */
  readonly config?: string;
  /** Told of what happens beside the command's own work, such as undoing an interrupted fix. */
  readonly onNotice?: (sentence: string) => void;
}

/** What bare dumps may not tell of themselves. */
export interface DumpOptions {
  readonly cpu?: string;
  /** The address of a dump's first byte. */
  readonly startAddress?: number | string;
}

export interface AnalysisOptions extends TreeOptions {
  /** Ids or patterns of the only rules to run. */
  readonly rules?: readonly string[];
  /** The tree whose spelling and names the others take. */
  readonly lead?: string;
  readonly onProgress?: (progress: Progress) => void;
}

export interface FixOptions {
  /** Apply the safe fixes, prove them and write them. */
  readonly fix?: boolean;
  /** With `fix`: also apply fixes that keep the bytes but may misstate their meaning. */
  readonly unsafeFixes?: boolean;
  /** With `fix`: prove the fixes, but write nothing. */
  readonly dryRun?: boolean;
  /** With `fix`: run each tree's own build as a second proof, and undo the fix where it fails. */
  readonly external?: boolean;
}
