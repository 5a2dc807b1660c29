import { isModelName, type ModelName, modelNames } from "../../../cpu/mos6502/instruction-set.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import { needsMaster } from "../release.ts";
import { type Feature, featureNames, isFeature, isMasterFeature } from "../syntax/features.ts";
import { isMasterModel } from "./cpus.ts";
import {
  isMasterTarget,
  targetCharacterMap,
  targetCpu,
  targetDefines,
  targetNames,
} from "./targets.ts";
import type { Workspace } from "./workspace.ts";

/** What ca65's command line says. */
export interface ModuleOptions {
  readonly model: ModelName;
  readonly defines: Readonly<Record<string, number>>;
  readonly characterMap: Uint8Array;
  readonly features: readonly Feature[];
  readonly autoImport: boolean;
  readonly includeDirs: readonly string[];
  readonly binIncludeDirs: readonly string[];
}

export function unsupported(what: string, name: string, known: readonly string[]): DiffminError {
  const hint = `The supported ones are ${known.join(", ")}.`;
  return new DiffminError({ message: `the ${what} "${name}" is not supported`, hint });
}

/** The version's settings with those of one of its entries. Throws DiffminError. */
export function moduleOptions(
  { spec, release }: Workspace,
  versionCpu: string,
  entry: string,
): ModuleOptions {
  const requireMaster = (what: string, name: string): void => {
    if (!release.isMaster())
      throw new DiffminError({ message: needsMaster(`the ${what} "${name}"`) });
  };
  const own = spec.moduleSettings?.[entry] ?? {};
  const joined = (key: "features" | "includeDirs" | "binIncludeDirs"): string[] => [
    ...(spec[key] ?? []),
    ...(own[key] ?? []),
  ];
  const target = own.target ?? spec.target ?? "none";
  if (!targetNames.includes(target)) throw unsupported("target", target, targetNames);
  if (isMasterTarget(target)) requireMaster("target", target);
  // The 6502 is also what a version has when it names no CPU.
  const model =
    own.cpu?.toLowerCase() ?? (versionCpu === "6502" ? targetCpu(target, release) : versionCpu);
  if (!isModelName(model)) throw unsupported("CPU", model, modelNames);
  if (isMasterModel(model)) requireMaster("CPU", model);
  return {
    model,
    defines: { ...targetDefines(target), ...spec.defines, ...own.defines },
    characterMap: targetCharacterMap(target),
    features: joined("features").map((name) => {
      if (!isFeature(name)) throw unsupported("feature", name, featureNames);
      if (isMasterFeature(name)) requireMaster("feature", name);
      return name;
    }),
    autoImport: own.autoImport ?? spec.autoImport ?? false,
    includeDirs: joined("includeDirs"),
    binIncludeDirs: joined("binIncludeDirs"),
  };
}
