import type { AddressMap } from "../align/address-map.ts";
import { compare, compareAll, reversed, type Comparison } from "../align/compare.ts";
import { Framing } from "../align/framing.ts";
import type { Sources } from "../source/sources.ts";
import type { Annotations } from "./annotations.ts";
import { findAliases, type AbsoluteAlias } from "./naming/aliases.ts";
import { LabelPlan } from "./naming/label-plan.ts";
import { Namer } from "./naming/namer.ts";
import { NameMint } from "./naming/names.ts";
import { Renames } from "./naming/renames.ts";
import { findNoise, type Noise } from "./noise.ts";
import type { Permissions } from "./permissions.ts";
import { standingOf, type Standing } from "./standing.ts";
import type { BuiltTree } from "./tree.ts";
import { View } from "./view.ts";

/** A version, as the old side, aligned with the lead. */
export interface Pair {
  readonly other: View;
  readonly lead: View;
  readonly comparison: Comparison;
}

/** What the rules know of a set of built trees: their alignment, and the evidence and names that follow. */
export class Analysis {
  readonly views: readonly View[];
  readonly pairs: readonly Pair[];
  readonly mint: NameMint;
  readonly labelPlan: LabelPlan;
  readonly namer: Namer;
  readonly renames: Renames;
  private readonly aliases = new Map<View, readonly AbsoluteAlias[]>();
  private readonly noise = new Map<Comparison, Noise>();

  constructor(
    trees: readonly BuiltTree[],
    leadTree: BuiltTree,
    sources: Sources,
    readonly permissions: Permissions,
    private readonly annotations: Annotations,
    knownMaps?: readonly AddressMap[],
  ) {
    this.views = trees.map((tree) => new View(tree, new Framing(tree.program), tree === leadTree));
    const lead = this.views[trees.indexOf(leadTree)];
    const others = this.views.filter((view) => view !== lead);
    const comparisons = compareAll(
      others.map(({ framing }) => framing),
      lead.framing,
      knownMaps,
    );
    this.pairs = others.map((other, index) => {
      const comparison = comparisons[index];
      other.links.push({
        sibling: lead,
        evidence: comparison.old,
        addresses: comparison.old.addresses,
      });
      lead.links.push({
        sibling: other,
        evidence: comparison.new,
        addresses: comparison.new.addresses,
      });
      return { other, lead, comparison };
    });
    this.mint = new NameMint(this.views);
    this.labelPlan = new LabelPlan(this.views, this.mint);
    this.namer = new Namer(this.views, this.mint, this.labelPlan, permissions, (view) =>
      this.aliasesOf(view),
    );
    this.renames = new Renames(sources, permissions, this.labelPlan);
  }

  standing(view: View, field: number): Standing {
    return standingOf(view, field, this.annotations);
  }

  aliasesOf(view: View): readonly AbsoluteAlias[] {
    let aliases = this.aliases.get(view);
    if (!aliases)
      this.aliases.set(view, (aliases = findAliases(view, (field) => this.standing(view, field))));
    return aliases;
  }

  /** The lines in which a version differs from the lead although the bytes agree. */
  noiseOf(pair: Pair): Noise {
    let noise = this.noise.get(pair.comparison);
    if (!noise)
      this.noise.set(pair.comparison, (noise = findNoise(pair.other, pair.lead, pair.comparison)));
    return noise;
  }

  /** Any two versions, aligned. */
  between(old: View, next: View): Comparison {
    for (const { other, lead, comparison } of this.pairs) {
      if (other === old && lead === next) return comparison;
      if (other === next && lead === old) return reversed(comparison);
    }
    return compare(old.program, next.program);
  }
}
