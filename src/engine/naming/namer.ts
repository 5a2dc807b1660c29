import { Unit } from "../../compare/framing.ts";
import { NONE, Part, SymbolKind } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import { cached } from "../../source/collections.ts";
import type { Permissions } from "../permissions.ts";
import { Evidence } from "../evidence.ts";
import type { Counterparts, View } from "../view.ts";
import { ADDR24_PREFIX, aliasToLabel, whyAliasStays, type AbsoluteAlias } from "./aliases.ts";
import { closingLabel, meansEnd } from "./closing-labels.ts";
import type { Expression, Wording } from "./expression.ts";
import type { LabelPlan } from "./label-plan.ts";
import { hostLine, labelSiblings, whyNoLabel, UNUSED_NAME } from "./label-sites.ts";
import { qualityOf, type NameMint } from "./names.ts";
import { RamNames } from "./ram-names.ts";
import { declare, declareLocal, imported, variablesAt } from "./sharing.ts";
import { isReturnAddress, targetBase, twinTargets, speltAddend } from "./target-base.ts";

/** Writes addresses as names, and sees to it that every version uses the same ones. */
export class Namer {
  readonly ram: RamNames;
  private readonly aliasesByOffset = new Map<View, Map<number, AbsoluteAlias>>();
  private readonly rankings = new Map<View, Map<string, readonly number[]>>();

  constructor(
    views: readonly View[],
    private readonly mint: NameMint,
    private readonly plan: LabelPlan,
    private readonly permissions: Permissions,
    private readonly aliasesOf: (view: View) => readonly AbsoluteAlias[],
  ) {
    this.ram = new RamNames(views, mint, permissions, (view, line) =>
      this.label(view, view.place(view.framing.image.length), line),
    );
  }

  /** The whole address that a field holds, as it can be written on `line`. */
  address(view: View, field: number, line: number, evidence: Evidence): Wording {
    if (isStrayBranch(view, field, line)) return "a branch cannot name a place outside its segment";
    if (view.framing.fields.target[field] === NONE) {
      const existing = this.ram.existing(view, field, line);
      if (existing !== undefined) return () => ({ text: existing, edits: [] });
      const { regions } = view.framing.memory;
      const value = view.framing.fields.value[field];
      if (regions.some(({ address, size }) => value >= address && value < address + size)) {
        return "several banks have this address, and no version shows which is meant";
      }
      if (evidence > Evidence.Witnessed) return "the target lies outside the image";
      const variables = variablesAt(view, value);
      const shared =
        variables.length === 1 ? imported(view, variables[0], line, this.permissions) : undefined;
      return shared ? () => shared : this.ram.create(view, field, line);
    }
    const wording = this.place(view, field, line, evidence);
    const idiom = view.framing.idioms.get(field);
    if (typeof wording === "string" || idiom?.is !== "counted") return wording;
    const base = idiom.base === NONE ? undefined : this.label(view, view.place(idiom.base), line);
    if (typeof base === "string") return base;
    return () => {
      const [target, origin] = [wording(), base?.()];
      const sum = idiom.bias < 0 ? "-" : "+";
      const terms = [
        target.text,
        ...(origin ? ["-", origin.text] : []),
        ...(idiom.bias === 0 ? [] : [sum, view.syntax.hex(Math.abs(idiom.bias), 4)]),
      ];
      return { text: terms.join(" "), edits: [...target.edits, ...(origin?.edits ?? [])] };
    };
  }

  /** A field's target in the image, as a label and a distance. */
  private place(view: View, field: number, line: number, evidence: Evidence): Wording {
    const target = view.framing.fields.target[field];
    if (meansEnd(view, field)) {
      const end = view.place(target, twinTargets(view, field));
      return closingLabel(view, end, line, this.mint, this.permissions);
    }
    const labels = view.framing.labels.at(target).length === 1 ? labelsFor(view, target) : [];
    const only =
      labels.length === 1 && !isReturnAddress(view.framing, field) && speltAddend(view, field) === 0
        ? view.program.scoping.spell(labels[0], line)
        : undefined;
    if (only !== undefined) return () => ({ text: only, edits: [] });
    const { place, addend } = targetBase(view, field, evidence <= Evidence.Inherited);
    const base = this.label(view, place, line);
    const isBank = view.framing.fields.part[field] === Part.Bank;
    if (typeof base === "string" || addend === 0 || isBank) return base;
    return () => {
      const { text, edits } = base();
      return { text: view.syntax.offset(text, addend), edits };
    };
  }

  /** Why `address` would find no wording, if that is so. Quick for the usual target, the start of a line. */
  whyNoAddress(view: View, field: number, line: number, evidence: Evidence): string | undefined {
    const { program, framing } = view;
    const target = framing.fields.target[field];
    const host = target === NONE ? NONE : hostLine(view, target);
    const startsLine =
      host !== NONE &&
      program.lines.offset[host] === target &&
      framing.units[target] !== Unit.Inside;
    if (
      startsLine &&
      !framing.idioms.has(field) &&
      !isStrayBranch(view, field, line) &&
      !whyNoLabel(view, target, this.permissions) &&
      program.scoping.newLabel(UNUSED_NAME, host, line)
    )
      return undefined;
    const wording = this.address(view, field, line, evidence);
    return typeof wording === "string" ? wording : undefined;
  }

