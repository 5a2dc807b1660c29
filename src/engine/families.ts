import type { AddressMap } from "../align/address-map.ts";
import { roughMap } from "../align/compare.ts";
import type { BuiltTree } from "./tree.ts";

/** The versions of one program. A project may hold several programs, such as one for each CPU. */
export interface Family {
  readonly lead: string;
  /** Each with its rough map to the lead. */
  readonly others: readonly { readonly name: string; readonly map: AddressMap }[];
}

/** `preferred` leads its own family, and the last tree of each other family leads that. */
export function findFamilies(trees: readonly BuiltTree[], preferred: string): Family[] {
  const lead = trees.find(({ spec }) => spec.name === preferred) ?? trees.at(-1);
  if (!lead) return [];
  const others: Family["others"][number][] = [];
  const strangers: BuiltTree[] = [];
  for (const tree of trees.filter((each) => each !== lead)) {
    const map =
      tree.cpu.syntax.name === lead.cpu.syntax.name &&
      roughMap(tree.program.image, lead.program.image);
    if (map) others.push({ name: tree.spec.name, map });
    else strangers.push(tree);
  }
  return [{ lead: lead.spec.name, others }, ...findFamilies(strangers, preferred)];
}

/** A sentence for the user, where the trees are not all versions of one program. */
export function describeFamilies(families: readonly Family[]): string[] {
  if (families.length < 2) return [];
  const groups = families.map(({ lead, others }) =>
    [...others.map(({ name }) => name), lead].join(", "),
  );
  return [`These are different programs, and were not compared: ${groups.sort().join("; ")}.`];
}
