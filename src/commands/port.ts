import { basename, dirname, join, relative, sep } from "node:path";
import { build } from "../dialect/registry.ts";
import { readDump } from "../dump/dump.ts";
import { comparedPart } from "../dump/part.ts";
import { buildTree } from "../engine/tree.ts";
import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import { portAsDefine } from "../port/as-define.ts";
import { withVersion } from "../port/new-tree.ts";
import { type PortedVersion, type PortRequest, type PortSummary, portTree } from "../port/port.ts";
import { holdsMainOutput } from "../port/survey/outputs.ts";
import type { Project } from "../project/project.ts";
import { DiffminError, unlessRefused } from "../source/diagnostic.ts";
import { isWithin } from "../source/paths.ts";
import type { FileChange, Sources } from "../source/sources.ts";
import { writeChanges } from "../source/write.ts";
import { type Job, planJob } from "./job.ts";
import { openProject } from "./open.ts";
import type { TreeOptions } from "./options.ts";
import { configChange } from "./port-config.ts";
import { type CarriedAddress, carryScripts } from "./port-scripts.ts";

export interface PortOptions extends TreeOptions {
  /** The new version's dump. */
  readonly rom: string;
  /** The new tree's folder, which must be empty or absent. */
  readonly output?: string;
  /** Instead of `output`: adds the version to the tree's own folder, as conditionals on this define. */
  readonly asDefine?: string;
  /** Ports also a dump that has less than half in common with the tree. */
  readonly force?: boolean;
}

export interface PortResult extends PortSummary {
  /** The new version's name. */
  readonly name: string;
  /** Whether it was added to diffmin.json. */
  readonly configured: boolean;
  /** The addresses in the link scripts of its C parts that differ from the parent's. */
  readonly scriptAddresses: readonly CarriedAddress[];
  /** Its symbol file, where the parent has one. */
  readonly symbols?: string;
  /** With `asDefine`: the older versions, which were proven unchanged. */
  readonly unchanged: readonly string[];
}

/** A ported version, and what is to be written for it. */
interface Outcome extends Pick<PortResult, "scriptAddresses" | "unchanged"> {
  readonly ported: PortedVersion;
  readonly changes: readonly FileChange[];
}

/** Writes the source of a new version, from a finished version's source and the new dump. */
export function port(tree: string, options: PortOptions): PortResult {
  const { output, asDefine } = options;
  if ((output === undefined) === (asDefine === undefined)) {
    throw new DiffminError({
      message: "say where the new version goes, with either -o or --as-define",
      hint: "-o FOLDER writes a new tree, and --as-define NAME adds conditionals to this one.",
    });
  }
  const project = openProject(options);
  const job = planJob(project, project.requests([tree]), "sharing", {
    cwd: options.cwd,
    config: options.config,
    onNotice: options.onNotice,
  });
  const {
    named: [parent],
    sources,
  } = job;
  const root = output === undefined ? parent.root : newFolder(project, parent, output);
  const name = asDefine ?? nameFor(project, parent, root);
  if (project.config?.trees.has(name)) {
    throw new DiffminError({
      message: `diffmin.json has a tree named ${name} already`,
      hint: `Name another ${output === undefined ? "define" : "folder"}.`,
    });
  }

  const rom = project.resolve(options.rom);
  const whole = readDump(rom, sources);
  const part = partFor(parent, whole.bytes.length, sources);
  const dump = comparedPart(whole, { ...parent, rom, romPart: part }).bytes;
  const request = {
    dump,
    rom,
    romPart: part,
    name,
    force: options.force,
    symbols: symbolFileFor(job, name, root),
  };
  const { ported, changes, ...rest } =
    output === undefined ? addDefine(job, request) : addTree(job, request, root);
  const { program, spec } = ported;
  const isJoined = program.outputs.length > 1 && !holdsMainOutput(program, dump.length);
  const romPart = isJoined ? { offset: part?.offset ?? 0, size: program.outputs[0].size } : part;
  const config =
    project.config || asDefine ? [configChange(project, parent, { ...spec, rom, romPart })] : [];
  const roots = [
    root,
    ...config.map(({ path }) => path),
    ...(spec.symbols === undefined ? [] : [spec.symbols]),
  ];
  for (const notice of writeChanges([...changes, ...config], { roots, inputs: sources.inputs() }))
    options.onNotice?.(notice);
  const symbols = spec.symbols && relative(project.cwd, spec.symbols);
  return { ...ported.summarise(program), ...rest, name, configured: config.length > 0, symbols };
}