  private label(view: View, place: Counterparts, fromLine: number): Wording {
    const { program, tree } = view;
    const offset = place.get(view) ?? NONE;
    const existing = this.existingLabel(view, place, fromLine);
    if (existing) return () => existing;

    const alias = this.aliasAt(view, offset);
    if (alias && !whyAliasStays(view, alias, this.permissions)) {
      return () => ({
        text: program.symbols[alias.symbol].name,
        edits: aliasToLabel(view, alias, this.permissions),
      });
    }
    const refusal = whyNoLabel(view, offset, this.permissions);
    if (refusal) return refusal;
    const atLine = hostLine(view, offset);
    const reach = (name: string): (Expression & { definition: string }) | undefined => {
      const near = program.scoping.newLabel(name, atLine, fromLine);
      if (near) return { definition: near.definition, text: near.use, edits: [] };
      const edits = declare(view, name, atLine, fromLine, this.permissions);
      if (edits) return { definition: name, text: name, edits };
      return declareLocal(view, name, atLine, fromLine, this.permissions);
    };
    if (!reach(UNUSED_NAME)) return "a label at the target could not be reached from this scope";
    return () => {
      const name = this.newName(view, place);
      const { definition, text, edits } = reach(name) ?? {
        definition: name,
        text: name,
        edits: [],
      };
      const elsewhere =
        definition === name ? labelSiblings(view, place, name, this.permissions) : [];
      return {
        text,
        edits: [{ kind: "label", tree, offset, name: definition }, ...edits, ...elsewhere],
      };
    };
  }

  private existingLabel(view: View, place: Counterparts, fromLine: number): Expression | undefined {
    const { scoping } = view.program;
    const candidates = this.byMerit(view, place);
    for (const symbol of candidates) {
      const spelling = scoping.spell(symbol, fromLine);
      if (spelling !== undefined) return { text: spelling, edits: [] };
    }
    for (const symbol of candidates) {
      const shared = imported(view, symbol, fromLine, this.permissions);
      if (shared) return shared;
    }
    return undefined;
  }

  /** The labels at a place: first those that the siblings have there too, and then the most telling. */
  private byMerit(view: View, place: Counterparts): readonly number[] {
    const offset = place.get(view) ?? NONE;
    if (view.framing.labels.at(offset).length < 2) return labelsFor(view, offset);
    const rankings = cached(this.rankings, view, () => new Map<string, readonly number[]>());
    return cached(rankings, [...place].map(([{ name }, at]) => `${name} ${at}`).join(), () => {
      const { symbols } = view.program;
      const namesakes = [...place].map(
        ([{ framing, program }, at]) =>
          new Set(framing.labels.at(at).map((each) => program.symbols[each].name)),
      );
      const merit = (symbol: number): number =>
        8 * Number(namesakes.every((names) => names.has(symbols[symbol].name))) +
        4 * Number(symbols[symbol].kind === SymbolKind.Label) +
        qualityOf(view, symbols[symbol]);
      return labelsFor(view, offset).toSorted((a, b) => merit(b) - merit(a));
    });
  }

  /** A sibling's name for the place if it is free here, the lead's first, or else a new one. */
  private newName(view: View, place: Counterparts): string {
    for (const [sibling, offset] of [...place].sort(
      ([a], [b]) => Number(b.isLead) - Number(a.isLead),
    )) {
      if (sibling === view) continue;
      const alias = this.aliasAt(sibling, offset);
      const labels = sibling.framing.labels
        .at(offset)
        .filter((symbol) => !sibling.program.symbols[symbol].local);
      for (const symbol of alias ? [...labels, alias.symbol] : labels) {
        const name = this.plan.finalName(sibling, symbol);
        if (view.framing.labels.named(name) === NONE) return name;
      }
    }
    return this.mint.secondName(place) ?? this.mint.forPlace(place);
  }

  /** The alias at an offset that is to become a label. */
  aliasAt(view: View, offset: number): AbsoluteAlias | undefined {
    let byOffset = this.aliasesByOffset.get(view);
    if (!byOffset) {
      const usable = this.aliasesOf(view).filter(
        ({ symbol, proven }) =>
          proven && !view.program.symbols[symbol].name.startsWith(ADDR24_PREFIX),
      );
      this.aliasesByOffset.set(
        view,
        (byOffset = new Map(usable.map((alias) => [alias.offset, alias]))),
      );
    }
    return byOffset.get(offset);
  }
}

function isStrayBranch(view: View, field: number, line: number): boolean {
  const { scoping } = view.program;
  const { role, target, width } = view.framing.fields;
  // The linker can work out a long branch.
  if (!scoping.canBranch || role[field] !== Role.Relative || width[field] > 1) return false;
  return !scoping.canBranch(target[field] === NONE ? NONE : hostLine(view, target[field]), line);
}

/** The labels at an offset, without those that end the region before it and so have another address. */
function labelsFor({ framing, program }: View, offset: number): readonly number[] {
  const labels = framing.labels.at(offset);
  if (program.regions.length === 1) return labels;
  return labels.filter((symbol) => program.symbols[symbol].value === framing.addressOf(offset));
}
