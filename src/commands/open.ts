import type { VersionSpec } from "../build/version.ts";
import { Project } from "../project/project.ts";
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

/** Completes the requests by discovery, once any fix that was cut short there has been settled. */
export function openRequests(
  project: Project,
  requests: readonly TreeRequest[],
  options: TreeOptions,
): OpenTrees {
  const roots = requests.map((request) => rootOf(project.survey, request));
  const onDisk = [...new Set(roots)].filter((root) => diskFileSystem.list(root));
  for (const notice of recoverInterrupted(onDisk)) options.onNotice?.(notice);

  const trees = requests.map((request) => resolveTree(project.survey, request));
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
