import type { Sources } from "../source/sources.ts";
import type { Cpu } from "./cpu.ts";
import type { Locality } from "./locality.ts";
import type { Program } from "./program.ts";
import type { Signs } from "./signs.ts";
import type { Syntax } from "./syntax.ts";
import type { Tool } from "./tool-call.ts";
import type { VersionSpec } from "./version.ts";

/** A stretch of an image that runs at addresses of its own. */
export interface Segment {
  readonly name: string;
  readonly address: number;
  readonly size: number;
}

/** What a new tree needs around its statements. Lines have no line ends. */
export interface Outline {
  readonly scriptName: string;
  /** A link script that lays the segments end to end in the image. */
  readonly script: readonly string[];
  /** The first lines of the source. */
  readonly preamble: readonly string[];
  /** The line that begins a segment. */
  open(segment: Segment): string;
  /** The lines that tell the assembler of a mode of the CPU. It starts in mode 0. */
  enter(mode: number): string[];
}

/** How a tool that writes a header over the linked image is to write that of another version. */
export interface Stamping {
  readonly toolFlags: VersionSpec["toolFlags"];
  /** The same, but for the checksums, and where in the image those lie. */
  readonly withoutSums: VersionSpec["toolFlags"];
  readonly sums: readonly { readonly start: number; readonly end: number }[];
}

/** One assembly language whole: how it reads, and its assembler and linker. */
export interface Dialect<Name extends string = string> {
  readonly name: Name;
  /** The value of a define that is given without one. */
  readonly bareDefine: number;
  /** Whether a define is text that is pasted where its name stands, and so need not be a number. */
  readonly definesText?: boolean;
  /** The programs whose flags it reads from `VersionSpec.toolFlags`. */
  readonly flaggedTools?: readonly string[];
  /** Without them, a tree has to name its CPU or its syntax. */
  readonly signs?: Signs;
  /** The programs that a Makefile calls to build it. */
  readonly tools?: readonly Tool[];
  assembles(cpu: Cpu): boolean;
  /** The same CPU always gives the same object, so that caches can be keyed on it. */
  syntaxFor(cpu: Cpu): Syntax;
  outline(segments: readonly Segment[], cpu: Cpu): Outline;
  /** Without it, the hook builds the trees for every edit. */
  readonly locality?: Locality;
  /** Absent, or undefined for a version, where the source makes every byte. */
  stampingFor?(spec: VersionSpec, dump: Uint8Array): Stamping | undefined;
  /** Assembles and links one version. Throws DiffminError. */
  build(spec: VersionSpec, sources: Sources, cpu: Cpu): Program;
}
