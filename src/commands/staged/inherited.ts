import type { Workspace } from "../../engine/workspace.ts";
import { subjectOf } from "../../project/baseline.ts";
import type { Finding } from "../../report/model.ts";
import { imageDigest } from "../dump-check.ts";

/** As much of an analysis as is needed to compare a later commit with it. */
export interface Standing {
  /** How often each kind of finding occurs. */
  readonly counts: Readonly<Record<string, number>>;
  /** For each tree, its image's digest; null where it cannot be built. */
  readonly images: Readonly<Record<string, string | null>>;
}

export const BLANK_STANDING: Standing = { counts: {}, images: {} };

/** Without the file's name, so that moving code or renaming a file adds no finding. */
function kindOf(finding: Finding): string {
  return `${finding.tree} ${finding.rule} ${subjectOf(finding)}`;
}

export function standingOf({ trees }: Workspace, findings: readonly Finding[]): Standing {
  const counts: Record<string, number> = {};
  for (const kind of findings.map(kindOf)) counts[kind] = (counts[kind] ?? 0) + 1;
  const images = trees.map(
    ({ spec, program }) => [spec.name, program ? imageDigest(program) : null] as const,
  );
  return { counts, images: Object.fromEntries(images) };
}

/** Of the suspects, as many of each kind as there are more than before, the first ones first. */
export function newFindings(
  suspects: readonly Finding[],
  now: Standing,
  before: Standing,
): Finding[] {
  const blamed = new Map<string, number>();
  const isNew = (finding: Finding): boolean => {
    const kind = kindOf(finding);
    const count = (blamed.get(kind) ?? 0) + 1;
    blamed.set(kind, count);
    return count <= now.counts[kind] - (before.counts[kind] ?? 0);
  };
  return suspects.filter(isNew).sort((a, b) => a.id - b.id);
}
