import type { AddressMap } from "../compare/match/address-map.ts";
import { roughMap } from "../compare/match/rough-map.ts";
import { Kind, NONE, type Program } from "../model/program.ts";
import type { BuiltTree } from "./tree.ts";

/** The versions of one program. A project may hold several programs, such as one for each CPU. */
export interface Family {
  readonly lead: string;
  /** Each with its rough map to the lead. */
  readonly others: readonly { readonly name: string; readonly map: AddressMap }[];
  /** Versions that only give evidence. No fix changes what they read, so they are kept as built. */
  readonly witnesses: readonly { readonly tree: BuiltTree; readonly map: AddressMap }[];
}

/** Programs of one project may share a library. Versions share at least this much of their code. */
const LEAST_SHARE = 1 / 3;
/** Fewer bytes of code say too little. */
const LEAST_CODE = 256;

/**
 * `preferred` leads its own family, and the last tree of each other family leads that. The user has
 * called the trees in `versions` versions of one program, so little in common will do for those.
 */
export function findFamilies(
  trees: readonly BuiltTree[],
  preferred: string,
  versions: readonly string[] = [],
  onlookers: readonly BuiltTree[] = [],
): Family[] {
  const lead = trees.find(({ spec }) => spec.name === preferred) ?? trees.at(-1);
  if (!lead) return [];
  const others: Family["others"][number][] = [];
  const strangers: BuiltTree[] = [];
  for (const tree of trees.filter((each) => each !== lead)) {
    const isDeclared = [tree, lead].every(({ spec }) => versions.includes(spec.name));
    const map = kinship(tree, lead, isDeclared);
    if (map) others.push({ name: tree.spec.name, map });
    else strangers.push(tree);
  }
  const witnesses = onlookers.flatMap((tree) => {
    const map = kinship(tree, lead);
    return map ? { tree, map } : [];
  });
  return [
    { lead: lead.spec.name, others, witnesses },
    ...findFamilies(strangers, preferred, versions, onlookers),
  ];
}

/** The rough map between two versions of one program; undefined for two programs. */
export function kinship(
  tree: BuiltTree,
  lead: BuiltTree,
  isDeclared = false,
): AddressMap | undefined {
  const map = tree.syntax.name === lead.syntax.name && roughMap(tree.program, lead.program);
  if (!map) return undefined;
  const isKin =
    isDeclared ||
    (coversCode(tree.program, lead.program, map) &&
      coversCode(lead.program, tree.program, map.inverse));
  return isKin ? map : undefined;
}

const hasCode = ({ statements }: Program): boolean =>
  statements.kind.subarray(0, statements.count).includes(Kind.Instruction);

/** A tree of data alone is judged by all its bytes, and beside one with code however few they are. */
function coversCode(program: Program, other: Program, map: AddressMap): boolean {
  const { statements } = program;
  const isData = !hasCode(program);
  let [code, shared] = [0, 0];
  for (let row = 0; row < statements.count; row++) {
    if (!isData && statements.kind[row] !== Kind.Instruction) continue;
    code += statements.size[row];
    if (map.toNew(statements.offset[row]) !== NONE) shared += statements.size[row];
  }
  return (code < LEAST_CODE && !(isData && hasCode(other))) || shared >= LEAST_SHARE * code;
}

/** A sentence for the user, where the trees are not all versions of one program. */
export function describeFamilies(families: readonly Family[]): string[] {
  if (families.length < 2) return [];
  const groups = families.map(({ lead, others }) =>
    [...others.map(({ name }) => name), lead].join(", "),
  );
  return [`These are different programs, and were not compared: ${groups.sort().join("; ")}.`];
}
