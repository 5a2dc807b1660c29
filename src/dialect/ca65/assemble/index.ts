import type { Cpu } from "../../../model/cpu.ts";
import { mos6502Cpu } from "../../../cpu/mos6502/index.ts";
import { isModelName, modelNames } from "../../../cpu/mos6502/instruction-set.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Sources } from "../../../source/sources.ts";
import { type Feature, featureNames, isFeature } from "../syntax/features.ts";
import type { Program } from "../../../model/program.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { ca65SyntaxFor } from "../syntax/index.ts";
import { Assembler, type ModuleOptions } from "./assembler.ts";
import { chooseConfig } from "./choose-config.ts";
import { Description } from "./describe.ts";
import { Linkage } from "./link.ts";
import { describeMacro } from "./macro.ts";
import { regionsOf, removeOverwritten, sectionStarts } from "./regions.ts";
import { Ca65Scoping } from "./scoping.ts";
import { targetCharacterMap, targetCpu, targetDefines, targetNames } from "./targets.ts";
import { Workspace } from "./workspace.ts";

/** A ca65 source may be called .a too, so that name alone is no sign of a library. */
const prebuiltKinds = [
  { kind: "an object file", signature: /^Uzna.\0/s, name: /\.(o|obj)$/i },
  { kind: "a library", signature: /^naUz.\0/s, name: /\.lib$/i },
];

function unknown(what: string, name: string, known: readonly string[]): DiffminError {
  const hint = `The supported ones are ${known.join(", ")}.`;
  return new DiffminError({ message: `the ${what} "${name}" is not supported`, hint });
}

function optionsOf(spec: VersionSpec, cpu: Cpu): ModuleOptions {
  const { target = "none", defines, autoImport = false } = spec;
  if (!targetNames.includes(target)) throw unknown("target", target, targetNames);
  if (!isModelName(cpu.name)) throw unknown("CPU", cpu.name, modelNames);
  const features = (spec.features ?? []).map((name): Feature => {
    if (isFeature(name)) return name;
    throw unknown("feature", name, featureNames);
  });
  return {
    // The 6502 is also what a version has when it names no CPU.
    model: cpu.name === "6502" ? targetCpu(target) : cpu.name,
    defines: { ...targetDefines(target), ...defines },
    characterMap: targetCharacterMap(target),
    features,
    autoImport,
  };
}

function readModule(path: string, sources: Sources): SourceFile {
  const file = sources.text(path);
  const prebuilt = prebuiltKinds.find(
    ({ signature, name }) => name.test(path) || signature.test(file?.text ?? ""),
  );
  if (prebuilt) {
    throw new DiffminError({
      message: `${path} is ${prebuilt.kind}, and only sources can be linked`,
      hint: 'List its sources as modules. Otherwise compare dumps ("rom"), and check fixes with the project\'s own build (--external).',
    });
  }
  if (!file) throw new DiffminError({ message: `cannot find the source file ${path}` });
  return file;
}

/** Assembles each entry as ca65 does, and links them as ld65 does. Throws DiffminError. */
export function buildCa65(spec: VersionSpec, sources: Sources, cpu: Cpu): Program {
  const options = optionsOf(spec, cpu);
  const workspace = new Workspace(spec, sources);
  const files = spec.entries.map((path) => readModule(path, sources));
  const modules = files.map((file) => {
    const assembler = new Assembler(workspace, options);
    assembler.assemble(file);
    return assembler;
  });

  const linkage = new Linkage(workspace, modules, chooseConfig(workspace));
  const { image, outputs, pieces } = linkage.link();
  const starts = sectionStarts(pieces, workspace.sections.length);
  const description = new Description(workspace, linkage, starts);
  description.describeSymbols(modules);
  description.describeFields();
  const tables = workspace.recorder.place(starts);
  removeOverwritten(workspace.recorder, pieces);

  const widest = mos6502Cpu(
    modelNames.findLast((name) => workspace.models.has(name)) ?? options.model,
  );
  return {
    spec,
    cpu: widest,
    syntax: ca65SyntaxFor(widest),
    image,
    outputs,
    regions: regionsOf(pieces),
    ...tables,
    symbols: description.symbols,
    scoping: new Ca65Scoping(workspace, modules, widest),
    blobs: workspace.blobs,
    macros: new Map(Array.from(workspace.macros, ([name, macro]) => [name, describeMacro(macro)])),
    dumpBytes: 0,
    warnings: workspace.warnings,
  };
}
