import type { Correspondence } from "../align/correspondence.ts";
import { Verdict, type Evidence } from "../align/evidence.ts";
import type { Framing } from "../align/framing.ts";
import { Form, NONE, type Program } from "../model/program.ts";
import type { Syntax } from "../model/syntax.ts";
import type { BuiltTree } from "./tree.ts";

export interface Link {
  readonly sibling: View;
  readonly evidence: Evidence;
  readonly addresses: Correspondence;
}

/** A built tree together with what its siblings say about it. */
export class View {
  /** A lead is linked to every other view of its family, and each of those to the lead alone. */
  readonly links: Link[] = [];
  /** The equates that are known to hold an address in the image, and so will become labels. */
  readonly provenAliases = new Set<number>();
  readonly program: Program;
  readonly syntax: Syntax;

  constructor(
    readonly tree: BuiltTree,
    readonly framing: Framing,
    readonly isLead: boolean,
  ) {
    this.program = tree.program;
    this.syntax = tree.program.syntax;
  }

  get name(): string {
    return this.tree.spec.name;
  }

  /** Whether a field is written with a label, or with a name that will become one. */
  usesLabel(field: number): boolean {
    const form = this.framing.formOf(field);
    const isAlias =
      form === Form.Constant && this.provenAliases.has(this.program.fields.symbol[field]);
    return isAlias || form === Form.Label;
  }

  link(sibling: View, evidence: Evidence): void {
    this.links.push({ sibling, evidence, addresses: evidence.addresses });
  }

  /** The strongest verdict of any sibling. What the lead learns from a third version holds here too. */
  verdict(field: number): Verdict {
    let strongest = Verdict.Unpaired;
    for (const { sibling, evidence } of this.links) {
      let verdict = evidence.verdict(field);
      if (verdict === Verdict.Unwitnessed && sibling.isLead && sibling.links.length > 1) {
        verdict = sibling.verdict(evidence.twin(field));
      }
      if (verdict > strongest) strongest = verdict;
    }
    return strongest;
  }

  /** The fields of siblings that hold the same address as this one, as the map sees it. */
  agreeingTwins(field: number): { sibling: View; twin: number }[] {
    const twins = [];
    for (const { sibling, evidence } of this.links) {
      const verdict = evidence.verdict(field);
      if (verdict === Verdict.Pointer || verdict === Verdict.Unwitnessed)
        twins.push({ sibling, twin: evidence.twin(field) });
    }
    return twins;
  }

  /** One place in every version that has it. `known` settles it for some, where the map leaves a choice. */
  place(offset: number, known: Place = new Map()): Place {
    const place = new Map<View, number>([[this, offset]]);
    for (const [view, at] of place) {
      for (const { sibling, addresses } of view.links) {
        if (place.has(sibling)) continue;
        const there = known.get(sibling) ?? addresses.place(at);
        if (there !== NONE) place.set(sibling, there);
      }
    }
    return place;
  }
}

/** The image offset of one thing, in each version. */
export type Place = ReadonlyMap<View, number>;

/** Whether a place has different addresses in different versions. */
export function hasMoved(place: Place): boolean {
  return new Set([...place].map(([view, offset]) => view.framing.addressOf(offset))).size > 1;
}
