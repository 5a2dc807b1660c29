import { build } from "../dialect/registry.ts";
import type { Program } from "../model/program.ts";
import type { Syntax } from "../model/syntax.ts";
import type { VersionSpec } from "../model/version.ts";
import type { Cpu } from "../model/cpu.ts";
import type { DiffminError } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";

/** One version as the rules see it. */
export interface Tree {
  readonly spec: VersionSpec;
  readonly cpu: Cpu;
  readonly syntax: Syntax;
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
  const { spec, cpu, syntax, files } = program;
  return { spec, cpu, syntax, files, program };
}

/** Throws DiffminError. */
export function buildTree(spec: VersionSpec, sources: Sources): BuiltTree {
  const [program, inputs] = sources.noting(() => build(spec, sources));
  return { ...builtTree(program), inputs };
}
