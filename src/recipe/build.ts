import type { AssemblerCall, LinkerCall, ToolFlags } from "../model/tool-call.ts";
import type { Cut } from "./pieces.ts";

/** One source file as a build assembles it. Paths are absolute. */
export interface Module extends Omit<AssemblerCall, "object"> {
  readonly cwd: string;
  readonly unsupported: readonly string[];
}

/** A line of a checksum file, or of a command, that is about an image. */
export interface Checksum {
  readonly digest: string;
  readonly file?: string;
}

/** One link of a project's build, and what the build does with its result. Paths are absolute. */
export interface Build extends Omit<LinkerCall, "objects" | "toolFlags"> {
  readonly modules: readonly Module[];
  readonly cwd: string;
  /** The arguments that could not be read, or that no setting stands for. */
  readonly unsupported: readonly string[];
  /** What it links that was not assembled from a source file. */
  readonly foreign: readonly string[];
  /** The text of the files that the build itself wrote before it assembled the modules. */
  readonly texts: ReadonlyMap<string, string>;
  /** The files that hold the image, the linker's own output first. */
  readonly copies: string[];
  toolFlags?: ToolFlags;
  /** The programs that are given the image straight after the toolchain, and may change it. */
  readonly laterSteps: string[];
  /** What the image is compared with. */
  dump?: Cut & { readonly path: string };
  /** Whether the build joins the image with other files, and what it compares the result with. */
  isJoined?: boolean;
  container?: string;
  checksum?: Checksum;
  /** Whether the build goes on with only parts of the image. */
  isCut?: boolean;
}