function addTree(
  { named: [parent], siblings, witnesses, sources }: Job,
  request: PortRequest,
  root: string,
): Outcome {
  const family = [
    ...siblings.flatMap((spec): Program | [] => unlessRefused(() => build(spec, sources)) ?? []),
    ...witnesses.map(({ program }) => program),
  ];
  const ported = portTree(parent, sources, { ...request, family, root });
  const { files, carried } = carryScripts(parent, ported, sources);
  const changes = [...files].map(([path, after]) => ({ path, before: undefined, after }));
  return { ported, changes, scriptAddresses: carried, unchanged: [] };
}

function addDefine(
  { named: [parent], siblings, witnesses, sources }: Job,
  request: PortRequest,
): Outcome {
  if (parent.readOnly) {
    throw new DiffminError({
      message: `${parent.name} is a git revision, which is never edited`,
      hint: "Name a folder, or write a new tree with -o.",
    });
  }
  // A version that reads these files and cannot be built cannot be proven unchanged either.
  const older = [parent, ...siblings].map((spec) => buildTree(spec, sources));
  const family = [...older.slice(1), ...witnesses].map(({ program }) => program);
  const ported = portAsDefine(older, sources, { ...request, family });
  // The older versions need those scripts as they are, so the new addresses are only listed.
  const { carried } = carryScripts(parent, { ...ported, files: new Map() }, sources);
  return {
    ported,
    changes: ported.sources.changes(),
    scriptAddresses: carried,
    unchanged: older.map(({ spec }) => spec.name),
  };
}

/** A dump as large as the parent's holds the image in the same part. */
function partFor(
  { rom, romPart }: VersionSpec,
  size: number,
  sources: Sources,
): VersionSpec["romPart"] {
  const isAlike =
    romPart &&
    rom !== undefined &&
    sources.bytes(rom) &&
    readDump(rom, sources).bytes.length === size;
  return isAlike ? romPart : undefined;
}

function newFolder(project: Project, parent: VersionSpec, output: string): string {
  const root = project.resolve(output);
  if (project.fileSystem.read(root) || project.fileSystem.list(root)?.length)
    throw new DiffminError({
      message: `${output} exists already and is not an empty folder`,
      hint: "Name a new folder.",
    });
  if (isWithin(parent.root, root))
    throw new DiffminError({
      message: `${output} lies inside ${parent.name}`,
      hint: "Name a folder beside it.",
    });
  return root;
}

/** For v8/maincpu beside v9/maincpu, the name is v8. */
function nameFor(project: Project, parent: VersionSpec, root: string): string {
  const parts = relative(project.folder, root).split(sep);
  return basename(root) === basename(parent.root) && parts.length > 1
    ? parts[parts.length - 2]
    : basename(root);
}

/** Where the parent has its own, under the new version's name. No file is overwritten. */
function symbolFileFor(
  { named: [parent], sources }: Job,
  name: string,
  root: string,
): string | undefined {
  if (parent.symbols === undefined || !sources.bytes(parent.symbols)) return undefined;
  const isInTree = isWithin(parent.root, parent.symbols);
  const folder = isInTree
    ? join(root, relative(parent.root, dirname(parent.symbols)))
    : parent.readOnly
      ? root
      : dirname(parent.symbols);
  let path = join(folder, withVersion(basename(parent.symbols), parent.name, name));
  while (sources.bytes(path))
    path = join(folder, `${name.replace(/[^\w.-]/g, "_")}_${basename(path)}`);
  return path;
}
