import { isCode } from "../../compare/framing.ts";
import { NONE } from "../../model/program.ts";
import type { Counterparts, View } from "../view.ts";
import { NameChart } from "./name-chart.ts";
import { enclosingLabel } from "./quality.ts";
import { Steps } from "./steps.ts";

export {
  enclosingLabel,
  enclosingName,
  isAddressName,
  isToolMade,
  labelsWithAddressNames,
  Quality,
  qualityOf,
} from "./quality.ts";

/**
 * Makes up names that are free in every version, so that one name never means two things. A name
 * depends on the programs alone, and not on what was asked before, so a preview shows the real one.
 */
export class NameMint {
  /** Leads first. */
  private readonly views: readonly View[];
  private readonly charts = new Map<View, NameChart>();
  private readonly steps = new Steps((name) => this.isFree(name));

  constructor(views: readonly View[]) {
    this.views = views.toSorted((a, b) => Number(b.isLead) - Number(a.isLead));
  }

  isFree(name: string): boolean {
    return this.views.every(
      ({ framing, program }) => framing.labels.named(name) === NONE && !program.macros.has(name),
    );
  }

  /** A name from the place's role and its user. */
  forPlace(place: Counterparts): string {
    const members = this.inOrder(place);
    const [view, offset] = members[0];
    if (offset === view.framing.image.length && this.isFree("Image_End")) return "Image_End";
    for (const [each, at] of members) {
      const name = this.chartOf(each).places.get(at);
      if (name !== undefined) return name;
    }
    return this.byDistance(view, offset, "");
  }

  /** For a place whose chosen name cannot be used where it is needed, as when another module has the same. */
  secondName(place: Counterparts): string | undefined {
    const [view, offset] = this.inOrder(place)[0];
    const label = enclosingLabel(view, offset);
    if (label?.offset !== offset || label.value !== view.framing.addressOf(offset))
      return undefined;
    // No chart gives a name with this role and no number, so the two cannot clash.
    const name = `${label.name}_Code`;
    return isCode(view.framing.units[offset]) && this.isFree(name) ? name : undefined;
  }

  /** A name for the end of the routine or table before a place. */
  forEnd(place: Counterparts): string {
    const [view, offset] = this.inOrder(place)[0];
    const name = `${this.chartOf(view).ownerBefore(offset).name}_End`;
    return this.isFree(name) ? name : this.byDistance(view, offset, "");
  }

  /** A name for the variable that the field at `offset` uses. */
  numbered(view: View, offset: number, role: string): string {
    const address = view.framing.fields.value[view.framing.fieldAt(offset)];
    const variable = new Map([[view, address]]);
    for (const { sibling, addresses } of view.links)
      if (sibling.isLead) variable.set(sibling, addresses.ram.toNew(address));
    for (const [each, at] of this.inOrder(variable)) {
      const name = this.chartOf(each).variables.get(at);
      if (name !== undefined) return name;
    }
    return this.byDistance(view, offset, `_${role}`);
  }

  private inOrder(place: Counterparts): (readonly [View, number])[] {
    return [...place].sort(([a], [b]) => this.views.indexOf(a) - this.views.indexOf(b));
  }

  /** For a place that nothing is known to use: how far it lies into its routine or table. */
  private byDistance(view: View, offset: number, suffix: string): string {
    const owner = this.chartOf(view).ownerBefore(offset);
    const stem = `${owner.name}_Plus${offset - owner.offset}`;
    let name = stem + suffix;
    for (let number = 2; !this.isFree(name); number++)
      name = `${stem}${suffix || "_Entry"}${number}`;
    return name;
  }

  /** Each version chooses its names after those before it. */
  private chartOf(view: View): NameChart {
    for (;;) {
      const chart = this.charts.get(view);
      if (chart) return chart;
      const next = this.views[this.charts.size];
      this.charts.set(next, new NameChart(next, this.charts, this.steps));
    }
  }
}
