import { essence, subjectOf } from "../../project/baseline.ts";
import type { Workspace } from "../../engine/workspace.ts";
import type { Finding } from "../../report/model.ts";
import type { Healths } from "./damage.ts";
import { isCommentDrift, SHARING_RULE } from "./suspects.ts";

/** As much of an analysis as is needed to compare a later commit with it. */
export interface Standing {
  /** How often each kind of finding occurs. */
  readonly counts: Readonly<Record<string, number>>;
  readonly healths: Healths;
}

export const BLANK_STANDING: Standing = { counts: {}, healths: {} };

/** A drift starts at any comment above it, and a new comment makes it no new drift. */
function driftingCode({ findings }: Workspace, { id, line }: Finding): string {
  const { file } = findings[id].problem;
  while (line < file.lineStarts.length && /^\s*(?:;|$)/.test(file.line(line))) line++;
  return essence(file.line(line));
}

/** Without the file's name, so that moving code or renaming a file adds no finding. */
function kindOf(workspace: Workspace, finding: Finding): string {
  const { tree, rule } = finding;
  const subject = subjectOf(finding);
  if (isCommentDrift(workspace, finding)) return `${tree} ${rule} comment ${subject}`;
  return `${tree} ${rule} ${rule === SHARING_RULE ? driftingCode(workspace, finding) : subject}`;
}

export function countKinds(workspace: Workspace, findings: readonly Finding[]): Standing["counts"] {
  const counts: Record<string, number> = {};
  for (const finding of findings) {
    const kind = kindOf(workspace, finding);
    counts[kind] = (counts[kind] ?? 0) + 1;
  }
  return counts;
}

/** Of the suspects, as many of each kind as there are more than in any parent, the first ones first. */
export function newFindings(
  workspace: Workspace,
  suspects: readonly Finding[],
  now: Standing,
  parents: readonly Standing[],
): Finding[] {
  const blamed = new Map<string, number>();
  const isNew = (finding: Finding): boolean => {
    const kind = kindOf(workspace, finding);
    const count = (blamed.get(kind) ?? 0) + 1;
    blamed.set(kind, count);
    return parents.every(({ counts }) => count <= now.counts[kind] - (counts[kind] ?? 0));
  };
  return suspects.filter(isNew).sort((a, b) => a.id - b.id);
}
