import { basename, dirname, extname, resolve } from "node:path";
import { build as buildProgram } from "../dialect/registry.ts";
import { viceLabels } from "../dialect/ca65/assemble/labels.ts";
import type { Program } from "../model/program.ts";
import { formatImage } from "../dump/image.ts";
import { findEntry } from "../project/discover.ts";
import type { Project } from "../project/project.ts";
import { isSource } from "../project/survey.ts";
import { type Defines, resolveLinkScript, type TreeRequest } from "../project/version-spec.ts";
import { type Diagnostic, DiffminError, unlessRefused } from "../source/diagnostic.ts";
import { formatMap } from "./map-file.ts";
import { openProject, openRequests } from "./open.ts";
import type { TreeOptions } from "./options.ts";

export const imageFormats = ["bin", "ihex", "srec"] as const;

/** These add to the tree's own settings, or replace them. Paths are relative to `cwd`. */
export interface BuildOptions extends TreeOptions {
  readonly cpu?: string;
  readonly era?: "current" | "legacy";
  readonly includeDirs?: readonly string[];
  readonly binIncludeDirs?: readonly string[];
  readonly defines?: Defines;
  readonly linkerDefines?: Defines;
  readonly linkerScript?: string;
  readonly target?: string;
  readonly startAddress?: number | string;
  /** As ca65's --feature. */
  readonly features?: readonly string[];
  /** As ca65's -U. */
  readonly autoImport?: boolean;
  readonly format?: (typeof imageFormats)[number];
}

export interface BuildResult {
  /** The main output comes first. In the names of any others, `%O` stands for its name. */
  readonly outputs: readonly { readonly name: string; readonly bytes: Uint8Array }[];
  /** The files that were read. */
  readonly inputs: readonly string[];
  /** The tree's own symbol file, if it has one. */
  readonly symbolFile?: string;
  /** How many bytes were taken from the dump instead of built. */
  readonly dumpBytes: number;
  readonly warnings: readonly Diagnostic[];
  readonly notes: readonly string[];
  /** Where each region and symbol was placed, as text. */
  map(): string;
  /** The labels, in the format of VICE's monitor. */
  viceLabels(): string;
}

const PREBUILT = new Set([".o", ".obj", ".lib", ".a"]);

/** Whether the file is what its folder, as a tree, would be built from. */
function isEntryOfFolder(project: Project, path: string): boolean {
  return unlessRefused(() => findEntry(project.survey, { name: "", root: dirname(path) })) === path;
}

function requestFiles(
  project: Project,
  args: readonly string[],
  options: BuildOptions,
): TreeRequest {
  const modules = args.map((arg) => resolve(project.cwd, arg));
  for (const [index, arg] of args.entries()) {
    if (PREBUILT.has(extname(arg).toLowerCase())) {
      throw new DiffminError({
        message: `${arg} is a prebuilt object or library, and diffmin links only source`,
        hint: 'Give its source instead. Or set the tree\'s "rom" to a dump, and check its own build with `diffmin verify --external`.',
      });
    }
    if (!project.isFile(modules[index])) {
      throw new DiffminError({
        message: `there is no file "${arg}"`,
        hint: "Give one tree, or any number of source files.",
      });
    }
  }
  const isPlaced = options.linkerScript !== undefined || options.startAddress !== undefined;
  return {
    name: basename(modules[0]),
    folder: dirname(modules[0]),
    base: project.cwd,
    settings: { modules, includeDirs: [project.cwd], binIncludeDirs: [project.cwd] },
    bare: isPlaced || modules.length > 1 || !isEntryOfFolder(project, modules[0]),
  };
}

function overridden(
  request: TreeRequest,
  { cwd, survey }: Project,
  options: BuildOptions,
): TreeRequest {
  const { settings, locate } = request;
  const absolute = (paths: readonly string[] = []): string[] =>
    paths.map((path) => resolve(cwd, path));
  const isOverridden = (setting: string | number): boolean =>
    options[setting as keyof BuildOptions] !== undefined;
  return {
    ...request,
    locate: locate && ((setting) => (isOverridden(setting[0]) ? undefined : locate(setting))),
    settings: {
      ...settings,
      cpu: options.cpu ?? settings.cpu,
      era: options.era ?? settings.era,
      target: options.target ?? settings.target,
      startAddress: options.startAddress ?? settings.startAddress,
      linkerScript: options.linkerScript
        ? resolveLinkScript(survey, cwd, options.linkerScript)
        : settings.linkerScript,
      includeDirs: [...absolute(options.includeDirs), ...(settings.includeDirs ?? [])],
      binIncludeDirs: [...absolute(options.binIncludeDirs), ...(settings.binIncludeDirs ?? [])],
      features: [...(settings.features ?? []), ...(options.features ?? [])],
      autoImport: options.autoImport ?? settings.autoImport,
      defines: { ...settings.defines, ...options.defines },
      linkerDefines: { ...settings.linkerDefines, ...options.linkerDefines },
    },
  };
}

function encodeOutputs(
  program: Program,
  format: BuildOptions["format"] = "bin",
): BuildResult["outputs"] {
  const slice = (offset: number, size: number): Uint8Array =>
    program.image.subarray(offset, offset + size);
  return program.outputs.map(({ name, offset, size }) => {
    if (format === "bin") return { name, bytes: slice(offset, size) };
    const chunks = program.regions.map((region) => {
      const start = Math.max(offset, region.offset);
      const end = Math.min(offset + size, region.offset + region.size);
      return {
        address: region.loadAddress + start - region.offset,
        bytes: slice(start, Math.max(0, end - start)),
      };
    });
    return { name, bytes: formatImage(format, chunks) };
  });
}

/** Assembles and links one tree, or some source files. Writes nothing. */
export function build(inputs: readonly string[], options: BuildOptions = {}): BuildResult {
  if (inputs.length === 0) throw new DiffminError({ message: "there is nothing to build" });
  const project = openProject(options);
  const isTree = inputs.length === 1 && !project.isFile(inputs[0]) && !isSource(inputs[0]);
  const request = isTree ? project.requests(inputs)[0] : requestFiles(project, inputs, options);
  const { specs, sources, notes } = openRequests(
    project,
    [overridden(request, project, options)],
    options,
  );
  const program = buildProgram(specs[0], sources);
  return {
    outputs: encodeOutputs(program, options.format),
    inputs: [...sources.inputs().keys()],
    symbolFile: specs[0].symbols,
    dumpBytes: program.dumpBytes,
    warnings: program.warnings,
    notes,
    map: () => formatMap(program),
    viceLabels: () => viceLabels(program),
  };
}
