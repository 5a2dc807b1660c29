import type { Area } from "./areas.ts";
import type { Era } from "./cpu.ts";
import type { MachineName } from "./machines.ts";

/** Folders, flags and features are added after the version's own. The rest overrides. */
export type ModuleSettings = Partial<
  Pick<
    VersionSpec,
    | "defines"
    | "textDefines"
    | "toolFlags"
    | "includeDirs"
    | "binIncludeDirs"
    | "cpu"
    | "target"
    | "features"
    | "autoImport"
  >
>;

/** Everything that decides what one version builds to. Paths are absolute. */
export interface VersionSpec {
  readonly name: string;
  /** The tree's folder, with symbolic links resolved. Fixes write only below it. */
  readonly root: string;
  /** The files to assemble and link together, in order. */
  readonly entries: readonly string[];
  /** What single entries are assembled with, beyond the version's own settings. Keyed by path. */
  readonly moduleSettings?: Readonly<Record<string, ModuleSettings>>;
  /** A script for the language's linker. Without one the code is laid out from `startAddress`. */
  readonly linkerScript?: string;
  readonly includeDirs: readonly string[];
  readonly binIncludeDirs?: readonly string[];
  readonly defines: Readonly<Record<string, number>>;
  /** Those that are given as text, in a language whose defines are text. */
  readonly textDefines?: Readonly<Record<string, string>>;
  /** Words from the command lines of the toolchain's programs, by program. Paths count from `root`. */
  readonly toolFlags?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly linkerDefines?: Readonly<Record<string, number>>;
  readonly cpu: string;
  /** The name of a dialect. */
  readonly syntax?: string;
  readonly era: Era;
  /** The release of the assembler, where the same text gives other bytes in another. */
  readonly release?: string;
  /** A cc65 target system: its character set, and its stock config where cc65 is installed. */
  readonly target?: string;
  /** As ca65's `--feature` and `-U`. */
  readonly features?: readonly string[];
  readonly autoImport?: boolean;
  readonly startAddress?: number;
  /** What the user says of the memory map. */
  readonly machine?: MachineName;
  readonly memory?: readonly Area[];
  /** The dump and the symbol file, which stand in for statements that cannot be assembled. */
  readonly rom?: string;
  /** The stretch of the dump that holds the image, where that is not all of it. */
  readonly romPart?: { readonly offset: number; readonly size?: number };
  /** The dumps of the further files that the link writes, by their names in the link script. */
  readonly outputRoms?: Readonly<Record<string, string>>;
  readonly symbols?: string;
  /** Code/data logs, da65 info files and label files that tell of the image. */
  readonly evidence?: readonly string[];
  readonly sha1?: string;
  /** The files that the tree's own build makes, each with those that it is made from. */
  readonly generated?: Readonly<Record<string, readonly string[]>>;
  /** The tree's own build, run only on request as a second proof. */
  readonly external?: { readonly command: string; readonly cwd: string; readonly output: string };
  /** A git revision or a bare dump: compared, never edited. */
  readonly readOnly?: boolean;
  /** Its source was made from a bare dump, and is only in memory. */
  readonly isDump?: boolean;
  /** Folders and files that no fix may write. */
  readonly readOnlyPaths?: readonly string[];
}
