import { Verdict } from "../../compare/verdict/judge.ts";
import { fieldsIn, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import type { DraftLine } from "../draft/draft-line.ts";
import {
  headingOf,
  isRemark,
  labelLine,
  labelsOn,
  moduleOf,
  namesIn,
  withoutLabels,
} from "../lines.ts";
import type { Hole } from "../plan/plan.ts";
import type { Survey } from "../survey/survey.ts";
import type { Lender } from "./lender.ts";
import { withValues } from "./values.ts";

/** Takes lines, with their labels, comments and constants, from the other versions of the family. */
export class Borrower {
  /** The equates to add, each after a line of the parent or, for NONE, at the top of the module of `site`. */
  readonly equates: { readonly after: number; readonly site: number; readonly line: DraftLine }[] =
    [];
  private readonly defined = new Set<string>();
  private readonly taken = new Set<string>();
  /** The version that each hole is filled from first. */
  private readonly ranked: ReadonlyMap<Hole, readonly Lender[]>;
  private lenders: readonly Lender[] = [];
  private site = NONE;
  private hole: Hole | undefined;

  constructor(
    private readonly host: Survey,
    family: readonly Lender[],
    private readonly holes: readonly Hole[],
  ) {
    this.ranked = new Map(holes.map((hole) => [hole, ranked(family, hole)]));
  }

  enter(hole: Hole, site: number): void {
    this.lenders = this.ranked.get(hole) ?? [];
    [this.hole, this.site] = [hole, site];
  }

  hasLabelsAt(offset: number): boolean {
    return this.newLabels(offset).length > 0;
  }

  labelsAt(offset: number): DraftLine[] {
    return this.newLabels(offset).flatMap((symbol) => {
      const [{ survey }] = this.lenders;
      const { program } = survey;
      const { line, name, local } = program.symbols[symbol];
      if (!local) this.defined.add(name);
      const isAlone =
        program.lines.kind[line] === Kind.Empty && labelsOn(program, line).length === 1;
      const text = isAlone ? lineText(program, line) : labelLine(program, symbol);
      return [...this.heading(survey, line), { text, labels: { survey, symbols: [symbol] } }];
    });
  }

  covers(offset: number, limit: number): boolean {
    return this.lenders.some((lender) => lender.lineAt(offset, limit));
  }

  lineAt(offset: number, limit: number): DraftLine[] | undefined {
    for (const lender of this.lenders) {
      const found = lender.lineAt(offset, limit);
      if (!found) continue;
      const { survey, yielded } = lender;
      const { line, end } = found;
      for (const name of namesIn(survey.program, line)) this.bringConstant(survey, name);
      const text = withValues(
        survey,
        yielded,
        line,
        offset,
        (symbol) => !this.knows(lender, symbol),
      );
      // A heading at the hole's edge is most likely the parent's too.
      const heading = offset === this.hole?.start ? [] : this.heading(survey, line);
      return [
        ...heading,
        {
          text: withoutLabels(survey.program, text, labelsOn(survey.program, line)),
          from: { survey, line },
          bytes: { offset, size: end - offset, are: "carried" },
        },
      ];
    }
    return undefined;
  }

  /** The best version's labels at an offset, unless the parent has a label of its own for it. */
  private newLabels(offset: number): readonly number[] {
    const lender = this.lenders.at(0);
    if (!lender || this.host.places.isLabelled(offset)) return [];
    return lender.labelsAt(offset).filter((symbol) => {
      const { name, local } = lender.survey.program.symbols[symbol];
      return local
        ? name !== ":"
        : this.host.parent.labels.named(name) === NONE && !this.defined.has(name);
    });
  }

  private heading({ program }: Survey, line: number): DraftLine[] {
    return headingOf(program, line).flatMap((row) =>
      isRemark(program, row) && this.taken.size < this.taken.add(`${program.spec.name} ${row}`).size
        ? { text: lineText(program, row) }
        : [],
    );
  }

  /** Whether a sibling's name will mean something at the place where its line is written. */
  private knows(lender: Lender, symbol: number): boolean {
    const { program, places } = lender.survey;
    const { name, local } = program.symbols[symbol];
    const namesake = this.host.parent.labels.named(name);
    if (namesake !== NONE)
      return local || this.host.program.scoping.spell(namesake, this.site) !== undefined;
    const offset = places.of(symbol)?.offset ?? NONE;
    const hole = this.holes.find(({ start, end }) => offset >= start && offset < end);
    const isBrought =
      hole &&
      this.ranked.get(hole)?.[0] === lender &&
      !this.host.places.isLabelled(offset) &&
      lender.labelsAt(offset).includes(symbol);
    return (
      isBrought ||
      this.defined.has(name) ||
      this.defined.has(`${moduleOf(this.host.program, this.site)} ${name}`)
    );
  }

  /** Defines a constant that the parent lacks, after the one that comes before it in the sibling. */
  private bringConstant(survey: Survey, name: string): void {
    const { program } = survey;
    const host = this.host.program;
    const symbol = survey.parent.labels.named(name);
    const key = `${moduleOf(host, this.site)} ${name}`;
    if (
      symbol === NONE ||
      this.host.parent.labels.named(name) !== NONE ||
      this.defined.has(name) ||
      this.defined.has(key)
    )
      return;
    const { kind, line, local, value, offset } = program.symbols[symbol];
    if (
      local ||
      line === NONE ||
      offset !== NONE ||
      (kind !== SymbolKind.Constant && kind !== SymbolKind.Label)
    )
      return;
    const isPlain = program.lines.kind[line] === Kind.Equate && namesIn(program, line).length === 1;
    const text = isPlain
      ? lineText(program, line)
      : host.syntax.equate(name, host.syntax.hex(value, 2), "number");
    const neighbour = program.symbols
      .filter((each) => each.kind === SymbolKind.Constant && each.line < line)
      .map((each) => this.host.parent.labels.named(each.name))
      .findLast(
        (each) =>
          each !== NONE &&
          host.lines.kind[host.symbols[each].line] === Kind.Equate &&
          host.symbols[each].line < this.site &&
          host.scoping.spell(each, this.site) === host.symbols[each].name,
      );
    const after = neighbour === undefined ? NONE : host.symbols[neighbour].line;
    this.defined.add(after === NONE ? key : name);
    this.equates.push({ after, site: this.site, line: { text } });
  }
}

/** The versions that have anything of a hole, by how many of its bytes they have just so. */
function ranked(family: readonly Lender[], { start, end }: Hole): Lender[] {
  const worth = (lender: Lender): number => {
    let sum = 0;
    for (let offset = start; offset < end;) {
      const found = lender.lineAt(offset, end);
      if (found)
        sum += (found.end - offset) * (hasRealChange(lender.survey, found.line, offset) ? 0.5 : 1);
      offset = found?.end ?? offset + 1;
    }
    return sum;
  };
  return family
    .map((lender) => ({ lender, worth: worth(lender) }))
    .filter((each) => each.worth > 0)
    .sort((a, b) => b.worth - a.worth)
    .map(({ lender }) => lender);
}

/** Whether a line's bytes differ at `offset` by more than addresses that moved. */
function hasRealChange(survey: Survey, line: number, offset: number): boolean {
  if (survey.isExact(line, offset)) return false;
  const { program, verdicts } = survey;
  const start = program.lines.offset[line];
  const own = fieldsIn(program, start, start + program.lines.size[line]);
  return own.length === 0 || own.some((field) => verdicts.of(field) === Verdict.Changed);
}

/** The parent's lines that would need other values, and that a sibling has as they are. */
export function outdoneLines(
  host: Survey,
  family: readonly Lender[],
  follows: (symbol: number) => boolean,
): Set<number> {
  const outdone = new Set<number>();
  const { lines, fields } = host.program;
  for (let line = 0; line < lines.count && family.length > 0; line++) {
    const offset = lines.size[line] > 0 ? host.twinOf(line) : NONE;
    if (offset === NONE || !hasRealChange(host, line, offset)) continue;
    const own = fieldsIn(host.program, lines.offset[line], lines.offset[line] + lines.size[line]);
    if (own.some((field) => fields.form[field] === Form.Derived || follows(fields.symbol[field])))
      continue;
    const end = offset + lines.size[line];
    const isBetter = (lender: Lender): boolean => {
      const found = lender.lineAt(offset, end);
      return found?.end === end && !hasRealChange(lender.survey, found.line, offset);
    };
    if (family.some(isBetter)) outdone.add(line);
  }
  return outdone;
}
