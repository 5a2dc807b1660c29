import { fileOf } from "../../model/lookup.ts";
import type { Analysis } from "../analysis.ts";
import type { Edit, Fix } from "../edit.ts";
import {
  type AbsoluteAlias,
  ADDR24_PREFIX,
  aliasToLabel,
  removeStatement,
  whyAliasStays,
} from "../naming/aliases.ts";
import { labelsWithAddressNames } from "../naming/names.ts";
import { insertLine, topOfModule } from "../naming/sites.ts";
import { foreignUseEvidence } from "../sharing/labels.ts";
import type { View } from "../view.ts";

/** Labels and equates: finding the poor ones, and defining, renaming and removing them. */
export class Names {
  constructor(private readonly analysis: Analysis) {}

  /** The labels whose names hold their addresses. */
  withAddresses(view: View): Iterable<number> {
    return labelsWithAddressNames(view);
  }

  /** Whether a label is to get a name that all versions share. */
  hasBetterName(view: View, symbol: number): boolean {
    return this.analysis.labelPlan.renamingsOf(view).has(symbol);
  }

  /** Gives a label that name, or failing one a made-up name, which is unsafe. */
  rename(view: View, symbol: number): Fix | string {
    const { renames, mint } = this.analysis;
    const { offset } = view.program.symbols[symbol];
    return this.hasBetterName(view, symbol)
      ? renames.planned(view, symbol)
      : renames.unplanned(view, symbol, () => mint.forPlace(view.place(offset)));
  }

  /** A use that a rename would not reach, as a sentence for a finding. */
  foreignUse(view: View, name: string): string | undefined {
    return foreignUseEvidence(this.analysis, view, name);
  }

  /** Whether an alias is one of the constants that stood in for labels before `addr24` could take one. */
  servesAddr24({ program }: View, { symbol }: AbsoluteAlias): boolean {
    return program.symbols[symbol].name.startsWith(ADDR24_PREFIX);
  }

  whyAliasStays(view: View, alias: AbsoluteAlias): string | undefined {
    return whyAliasStays(view, alias, this.analysis.permissions);
  }

  aliasToLabel(view: View, alias: AbsoluteAlias): Edit[] {
    return aliasToLabel(view, alias, this.analysis.permissions);
  }

  /** Removes the definition of an equate, but not its comment. */
  undefine(view: View, symbol: number): Edit {
    return removeStatement(view, view.program.symbols[symbol].line);
  }

  /** Defines a constant at the top of the entry file through which `line` was read, or says why not. */
  define(view: View, line: number, name: string, value: string): Edit | string {
    const site = topOfModule(view, line);
    return (
      this.analysis.permissions.whyNotEditable(fileOf(view.program, site.line)) ??
      insertLine(view, site, view.syntax.equate(name, value, "number"))
    );
  }
}
