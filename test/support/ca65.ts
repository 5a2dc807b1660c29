import { build } from "../../src/dialect/registry.ts";
import type { Program } from "../../src/model/program.ts";
import type { VersionSpec } from "../../src/model/version.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { type FileSystem, memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

export type Files = Record<string, string | Uint8Array>;

/** A lone source, or files of which every *.s at the top is a module and link.cfg the config. */
export type Project = string | Files;

export type Settings = Partial<VersionSpec>;

export const filesOf = (project: Project): Files =>
  typeof project === "string" ? { "main.s": project } : project;

export const modulesOf = (files: Files) =>
  Object.keys(files).filter((name) => /^[^/]+\.s$/.test(name));

export const hex = (bytes: Uint8Array) =>
  Buffer.from(bytes)
    .toString("hex")
    .replace(/..(?!$)/g, "$& ");

export function buildIn(root: string, fileSystem: FileSystem, files: Files, settings: Settings) {
  const spec: VersionSpec = {
    name: "tree",
    root,
    entries: modulesOf(files).map((name) => `${root}/${name}`),
    linkerScript: "link.cfg" in files ? `${root}/link.cfg` : undefined,
    includeDirs: [],
    defines: {},
    cpu: "6502",
    era: "current",
    ...settings,
  };
  return build(spec, new Sources(fileSystem));
}

/** Builds in memory, below /tree. */
export function assemble(project: Project, settings: Settings = {}): Program {
  const files = filesOf(project);
  const entries = Object.entries(files).map(([name, content]) => [`/tree/${name}`, content]);
  return buildIn("/tree", memoryFileSystem(Object.fromEntries(entries)), files, settings);
}

/** The bytes of each file that the linker writes, where the main one is called "output". */
export const outputsOf = ({ image, outputs }: Program): Record<string, string> =>
  Object.fromEntries(
    outputs.map(({ name, offset, size }) => [
      name.replace("%O", "output"),
      hex(image.subarray(offset, offset + size)),
    ]),
  );

export const bytesOf = (project: Project, settings?: Settings) =>
  hex(assemble(project, settings).image);

/** Undefined if the project builds. Any exception but a diagnostic is passed on. */
export function failureOf(project: Project, settings?: Settings): DiffminError | undefined {
  try {
    assemble(project, settings);
  } catch (error) {
    if (error instanceof DiffminError) return error;
    throw error;
  }
}
