import { resolve } from "node:path";
import type { VersionSpec } from "../../model/version.ts";
import type { Finding } from "../../report/model.ts";
import { cached } from "../../source/collections.ts";

/** What many findings have in common. */
export interface FindingGroup extends Pick<Finding, "rule" | "severity" | "tree" | "file" | "fix"> {
  /** The file's absolute path. */
  readonly path: string;
}

/** Findings without their texts, which would take longer to make than the findings did. */
export interface FindingTable {
  readonly groups: readonly FindingGroup[];
  readonly group: Int32Array;
  readonly line: Int32Array;
  readonly column: Int32Array;
}

export function tabulate(
  findings: readonly Finding[],
  specs: readonly VersionSpec[],
): FindingTable {
  const groups: FindingGroup[] = [];
  const numbers = new Map<string, number>();
  const [group, line, column] = [0, 0, 0].map(() => new Int32Array(findings.length));
  let number = 0;
  findings.forEach((finding, id) => {
    const { rule, severity, tree, file, fix } = finding;
    const last = groups.at(number);
    const isLikeLast =
      last?.rule === rule &&
      last.severity === severity &&
      last.tree === tree &&
      last.file === file &&
      last.fix === fix;
    if (!isLikeLast) {
      number = cached(numbers, `${rule} ${severity} ${fix} ${tree}\0${file}`, () => {
        const path = resolve(specs.find(({ name }) => name === tree)?.root ?? "", file);
        return groups.push({ rule, severity, tree, file, fix, path }) - 1;
      });
    }
    group[id] = number;
    line[id] = finding.line;
    column[id] = finding.column;
  });
  return { groups, group, line, column };
}

/** The lines, counted from 0, of the wanted findings in each file. */
export function linesFound(
  { groups, group, line }: FindingTable,
  isWanted: (group: FindingGroup) => boolean,
): Map<string, Set<number>> {
  const found = new Map<string, Set<number>>();
  const sets = groups.map((each) =>
    isWanted(each) ? cached(found, each.path, () => new Set<number>()) : undefined,
  );
  for (let id = 0; found.size > 0 && id < group.length; id++) sets[group[id]]?.add(line[id] - 1);
  return found;
}
