import { createHash } from "node:crypto";
import { basename, join, parse, relative, sep } from "node:path";
import { readDump } from "../dump/dump.ts";
import { findCompanions } from "../port/import/companions.ts";
import type { PlacedImage } from "../port/import/image.ts";
import { type Imported, type ImportedTree, importImages } from "../port/import/import.ts";
import { placeDump } from "../port/import/place.ts";
import { parseNumber } from "../project/numbers.ts";
import { Project } from "../project/project.ts";
import { activeRules } from "../project/rule-settings.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import { resolveLinks } from "../source/paths.ts";
import { Sources } from "../source/sources.ts";
import { recoverInterrupted, writeChanges } from "../source/write.ts";
import type { AnalysisOptions, DumpOptions, TreeOptions } from "./options.ts";

/** The fixes give a report better labels and the same changes, and for a larger dump take minutes. */
const LARGEST_TO_POLISH = 0x40000;

export interface ImportOptions extends TreeOptions, DumpOptions {
  /** The folder that gets the trees and their diffmin.json. */
  readonly output: string;
}

export interface ImportResult {
  readonly names: readonly string[];
  /** How each dump was read, one sentence each. */
  readonly notes: readonly string[];
}

interface DumpRequest {
  /** The dump, as the user named it. */
  readonly operand: string;
  readonly name: string;
  readonly root: string;
}

/** Writes a tree for each dump, and a diffmin.json that lists them. */
export function importDumps(dumps: readonly string[], options: ImportOptions): ImportResult {
  // The new project stands alone, whatever project it is made in.
  const project = new Project(diskFileSystem, options.cwd ?? process.cwd(), false);
  const folder = resolveLinks(project.resolve(options.output));
  const config = join(folder, "diffmin.json");
  const requests = dumps.map((operand) => {
    const { name } = parse(operand);
    return { operand, name, root: join(folder, name) };
  });
  refuseNamesakes(requests);
  if (diskFileSystem.list(folder))
    for (const notice of recoverInterrupted([folder])) options.onNotice?.(notice);
  for (const path of [folder, config, ...requests.map(({ root }) => root)]) {
    if (!diskFileSystem.read(path) && (path === folder || !diskFileSystem.list(path)?.length))
      continue;
    throw new DiffminError({
      message: `${join(options.output, relative(folder, path))} exists already`,
      hint: "Name a new folder. Nothing is overwritten.",
    });
  }

  const names = requests.map(({ name }) => name);
  const lead = names[names.length - 1];
  const { trees, notes } = importInMemory(project, requests, { ...options, lead });
  const settings = trees.map((tree, index) => {
    return [tree.spec.name, settingsOf(tree, project.resolve(dumps[index]), folder)] as const;
  });
  const json = `${JSON.stringify({ trees: Object.fromEntries(settings), lead }, undefined, 2)}\n`;
  const files = [...trees.flatMap((tree) => [...tree.files]), [config, Buffer.from(json)] as const];
  const changes = files.map(([path, after]) => ({ path, before: undefined, after }));
  for (const notice of writeChanges(changes, { roots: [folder] })) options.onNotice?.(notice);
  return { names, notes };
}

/** The trees of some dumps, made by the default rules whatever the project sets. Nothing is written. */
export function importInMemory(
  project: Project,
  requests: readonly DumpRequest[],
  options: DumpOptions &
    Pick<AnalysisOptions, "onProgress"> & { readonly lead: string; readonly isForReport?: boolean },
): Imported & Pick<ImportResult, "notes"> {
  const { cpu, lead, onProgress } = options;
  const given = { cpu, startAddress: addressFrom(options.startAddress) };
  const sources = new Sources(project.fileSystem);
  const placed = requests.map(({ operand, name, root }) => {
    if (!project.isFile(operand))
      throw new DiffminError({ message: `there is no file "${operand}"`, hint: "Name a dump." });
    const image = placeDump(operand, readDump(project.resolve(operand), sources), given);
    return {
      name,
      root,
      image,
      companions: findCompanions(project.resolve(operand), image, sources),
    };
  });
  const [first] = placed;
  const stranger = placed.find(({ image }) => image.cpu !== first.image.cpu);
  if (stranger) {
    throw new DiffminError({
      message: `${first.name} is for the ${first.image.cpu.name}, and ${stranger.name} for the ${stranger.image.cpu.name}`,
      hint: "Name versions of one program.",
    });
  }
  const rules = activeRules(undefined);
  const isDraft = options.isForReport && first.image.bytes.length > LARGEST_TO_POLISH;
  return {
    ...importImages(placed, project.fileSystem, { rules, lead, onProgress, isDraft }),
    notes: placed.flatMap(({ name, image, companions: { paths, refusals } }) => {
      const files = paths.map((path) => basename(path)).join(", ");
      return [`${name}: read as ${describe(image)}${files && `, with ${files}`}.`, ...refusals];
    }),
  };
}

/** Folders that differ only in case are one folder on some disks. */
function refuseNamesakes(requests: readonly DumpRequest[]): void {
  for (const request of requests) {
    const first = requests.find(({ name }) => name.toLowerCase() === request.name.toLowerCase());
    if (!first || first === request) continue;
    throw new DiffminError({
      message: `${first.operand} and ${request.operand} would both become the tree ${first.name}`,
      hint: "Give each dump the name of its version.",
    });
  }
}

function addressFrom(given: DumpOptions["startAddress"]): number | undefined {
  if (given === undefined) return undefined;
  const address = parseNumber(String(given));
  if (address !== undefined && address >= 0) return address;
  throw new DiffminError({
    message: `the start address "${given}" is no address`,
    hint: "Write it as 49152, 0xc000 or $c000.",
  });
}

function describe({ cpu, regions }: PlacedImage): string {
  const places = [...new Set(regions.map(({ address }) => address))].map((address) => {
    const { length } = regions.filter((region) => region.address === address);
    const hex = `0x${address.toString(16)}`;
    if (regions.length === 1) return `from ${hex} on`;
    return length === 1 ? `a fixed bank at ${hex}` : `${length} banks at ${hex}`;
  });
  return `${cpu.name} code ${regions.length === 1 ? "" : "in "}${places.join(" and ")}`;
}

function settingsOf({ spec, image }: ImportedTree, dump: string, folder: string): object {
  const fromFolder = (path: string): string => relative(folder, path).split(sep).join("/");
  return {
    entry: basename(spec.entries[0]),
    linkerScript: basename(spec.linkerScript),
    cpu: spec.cpu,
    rom: fromFolder(dump),
    evidence: spec.evidence?.map(fromFolder),
    sha1: createHash("sha1").update(image.bytes).digest("hex"),
  };
}
