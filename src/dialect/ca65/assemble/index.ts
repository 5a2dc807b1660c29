import { linkedArea } from "../../../model/areas.ts";
import type { Cpu } from "../../../model/cpu.ts";
import { mos6502Cpu } from "../../../cpu/mos6502/index.ts";
import { type ModelName, modelNames } from "../../../cpu/mos6502/instruction-set.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Sources } from "../../../source/sources.ts";
import type { Program } from "../../../model/program.ts";
import type { VersionSpec } from "../../../model/version.ts";
import type { Draft } from "../../opaque/draft.ts";
import { ca65SyntaxFor } from "../syntax/index.ts";
import { Assembler } from "./assembler.ts";
import { chooseConfig } from "./choose-config.ts";
import { buildWithItsRelease } from "./choose-release.ts";
import { Description } from "./describe.ts";
import { draftSections } from "./draft-sections.ts";
import { Linkage } from "./link.ts";
import { describeMacro } from "./macro.ts";
import { moduleOptions } from "./options.ts";
import { regionsOf, removeOverwritten, sectionStarts } from "./regions.ts";
import { Ca65Scoping } from "./scoping.ts";
import type { Workspace } from "./workspace.ts";

/** A ca65 source may be called .a too, so that name alone is no sign of a library. */
const prebuiltKinds = [
  { kind: "an object file", signature: /^Uzna.\0/s, name: /\.(o|obj)$/i },
  { kind: "a library", signature: /^naUz.\0/s, name: /\.lib$/i },
];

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

function assembleAndLink(workspace: Workspace, cpu: Cpu): Draft {
  const { spec, sources, recorder } = workspace;
  const options = spec.entries.map((path) => moduleOptions(workspace, cpu.name, path));
  const files = spec.entries.map((path) => readModule(path, sources));
  const modules = files.map((file, index) => {
    const assembler = new Assembler(workspace, options[index]);
    assembler.assemble(file);
    return assembler;
  });

  workspace.linkStep++;
  const linkage = new Linkage(workspace, modules, chooseConfig(workspace));
  const { image, outputs, pieces, areas } = linkage.link();
  const starts = sectionStarts(pieces, workspace.sections.length);
  const description = new Description(workspace, linkage, starts);
  description.describeSymbols(modules);
  description.describeFields();
  const tables = recorder.place(starts);
  removeOverwritten(recorder, pieces);

  const widestOf = (models: ReadonlySet<string>): ModelName | undefined =>
    modelNames.findLast((name) => models.has(name));
  const widest = mos6502Cpu(
    widestOf(workspace.models) ?? widestOf(new Set(options.map(({ model }) => model))) ?? "6502",
  );
  const program: Program = {
    spec,
    cpu: widest,
    syntax: ca65SyntaxFor(widest),
    image,
    outputs,
    regions: regionsOf(pieces, ({ bank }) => bank && linkage.symbols.evaluate(bank)),
    // An area without a type is writable to ld65, though it is ROM as often as not.
    linkedAreas: areas.flatMap(({ area, start, size }) =>
      area.type ? [linkedArea(start, size, area.type === "rw")] : [],
    ),
    ...tables,
    symbols: description.symbols,
    scoping: new Ca65Scoping(workspace, modules, widest),
    blobs: workspace.blobs,
    macros: new Map(Array.from(workspace.macros, ([name, macro]) => [name, describeMacro(macro)])),
    dumpBytes: workspace.missing.dumpBytes,
    warnings: workspace.warnings,
  };
  return { program, recorder, sections: () => draftSections(pieces, areas, linkage.symbols) };
}

/** Assembles each entry as ca65 does, and links them as ld65 does. Throws DiffminError. */
export function buildCa65(spec: VersionSpec, sources: Sources, cpu: Cpu): Program {
  return buildWithItsRelease(spec, sources, (workspace) => assembleAndLink(workspace, cpu));
}
