import { resolve } from "node:path";
import { pathInTree, withoutVersion } from "../../textdiff/file-pairing.ts";
import type { Tree } from "../../engine/tree.ts";
import type { Workspace } from "../../engine/workspace.ts";
import type { Finding } from "../../report/model.ts";
import type { StagedCommit } from "./commit.ts";

export const SHARING_RULE = "shared-file-identical";
const DRIFT_RULES = [SHARING_RULE, "few-version-files"];

export function isDrift({ rule }: Finding): boolean {
  return DRIFT_RULES.includes(rule);
}

/** Whether the twins differ only in comments, blank lines or line ends. */
export function isCommentDrift({ findings }: Workspace, { id, rule }: Finding): boolean {
  return rule === SHARING_RULE && ["comment", "lineEnds"].includes(findings[id].problem.message);
}

/** A file of one tree. */
export interface Twin {
  readonly tree: string;
  readonly path: string;
}

/** Finds a finding's file, and the files that stand in its place in the other trees. */
export class Twins {
  private readonly groups = new Map<string, Twin[]>();
  private readonly byFinding = new Map<string, { path: string; twins: Twin[] }>();

  constructor(private readonly trees: readonly Tree[]) {
    for (const tree of trees) {
      for (const { path } of tree.files) {
        const role = roleOf(tree, path);
        this.groups.set(role, [...(this.groups.get(role) ?? []), { tree: tree.spec.name, path }]);
      }
    }
  }

  /** The twins include the file itself. */
  of({ tree: name, file }: Finding): { path: string; twins: Twin[] } {
    const key = `${name}\0${file}`;
    let found = this.byFinding.get(key);
    if (!found) {
      const tree = this.trees.find(({ spec }) => spec.name === name) ?? this.trees[0];
      const path = resolve(tree.spec.root, file);
      found = { path, twins: this.groups.get(roleOf(tree, path)) ?? [{ tree: name, path }] };
      this.byFinding.set(key, found);
    }
    return found;
  }
}

function roleOf({ spec }: Tree, path: string): string {
  return path === spec.entries[0] ? "" : withoutVersion(pathInTree(spec.root, path), spec.name);
}

/** The findings that the commit could be to blame for, the likeliest first. */
export function suspectsAmong(
  findings: readonly Finding[],
  twins: Twins,
  commit: StagedCommit,
): Finding[] {
  const touched: Finding[] = [];
  const drifts: Finding[] = [];
  for (const finding of findings) {
    const { path, twins: group } = twins.of(finding);
    if (commit.touches(path, finding.line)) touched.push(finding);
    // A drift is reported in one of two trees, and that may be the one that was not edited.
    else if (isDrift(finding) && group.some((twin) => commit.changed.has(twin.path)))
      drifts.push(finding);
  }
  return [...touched, ...drifts];
}
