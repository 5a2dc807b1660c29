import type { Cpu } from "../cpu/cpu.ts";
import { cpuNames, findCpu } from "../cpu/registry.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Sources } from "../source/sources.ts";
import { buildCa65 } from "./ca65/index.ts";
import { buildGas } from "./gas/index.ts";
import type { Program } from "./program.ts";
import type { VersionSpec } from "./version.ts";

type Builder = (spec: VersionSpec, sources: Sources, cpu: Cpu) => Program;

const builders: Readonly<Record<string, Builder>> = { ca65: buildCa65, gas: buildGas };

/** Assembles and links one version. Throws DiffminError. */
export function build(spec: VersionSpec, sources: Sources): Program {
  const cpu = findCpu(spec.cpu, spec.era);
  if (!cpu) {
    throw new DiffminError({
      message: `unknown CPU "${spec.cpu}"`,
      hint: `The known CPUs are ${cpuNames.join(", ")}.`,
    });
  }
  return builders[cpu.syntax.name](spec, sources, cpu);
}
