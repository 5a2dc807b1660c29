import type { Correspondence } from "../compare/correspondence.ts";
import { Verdict } from "../compare/verdict/judge.ts";
import type { Framing } from "../compare/framing.ts";
import type { Verdicts } from "../compare/verdict/verdicts.ts";
import { Role } from "../model/cpu.ts";
import { Form, NONE, type Program } from "../model/program.ts";
import type { Syntax } from "../model/syntax.ts";
import type { BuiltTree } from "./tree.ts";

export interface Link {
  readonly sibling: View;
  readonly verdicts: Verdicts;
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
  readonly isRawListing: boolean;

  constructor(
    readonly tree: BuiltTree,
    readonly framing: Framing,
    readonly isLead: boolean,
  ) {
    this.program = tree.program;
    this.isRawListing = framing.isRawListing;
    this.syntax = tree.program.syntax;
  }

  isJump(field: number): boolean {
    return this.framing.fields.role[field] <= Role.Jump;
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

  link(sibling: View, verdicts: Verdicts): void {
    this.links.push({ sibling, verdicts, addresses: verdicts.addresses });
  }

  /** The strongest verdict of any sibling. What the lead learns from a third version holds here too. */
  verdict(field: number): Verdict {
    let strongest = Verdict.Unpaired;
    for (const { sibling, verdicts } of this.links) {
      let verdict = verdicts.of(field);
      if (verdict === Verdict.Unwitnessed && sibling.isLead && sibling.links.length > 1) {
        verdict = sibling.verdict(verdicts.twin(field));
      }
      if (verdict > strongest) strongest = verdict;
    }
    return strongest;
  }

  /** The fields of siblings that hold the same address as this one, as the map sees it. */
  agreeingTwins(field: number): { sibling: View; twin: number }[] {
    const twins = [];
    for (const { sibling, verdicts } of this.links) {
      const verdict = verdicts.of(field);
      if (verdict === Verdict.Follows || verdict === Verdict.Unwitnessed)
        twins.push({ sibling, twin: verdicts.twin(field) });
    }
    return twins;
  }

  /** One place in every version that has it. `known` settles it for some, where the map leaves a choice. */
  place(offset: number, known: Counterparts = new Map()): Counterparts {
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
export type Counterparts = ReadonlyMap<View, number>;

/** Whether a place has different addresses in different versions. */
export function hasMoved(place: Counterparts): boolean {
  return new Set([...place].map(([view, offset]) => view.framing.addressOf(offset))).size > 1;
}
