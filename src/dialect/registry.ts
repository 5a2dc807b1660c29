import { cpuNames, findCpu } from "../cpu/registry.ts";
import type { Cpu } from "../model/cpu.ts";
import type { Dialect } from "../model/dialect.ts";
import type { Program } from "../model/program.ts";
import type { Syntax } from "../model/syntax.ts";
import type { VersionSpec } from "../model/version.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Sources } from "../source/sources.ts";
import { ca65 } from "./ca65/index.ts";
import { gas } from "./gas/index.ts";
import { rgbds } from "./rgbds/index.ts";

export const dialects = [gas, ca65, rgbds];

export type DialectName = (typeof dialects)[number]["name"];

export const dialectNames: readonly DialectName[] = dialects.map(({ name }) => name);

/** A CPU, and the language in which a tree writes for it. */
export interface Toolchain {
  readonly cpu: Cpu;
  readonly dialect: Dialect<DialectName>;
  readonly syntax: Syntax;
}

/** Unless a language is named, it is the first that assembles for the CPU. Throws DiffminError. */
export function toolchainOf(spec: Pick<VersionSpec, "cpu" | "era" | "syntax">): Toolchain {
  const cpu = findCpu(spec.cpu, spec.era);
  if (!cpu) {
    throw new DiffminError({
      message: `unknown CPU "${spec.cpu}"`,
      hint: `The known CPUs are ${cpuNames().join(", ")}.`,
    });
  }
  const able = dialects.filter((each) => each.assembles(cpu));
  const dialect = able.find(({ name }) => name === (spec.syntax ?? name));
  if (!dialect) {
    throw new DiffminError({
      message: `the ${spec.syntax} syntax is not supported for the CPU ${cpu.name}`,
      hint: `Set "syntax" to ${able.map(({ name }) => `"${name}"`).join(" or ")}, or leave it out.`,
    });
  }
  return { cpu, dialect, syntax: dialect.syntaxFor(cpu) };
}

/** Assembles and links one version. Throws DiffminError. */
export function build(spec: VersionSpec, sources: Sources): Program {
  const { cpu, dialect } = toolchainOf(spec);
  return dialect.build(spec, sources, cpu);
}
