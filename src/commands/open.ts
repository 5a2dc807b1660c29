import type { VersionSpec } from "../model/version.ts";
import { Project } from "../project/project.ts";
import { Survey } from "../project/survey.ts";
import { resolveTree, rootOf, type TreeRequest } from "../project/version-spec.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem, type FileSystem } from "../source/file-system.ts";
import { Sources } from "../source/sources.ts";
import { recoverInterrupted } from "../source/write.ts";
import type { TreeOptions } from "./options.ts";

export type { TreeOptions };

export interface OpenTrees {
  readonly project: Project;
  readonly specs: VersionSpec[];
  readonly sources: Sources;
  /** What was discovered rather than configured, one sentence each. */
  readonly notes: string[];
}

export function openProject(
  options: TreeOptions,
  fileSystem: FileSystem = diskFileSystem,
): Project {
  return new Project(fileSystem, options.cwd ?? process.cwd(), options.config);
}

/** The trees that the arguments name, or without arguments all of the project's. */
export function requestTrees(project: Project, args: readonly string[]): TreeRequest[] {
  const requests = args.length > 0 ? project.requests(args) : project.all();
  if (requests.length > 0) return requests;
  throw new DiffminError({
    message: `there is no assembly source in ${project.folder}`,
    hint: 'Name a tree on the command line, or list the "trees" in diffmin.json.',
  });
}

/** Finishes or undoes a fix that was cut short, and says so. */
export function settleInterruptedFix(
  project: Project,
  requests: readonly TreeRequest[],
  options: TreeOptions,
): void {
  const roots = requests.map((request) => rootOf(project.survey, request));
  const folders = [...new Set([project.folder, ...roots])].filter((each) =>
    diskFileSystem.list(each),
  );
  const notices = recoverInterrupted(folders);
  for (const notice of notices) options.onNotice?.(notice);
  if (notices.length > 0) project.survey = new Survey(project.fileSystem);
}

/** Completes the requests by discovery. */
export function openRequests(
  project: Project,
  requests: readonly TreeRequest[],
  options: TreeOptions,
): OpenTrees {
  settleInterruptedFix(project, requests, options);

  const trees = requests.map((request) => resolveTree(project.survey, request, project.config));
  return {
    project,
    specs: trees.map(({ spec }) => spec),
    sources: new Sources(project.fileSystem),
    notes: trees.flatMap(({ note }) => note ?? []),
  };
}

export function openTrees(args: readonly string[], options: TreeOptions = {}): OpenTrees {
  const project = openProject(options);
  return openRequests(project, requestTrees(project, args), options);
}
