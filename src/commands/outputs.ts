import { type BigIntStats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { recipesIn } from "../recipe/patching/recipe.ts";
import { build } from "../dialect/registry.ts";
import type { VersionSpec } from "../model/version.ts";
import { BASELINE_NAME } from "../project/baseline.ts";
import type { Project } from "../project/project.ts";
import { mayRead, namedPlaces } from "../project/reach.ts";
import { isSource, type Survey } from "../project/survey.ts";
import { resolvePath, resolveTree, type TreeRequest } from "../project/version-spec.ts";
import { Reading, recipeFolders } from "../recipe/reading.ts";
import { DiffminError, unlessRefused } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import { isWithin } from "../source/paths.ts";
import { Sources } from "../source/sources.ts";
import { errorCode } from "../source/system-error.ts";
import { requireWritable } from "../source/write-outputs.ts";
import { openProject } from "./open.ts";
import type { TreeOptions } from "./options.ts";

export interface OutputContext extends TreeOptions {
  /** The trees and files that the command was given. */
  readonly operands: readonly string[];
  /** What the command is known to have read. */
  readonly inputs?: readonly string[];
  /** The one file of the project that this output is meant to renew. */
  readonly mayReplace?: string;
  /** What is to be written, where that is known already. */
  readonly content?: Uint8Array | string;
}

function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

/** Refuses an output that cannot be written, or that would replace a file which the project reads. */
export function checkOutput(name: string, context: OutputContext): void {
  const project = openProject(context);
  const path = resolve(project.cwd, name);
  const status = statusOf(path);
  // By inode, which sees through both kinds of link and through a disk that ignores case.
  const isOutput = (other: string | undefined): boolean => {
    const its = other === undefined || !status ? undefined : statusOf(other);
    return (
      other === path || (its !== undefined && its.ino === status?.ino && its.dev === status.dev)
    );
  };
  const refuse = (role: string): never => {
    throw new DiffminError({ message: `${name} is ${role}`, hint: "Name another output file." });
  };

  if (isOutput(join(project.folder, BASELINE_NAME))) refuse("the project's baseline");
  if (status?.isFile() && !isOutput(context.mayReplace)) {
    const candidate = { path: project.resolve(path), hasOtherNames: status.nlink > 1n };
    for (const [role, paths] of filesRead(project, context, candidate))
      if (paths.some(isOutput)) refuse(role);
  }
  requireWritable(path);
}

interface Candidate {
  readonly path: string;
  readonly hasOtherNames: boolean;
}

/** The project's files by their role, those first that take the least work to know. */
function* filesRead(
  project: Project,
  { operands, inputs = [], content }: OutputContext,
  candidate: Candidate,
): Generator<[role: string, paths: readonly (string | undefined)[]]> {
  const { config, survey, fileSystem } = project;
  yield ["the project's configuration", [config?.json.file.path]];
  for (const { name, base, settings } of project.configured()) {
    yield [`the dump of ${name}`, [settings.rom && resolvePath(base, settings.rom)]];
    yield [`the symbol file of ${name}`, [settings.symbols && resolvePath(base, settings.symbols)]];
  }
  const files = operands.filter((operand) => unlessRefused(() => project.isFile(operand)));
  yield ["an input of this command", [...inputs, ...files.map((file) => project.resolve(file))]];

  // A disassembly builds to the same bytes each time. Writing them again loses nothing, whoever reads them.
  const present = content && unlessRefused(() => fileSystem.read(candidate.path));
  if (present && Buffer.from(content).equals(present)) return;

  for (const request of treesAround(project, operands, files)) {
    const role = `a source of ${request.name}`;
    // Also where the tree is broken, and where no version includes the file yet.
    if (isWithin(project.resolve(request.folder), candidate.path)) {
      if (isSource(candidate.path) || survey.isLinkScript(candidate.path))
        yield [role, [candidate.path]];
    }
    const spec = unlessRefused(() => resolveTree(survey, request).spec);
    if (!spec) continue;
    yield [role, namedPlaces(spec)];
    yield [`part of the build of ${request.name}`, recipeFiles(spec, new Sources(fileSystem))];
    // A macro may make up the name, so any path into the file's folder counts.
    const folder = dirname(candidate.path);
    const place = isWithin(folder, spec.root) ? candidate.path : folder;
    if (candidate.hasOtherNames || unlessRefused(() => mayRead(survey, spec, [place])))
      yield [role, builtFrom(spec, survey, candidate)];
  }
}

/** The project's trees, and those that the command names beside them. Revisions are not on the disk. */
function treesAround(
  project: Project,
  operands: readonly string[],
  files: readonly string[],
): TreeRequest[] {
  const trees = unlessRefused(() => project.all()) ?? [];
  const named = operands.flatMap(
    (operand) =>
      unlessRefused(() =>
        files.includes(operand)
          ? project.owners(project.resolve(operand))
          : project.requests([operand]),
      ) ?? [],
  );
  const isNew = ({ folder, readOnly }: TreeRequest): boolean =>
    !readOnly && !trees.some((tree) => tree.folder === folder);
  return [...trees, ...named.filter(isNew)];
}

function recipeFiles(spec: VersionSpec, sources: Sources): string[] {
  for (const folder of recipeFolders(spec.root)) {
    unlessRefused(() => {
      for (const recipe of recipesIn(folder, new Reading(sources, true))) recipe.stepsFor(spec);
    });
  }
  return [...sources.inputs().keys()];
}

/** Only a build knows which files a macro includes. Where it stops short, a mention has to do. */
function builtFrom(spec: VersionSpec, survey: Survey, { path }: Candidate): string[] {
  const sources = new Sources(survey.fileSystem);
  const isBuilt = unlessRefused(() => build(spec, sources)) !== undefined;
  const mentions = (file: string): boolean =>
    toDisplay(survey.text(file)).includes(`${basename(path)}"`);
  const isMentioned = !isBuilt && survey.all(spec.root, isSource).some(mentions);
  return [...sources.inputs().keys(), ...(isMentioned ? [path] : [])];
}
