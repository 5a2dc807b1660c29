import type { RuleFinding } from "../../engine/findings.ts";
import { cached } from "../../source/collections.ts";
import { pathInTree } from "../../textdiff/file-pairing.ts";

/** What many findings have in common. */
export interface FindingGroup {
  readonly rule: string;
  readonly tree: string;
  /** The file, from its tree's folder and in full. */
  readonly file: string;
  readonly path: string;
}

/** Where findings stand. Their texts and fixes would take longer to make than the findings did. */
export interface FindingTable {
  readonly groups: readonly FindingGroup[];
  readonly group: Int32Array;
  /** The offset in the file's text. */
  readonly at: Int32Array;
}

export function tabulate(findings: readonly RuleFinding[]): FindingTable {
  const groups: FindingGroup[] = [];
  const numbers = new Map<string, number>();
  const [group, at] = [new Int32Array(findings.length), new Int32Array(findings.length)];
  let number = 0;
  findings.forEach(({ rule: { id: rule }, problem }, id) => {
    const [{ name: tree, root }, { path }] = [problem.tree.spec, problem.file];
    const last = groups.at(number);
    if (last?.rule !== rule || last.tree !== tree || last.path !== path) {
      const add = (): number => groups.push({ rule, tree, file: pathInTree(root, path), path }) - 1;
      number = cached(numbers, `${rule} ${tree}\0${path}`, add);
    }
    group[id] = number;
    at[id] = problem.at;
  });
  return { groups, group, at };
}

/** The file and the offset of each finding in the wanted groups. */
export function placesFound(
  { groups, group, at }: FindingTable,
  isWanted: (group: FindingGroup) => boolean,
): [path: string, at: number][] {
  const wanted = groups.map(isWanted);
  const places: [string, number][] = [];
  if (!wanted.includes(true)) return places;
  for (let id = 0; id < group.length; id++)
    if (wanted[group[id]]) places.push([groups[group[id]].path, at[id]]);
  return places;
}
