import type { Correspondence } from "../../compare/correspondence.ts";
import { knownOf } from "../../compare/infer/code/known.ts";
import { NONE, SymbolKind, type ProgramSymbol } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import { hasMoved, type View } from "../view.ts";
import { labelsWithAddressNames, type NameMint, Quality, qualityOf } from "./names.ts";

export interface LabelRef {
  readonly view: View;
  readonly symbol: number;
}

export interface Renaming extends LabelRef {
  readonly cause: "sibling" | "address" | "misplaced";
  /** The sibling that has the better name, or the same name elsewhere. */
  readonly sibling: View | undefined;
  /** The sibling's label whose name it takes. */
  readonly model?: LabelRef;
  /** Lazy, so that names are made up only when they are used. */
  readonly to: () => string;
  /** Whether the name will be made up, and so is known to be free without working it out. */
  readonly isMinted?: () => boolean;
}

/** A label that a sibling lacks at the corresponding offset. */
export interface OneSided extends LabelRef {
  readonly sibling: View;
  readonly offset: number;
}

/** What it takes for every version to have the same labels, under the same names, at the same places. */
export class LabelPlan {
  readonly oneSided: OneSided[] = [];
  /** Labels with a chosen name that the lead uses for another place. */
  private readonly doubtful = new Set<ProgramSymbol>();
  private readonly renamings = new Map<View, Map<number, Renaming>>();

  constructor(
    views: readonly View[],
    private readonly mint: NameMint,
  ) {
    for (const view of views) this.renamings.set(view, new Map());
    for (const view of views) this.takeGivenNames(view);
    for (const view of views.filter(({ isLead }) => !isLead)) {
      const [{ sibling: lead, addresses }] = view.links;
      // Versions of one folder have one text, however their labels fall.
      if (view.tree.spec.root !== lead.tree.spec.root) this.reconcile(view, lead, addresses);
    }
    for (const view of views) this.replaceAddressNames(view);
  }

  renamingsOf(view: View): ReadonlyMap<number, Renaming> {
    return this.renamings.get(view) ?? new Map();
  }

  /** Whether each label at an offset has a chosen name that stands on other code in a sibling. */
  hasOnlyMisplacedNames(view: View, offset: number): boolean {
    if (this.doubtful.size === 0) return false;
    const { symbols } = view.program;
    return view.framing.labels.at(offset).every((symbol) => this.doubtful.has(symbols[symbol]));
  }

  /** The name that a label will have once the plan is carried out. */
  finalName(view: View, symbol: number): string {
    return this.renamingsOf(view).get(symbol)?.to() ?? view.program.symbols[symbol].name;
  }

  getsMintedName(view: View, symbol: number): boolean {
    return this.renamingsOf(view).get(symbol)?.isMinted?.() ?? false;
  }

  private rename(renaming: Renaming): void {
    const renamings = this.renamings.get(renaming.view);
    if (!renamings?.has(renaming.symbol)) renamings?.set(renaming.symbol, renaming);
  }

  /** A name from the user's files of evidence takes the place of one that quotes an address. */
  private takeGivenNames(view: View): void {
    const { names } = knownOf(view.framing);
    const used = new Set<string>();
    for (const symbol of names.size > 0 ? labelsWithAddressNames(view) : []) {
      const name = names.get(view.program.symbols[symbol].offset);
      if (name === undefined || view.framing.labels.named(name) !== NONE || used.has(name))
        continue;
      used.add(name);
      this.rename({ view, symbol, cause: "address", sibling: undefined, to: () => name });
    }
  }

  private reconcile(view: View, lead: View, addresses: Correspondence): void {
    const own = unmatchedLabels(view, addresses);
    const leads = unmatchedLabels(lead, addresses.reversed);
    const waiting = new Map<number, number[]>();
    const unclaimed = (offset: number): number | undefined => {
      const stack = cached(waiting, offset, () => lead.framing.labels.at(offset).toReversed());
      while (stack.length > 0 && !leads.has(stack[stack.length - 1])) stack.pop();
      return stack.at(-1);
    };

    for (const symbol of own) {
      const label = view.program.symbols[symbol];
      const offset = addresses.place(label.offset);
      if (offset === NONE) continue;
      const namesake = lead.framing.labels.named(label.name);
      const quality = qualityOf(view, label);
      const isMisplaced = namesake !== NONE && lead.program.symbols[namesake].offset !== NONE;
      if (isMisplaced && quality === Quality.Descriptive) this.doubtful.add(label);

      const twin =
        unclaimed(offset) ??
        addresses.map
          .alternatives(label.offset)
          .map(unclaimed)
          .find((each) => each !== undefined);
      const twinQuality =
        twin === undefined ? Quality.Address : qualityOf(lead, lead.program.symbols[twin]);
      const cause = quality === Quality.Address ? "address" : isMisplaced ? "misplaced" : "sibling";
      if (twin === undefined) this.oneSided.push({ view, symbol, sibling: lead, offset });
      else leads.delete(twin);

      if (twin !== undefined && (twinQuality >= quality || isMisplaced)) {
        this.rename({
          view,
          symbol,
          cause,
          sibling: lead,
          model: { view: lead, symbol: twin },
          to: () => this.finalName(lead, twin),
          isMinted: () => this.getsMintedName(lead, twin),
        });
      } else if (isMisplaced) {
        this.rename({
          view,
          symbol,
          cause,
          sibling: lead,
          to: () => this.mint.forPlace(view.place(label.offset)),
          isMinted: () => true,
        });
      } else if (twin !== undefined) {
        const leadCause = twinQuality === Quality.Address ? "address" : "sibling";
        this.rename({
          view: lead,
          symbol: twin,
          cause: leadCause,
          sibling: view,
          model: { view, symbol },
          to: () => label.name,
        });
      }
    }
    for (const symbol of leads) {
      const offset = addresses.reversed.place(lead.program.symbols[symbol].offset);
      if (offset !== NONE) this.oneSided.push({ view: lead, symbol, sibling: view, offset });
    }
  }

  private replaceAddressNames(view: View): void {
    const seen = new Set<number>();
    for (const symbol of labelsWithAddressNames(view)) {
      const label = view.program.symbols[symbol];
      const place = view.place(label.offset);
      // Within one folder the name is written once, and so is in no diff.
      const elsewhere = [...place].filter(
        ([each]) => each === view || each.tree.spec.root !== view.tree.spec.root,
      );
      if (!hasMoved(new Map(elsewhere))) continue;
      // Two labels at one place must not be given one name.
      const isFirst = seen.size < seen.add(label.offset).size;
      if (isFirst)
        this.rename({
          view,
          symbol,
          cause: "address",
          sibling: undefined,
          to: () => this.mint.forPlace(place),
          isMinted: () => true,
        });
    }
  }
}

/** The labels of the source for which the sibling has no label of that name at that place. */
function unmatchedLabels({ program }: View, addresses: Correspondence): Set<number> {
  const { to } = addresses;
  const unmatched = new Set<number>();
  program.symbols.forEach(({ name, kind, offset, line, local }, symbol) => {
    if (kind !== SymbolKind.Label || offset === NONE || line === NONE || local) return;
    const paired = addresses.names.of(symbol);
    const namesake = paired === NONE ? to.labels.named(name) : paired;
    if (namesake !== NONE) {
      const twin = to.program.symbols[namesake];
      const twinOffset =
        twin.kind === SymbolKind.Constant ? to.offsetOf(twin.value, NONE) : twin.offset;
      if (twinOffset !== NONE && addresses.samePlace(offset, twinOffset)) return;
    }
    unmatched.add(symbol);
  });
  return unmatched;
}
