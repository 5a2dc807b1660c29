import { build } from "../build/build.ts";
import type { Program } from "../build/program.ts";
import type { VersionSpec } from "../build/version.ts";
import type { Cpu } from "../cpu/cpu.ts";
import type { DiffminError } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";

/** One version as the rules see it. */
export interface Tree {
  readonly spec: VersionSpec;
  readonly cpu: Cpu;
  /** The source files that its build reads; where it cannot be built, those in its folder. */
  readonly files: readonly SourceFile[];
  /** Undefined where it cannot be built. */
  readonly program: Program | undefined;
  readonly buildError?: DiffminError;
}

export interface BuiltTree extends Tree {
  readonly program: Program;
  /** Every file that its build read, where that is known. */
  readonly inputs?: ReadonlySet<string>;
}

export function isBuilt(tree: Tree): tree is BuiltTree {
  return tree.program !== undefined;
}

export function builtTree(program: Program): BuiltTree {
  return { spec: program.spec, cpu: program.cpu, files: program.files, program };
}

/** Throws DiffminError. */
export function buildTree(spec: VersionSpec, sources: Sources): BuiltTree {
  const [program, inputs] = sources.noting(() => build(spec, sources));
  return { ...builtTree(program), inputs };
}
