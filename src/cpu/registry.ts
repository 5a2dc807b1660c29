import type { Cpu, Era } from "../model/cpu.ts";
import { mos6502Family } from "./mos6502/index.ts";
import { sm83 } from "./sm83/index.ts";
import { tlcs900 } from "./tlcs900/index.ts";

const cpus: Record<string, (era: Era) => Cpu> = { tlcs900, ...mos6502Family, sm83: () => sm83 };

export function cpuNames(): string[] {
  return Object.keys(cpus);
}

/** For a CPU that lives outside this folder. */
export function registerCpu(cpu: Cpu): void {
  cpus[cpu.name] = () => cpu;
}

const instances = new Map<string, Cpu>();

/** Ignores case. The same CPU and era always give the same object, so that caches can be keyed on it. */
export function findCpu(written: string, era: Era): Cpu | undefined {
  const name = written.toLowerCase();
  if (!Object.hasOwn(cpus, name)) return undefined;
  const key = `${name} ${era}`;
  if (!instances.has(key)) instances.set(key, cpus[name](era));
  return instances.get(key);
}
