import type { VersionSpec } from "../../model/version.ts";
import { relativeName } from "../../project/discover.ts";
import type { Project } from "../../project/project.ts";
import { mayRead } from "../../project/reach.ts";
import { isSource } from "../../project/survey.ts";
import { resolveTree, type TreeRequest } from "../../project/version-spec.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { isWithin } from "../../source/paths.ts";

/** The names of a tree's source files, with any version number in them blanked. */
function shapeOf(project: Project, { root }: VersionSpec): string[] {
  return project.survey
    .all(root, isSource)
    .map((path) => relativeName(root, path).replace(/\d+/g, "#"));
}

/**
 * The trees that a commit bears on: those that may read a changed file, and their siblings, from
 * which they could drift. A tree with no file name in common with any of them is no sibling.
 */
export function treesInScope(project: Project, changed: ReadonlySet<string>): TreeRequest[] {
  const paths = [...changed];
  if (paths.length === 0) return [];
  const settingsChanged =
    project.config !== undefined && changed.has(project.config.json.file.path);
  const trees = project.all().flatMap((request) => {
    try {
      return [{ request, spec: resolveTree(project.survey, request, project.config).spec }];
    } catch (error) {
      const isTouched = settingsChanged || paths.some((path) => isWithin(request.folder, path));
      if (isTouched || !(error instanceof DiffminError)) throw error;
      return [];
    }
  });
  const isInside = ({ root }: VersionSpec): boolean => paths.some((path) => isWithin(root, path));
  const direct = trees.filter(({ spec }) => settingsChanged || isInside(spec));
  const shapes = new Set(direct.flatMap(({ spec }) => shapeOf(project, spec)));
  const isSibling = (spec: VersionSpec): boolean =>
    direct.length > 0 && shapeOf(project, spec).some((name) => shapes.has(name));
  return trees
    .filter(
      (tree) =>
        direct.includes(tree) || isSibling(tree.spec) || mayRead(project.survey, tree.spec, paths),
    )
    .map(({ request }) => request);
}
