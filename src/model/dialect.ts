import type { Sources } from "../source/sources.ts";
import type { Cpu } from "./cpu.ts";
import type { Program } from "./program.ts";
import type { Syntax } from "./syntax.ts";
import type { VersionSpec } from "./version.ts";

/** One assembly language whole: how it reads, and its assembler and linker. */
export interface Dialect<Name extends string = string> {
  readonly name: Name;
  /** The value of a define that is given without one. */
  readonly bareDefine: number;
  assembles(cpu: Cpu): boolean;
  /** The same CPU always gives the same object, so that caches can be keyed on it. */
  syntaxFor(cpu: Cpu): Syntax;
  /** Assembles and links one version. Throws DiffminError. */
  build(spec: VersionSpec, sources: Sources, cpu: Cpu): Program;
}
