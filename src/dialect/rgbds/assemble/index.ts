import type { Cpu } from "../../../model/cpu.ts";
import type { Program } from "../../../model/program.ts";
import { selectRows } from "../../../model/table.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import type { Sources } from "../../../source/sources.ts";
import type { Draft } from "../../opaque/draft.ts";
import { buildWithMissingFiles } from "../../opaque/missing-files.ts";
import { HEADER_END } from "../link/header.ts";
import { Linkage } from "../link/index.ts";
import { BANK_SIZE } from "../memory.ts";
import { rgbdsSyntax } from "../syntax/index.ts";
import { Assembler } from "./assembler.ts";
import { Description } from "./describe.ts";
import { type Module, RgbdsScoping } from "./scoping.ts";
import { settingsOf } from "./settings.ts";
import { Workspace } from "./workspace.ts";

function assemble(workspace: Workspace, path: string): Module {
  const file = workspace.sources.text(path);
  if (!file) throw new DiffminError({ message: `cannot find the source file ${path}` });
  if (/^RGB9[^]\0\0\0/.test(file.text)) {
    throw new DiffminError({
      message: `${path} is an object file, and only sources can be linked`,
      hint: 'List its source among the "modules".',
    });
  }
  const settings = settingsOf(workspace.spec, path);
  const firstLine = workspace.recorder.lines.count;
  const assembler = new Assembler(workspace, settings, file);
  assembler.assemble();
  return { firstLine, symbols: assembler.symbols.all, exportsAll: settings.exportsAll };
}

/** A value that rgbfix writes over is not in the image. */
function dropOverwritten(fields: Program["fields"], linked: Uint8Array, image: Uint8Array): void {
  const holds = (row: number): boolean => {
    const [start, width] = [fields.offset[row], fields.width[row]];
    for (let at = start; at < start + width; at++) if (linked[at] !== image[at]) return false;
    return true;
  };
  let inHeader = 0;
  while (inHeader < fields.count && fields.offset[inHeader] < HEADER_END) inHeader++;
  const rowsUpTo = (length: number): Int32Array => new Int32Array(length).map((_, row) => row);
  if (!rowsUpTo(inHeader).every(holds)) selectRows(fields, rowsUpTo(fields.count).filter(holds));
}

function assembleAndLink(workspace: Workspace, cpu: Cpu): Draft {
  const { spec, recorder } = workspace;
  const modules = spec.entries.map((path) => assemble(workspace, path));
  const symbols = modules.map((module) => module.symbols);
  const linkage = new Linkage(workspace, symbols);
  linkage.patch();
  const [linked, image] = linkage.images();
  const description = new Description(workspace, linkage);
  description.describeSymbols(symbols);
  description.describeFields();
  const tables = recorder.place(linkage.starts);
  if (linked !== image) dropOverwritten(tables.fields, linked, image);
  const program: Program = {
    spec,
    cpu,
    syntax: rgbdsSyntax,
    image,
    outputs: [{ name: "%O", offset: 0, size: image.length }],
    regions: linkage.regions(image.length),
    ...tables,
    symbols: description.symbols,
    scoping: new RgbdsScoping(workspace, modules, description.definitions),
    blobs: workspace.blobs,
    macros: workspace.macros,
    dumpBytes: workspace.missing.dumpBytes + linkage.dumpBytes,
    warnings: workspace.warnings,
  };
  return { program, recorder, bankSize: BANK_SIZE, sections: () => linkage.draftSections() };
}

/** Does what rgbasm, rgblink and rgbfix do. Throws DiffminError. */
export function buildRgbds(spec: VersionSpec, sources: Sources, cpu: Cpu): Program {
  return buildWithMissingFiles(spec, sources, (missing) =>
    assembleAndLink(new Workspace(spec, sources, missing), cpu),
  );
}
