import { compare, compareAll, reversed, type Comparison } from "../compare/compare.ts";
import { Correspondence } from "../compare/correspondence.ts";
import { cached } from "../source/collections.ts";
import type { Sources } from "../source/sources.ts";
import type { Annotations } from "./annotations.ts";
import { CompiledPlaces, isMadeFromC } from "./compiled.ts";
import type { Family } from "./families.ts";
import { findAliases, type AbsoluteAlias } from "./naming/aliases.ts";
import { LabelPlan } from "./naming/label-plan.ts";
import { Namer } from "./naming/namer.ts";
import { NameMint } from "./naming/names.ts";
import { Renames } from "./naming/renames.ts";
import type { Noise } from "./noise.ts";
import { findNoise } from "./noise/find.ts";
import type { Permissions } from "./permissions.ts";
import { evidenceOf, type Evidence } from "./evidence.ts";
import { framingOf } from "./framing-of.ts";
import type { BuiltTree } from "./tree.ts";
import { View } from "./view.ts";

/** A version, as the old side, aligned with the lead of its family. */
export interface Pair {
  readonly other: View;
  readonly lead: View;
  readonly comparison: Comparison;
}

/** What the rules know of a set of built trees: their alignment, and the evidence and names that follow. */
export class Analysis {
  /** Witnesses are in neither list: the rules meet them only through the links of a lead. */
  readonly views: readonly View[];
  readonly pairs: readonly Pair[];
  readonly mint: NameMint;
  readonly labelPlan: LabelPlan;
  readonly namer: Namer;
  readonly renames: Renames;
  private readonly aliases: ReadonlyMap<View, readonly AbsoluteAlias[]>;
  private readonly noise = new Map<Comparison, Noise>();
  private compiledPlaces: CompiledPlaces | undefined;

  constructor(
    trees: readonly BuiltTree[],
    families: readonly Family[],
    private readonly sources: Sources,
    readonly permissions: Permissions,
    private readonly annotations: Annotations,
  ) {
    this.views = trees.map((tree) => {
      const isLead = families.some(({ lead }) => lead === tree.spec.name);
      return new View(tree, framingOf(tree.program, this.sources), isLead);
    });
    const aligned = families.flatMap((family) => this.align(family));
    this.pairs = aligned.filter(({ other }) => this.views.includes(other));
    this.aliases = findAliases(this.views, (view, field) => this.evidenceFor(view, field));
    // A new name is free in the witnesses too, so that they can take it later.
    const witnesses = aligned
      .map(({ other }) => other)
      .filter((view) => !this.views.includes(view));
    this.mint = new NameMint([...this.views, ...witnesses]);
    this.labelPlan = new LabelPlan(this.views, this.mint);
    this.namer = new Namer(this.views, this.mint, this.labelPlan, permissions, (view) =>
      this.aliasesOf(view),
    );
    this.renames = new Renames(sources, permissions, this.labelPlan);
  }

  evidenceFor(view: View, field: number): Evidence {
    return evidenceOf(view, field, this.annotations);
  }

  aliasesOf(view: View): readonly AbsoluteAlias[] {
    return this.aliases.get(view) ?? [];
  }

  get compiled(): CompiledPlaces {
    const programs = this.views.map(({ program }) => program);
    return (this.compiledPlaces ??= new CompiledPlaces(programs, isMadeFromC(this.sources)));
  }

  /** The lines in which a version differs from the lead although the bytes agree. */
  noiseOf(pair: Pair): Noise {
    return cached(this.noise, pair.comparison, () => findNoise(pair, this.compiled));
  }

  /** Any two versions by name, the second in the place of the lead. Throws if they are unrelated. */
  between(oldName: string, newName: string): Pair {
    const [old, next] = [oldName, newName].map((name) => this.viewNamed(name));
    for (const pair of this.pairs) {
      if (pair.other === old && pair.lead === next) return pair;
      if (pair.other === next && pair.lead === old)
        return { other: old, lead: next, comparison: reversed(pair.comparison) };
    }
    return { other: old, lead: next, comparison: compare(old.program, next.program) };
  }

  private viewNamed(name: string): View {
    const view = this.views.find((each) => each.name === name);
    if (!view) throw new Error(`the workspace has no built tree named ${name}`);
    return view;
  }

  private align(family: Family): Pair[] {
    const lead = this.viewNamed(family.lead);
    const members = [
      ...family.others.map(({ name, map }) => ({ view: this.viewNamed(name), map })),
      ...family.witnesses.map(({ tree, map }) => ({
        view: new View(tree, framingOf(tree.program, this.sources), false),
        map,
      })),
    ];
    const given = members.map(
      ({ view, map }) => new Correspondence(view.framing, lead.framing, map),
    );
    return compareAll(given, lead.framing).map((comparison, index) => {
      const other = members[index].view;
      other.link(lead, comparison.old);
      lead.link(other, comparison.new);
      return { other, lead, comparison };
    });
  }
}
