import { resolve } from "node:path";
import type { VersionSpec } from "../../model/version.ts";
import type { Finding } from "../../report/model.ts";
import { cached } from "../../source/collections.ts";

/** What many findings have in common. */
export interface FindingGroup extends Pick<Finding, "rule" | "tree" | "file"> {
  /** The file's absolute path. */
  readonly path: string;
}

/** Where findings stand. Their texts and fixes would take longer to make than the findings did. */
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
    const { rule, tree, file } = finding;
    const last = groups.at(number);
    if (last?.rule !== rule || last.tree !== tree || last.file !== file) {
      number = cached(numbers, `${rule} ${tree}\0${file}`, () => {
        const path = resolve(specs.find(({ name }) => name === tree)?.root ?? "", file);
        return groups.push({ rule, tree, file, path }) - 1;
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
