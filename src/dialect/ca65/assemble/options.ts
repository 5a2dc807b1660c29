import { isModelName, type ModelName, modelNames } from "../../../cpu/mos6502/instruction-set.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import { type Feature, featureNames, isFeature } from "../syntax/features.ts";
import { targetCharacterMap, targetCpu, targetDefines, targetNames } from "./targets.ts";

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

function unknown(what: string, name: string, known: readonly string[]): DiffminError {
  const hint = `The supported ones are ${known.join(", ")}.`;
  return new DiffminError({ message: `the ${what} "${name}" is not supported`, hint });
}

/** The version's settings with those of one of its entries. Throws DiffminError. */
export function moduleOptions(spec: VersionSpec, versionCpu: string, entry: string): ModuleOptions {
  const own = spec.moduleSettings?.[entry] ?? {};
  const joined = (key: "features" | "includeDirs" | "binIncludeDirs"): string[] => [
    ...(spec[key] ?? []),
    ...(own[key] ?? []),
  ];
  const target = own.target ?? spec.target ?? "none";
  if (!targetNames.includes(target)) throw unknown("target", target, targetNames);
  // The 6502 is also what a version has when it names no CPU.
  const model = own.cpu?.toLowerCase() ?? (versionCpu === "6502" ? targetCpu(target) : versionCpu);
  if (!isModelName(model)) throw unknown("CPU", model, modelNames);
  return {
    model,
    defines: { ...targetDefines(target), ...spec.defines, ...own.defines },
    characterMap: targetCharacterMap(target),
    features: joined("features").map((name) => {
      if (isFeature(name)) return name;
      throw unknown("feature", name, featureNames);
    }),
    autoImport: own.autoImport ?? spec.autoImport ?? false,
    includeDirs: joined("includeDirs"),
    binIncludeDirs: joined("binIncludeDirs"),
  };
}
