import { lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import type { DraftLine } from "../draft/draft-line.ts";
import {
  closerOf,
  headingOf,
  labelLine,
  labelSpan,
  labelsOn,
  measures,
  moduleOf,
  symbolsOn,
  withoutLabels,
} from "../lines.ts";
import type { Plan } from "../plan/plan.ts";
import type { Survey } from "../survey/survey.ts";
import type { Lender } from "./lender.ts";
import { withValues } from "./values.ts";

/** Takes the parent's labels and lines to where the dump has them, with their comments. */
export class Mover {
  /** What has been written elsewhere, and so has to go from its own place. */
  readonly movedLines = new Set<number>();
  readonly movedLabels = new Map<number, number>();
  /** The procedure that has been opened: the line that closes it, and where its bytes end in the dump. */
  private block: { closer: number; end: number } | undefined;
  private readonly survey: Survey;

  constructor(
    private readonly lender: Lender,
    private readonly plan: Plan,
    private readonly movesLines: boolean,
  ) {
    this.survey = lender.survey;
  }

  hasLabelsAt(offset: number): boolean {
    return this.plan.moving.has(offset);
  }

  labelsAt(offset: number, site: number): DraftLine[] {
    const { survey } = this;
    const { program } = survey;
    const lines = this.block && offset >= this.block.end ? this.leave() : [];
    for (const symbol of this.plan.moving.get(offset) ?? []) {
      const { line, name } = program.symbols[symbol];
      // Its exports and imports would have to move too.
      if (site !== NONE && moduleOf(program, line) !== moduleOf(program, site)) continue;
      const labels = { survey, symbols: [symbol] };
      const isAlone =
        program.lines.kind[line] === Kind.Empty && labelsOn(program, line).length === 1;
      if (isAlone)
        lines.push(...this.take(headingOf(program, line)), { ...this.take([line])[0], labels });
      else if (labelSpan(program, symbol))
        lines.push(...this.take(headingOf(program, line)), {
          text: labelLine(program, symbol),
          labels,
        });
      else if (program.lines.size[line] === 0 && this.canOpen(line))
        lines.push(...this.open(symbol, offset));
      else if (
        program.lines.kind[line] === Kind.MacroCall &&
        !this.plan.kept.has(line) &&
        this.survey.twinOf(line) !== offset &&
        lineText(program, line).includes(name)
      )
        lines.push({ text: labelLine(program, symbol), labels });
      else continue;
      this.movedLabels.set(symbol, offset);
    }
    return lines;
  }

  covers(offset: number, limit: number): boolean {
    const found = this.movesLines ? this.lender.lineAt(offset, limit) : undefined;
    return (
      found !== undefined && !this.plan.kept.has(found.line) && !this.plan.outdone.has(found.line)
    );
  }

  lineAt(offset: number, limit: number, site: number): DraftLine[] | undefined {
    const found = this.covers(offset, limit) && this.lender.lineAt(offset, limit);
    if (!found) return undefined;
    const { survey } = this;
    const { program } = survey;
    const { line, end } = found;
    const isUnknown = (symbol: number): boolean =>
      moduleOf(program, line) !== moduleOf(program, site) &&
      program.scoping.spell(symbol, site) === undefined;
    const text = withValues(survey, this.lender.yielded, line, offset, isUnknown);
    const trailers: number[] = [];
    for (let row = line + 1; measures(program, row); row++) trailers.push(row);
    const heading = this.take(headingOf(program, line));
    this.movedLines.add(line);
    return [
      ...heading,
      {
        text: withoutLabels(program, text, labelsOn(program, line)),
        from: { survey, line },
        bytes: { offset, size: end - offset, are: "carried" },
      },
      ...this.take(trailers),
    ];
  }

  /** Closes what is still open at the end of a hole. */
  leave(): DraftLine[] {
    const closers = this.block ? [this.block.closer] : [];
    this.block = undefined;
    return this.take(closers);
  }

  /** A procedure moves only whole. */
  private canOpen(line: number): boolean {
    const closer = this.block ? NONE : closerOf(this.survey.program, line);
    for (let row = line; row < closer; row++) {
      const stays = labelsOn(this.survey.program, row).some((each) => this.plan.staying.has(each));
      if (stays || this.plan.kept.has(row)) return false;
    }
    return closer !== NONE;
  }

  private open(symbol: number, offset: number): DraftLine[] {
    const { survey } = this;
    const { program, addresses } = survey;
    const { line } = program.symbols[symbol];
    const closer = closerOf(program, line);
    const end = addresses.map.project(program.lines.offset[closer] - 1) + 1;
    this.block = { closer, end: end > offset ? end : Infinity };
    const equates: number[] = [];
    for (let row = line + 1; row < closer; row++)
      if (
        program.lines.kind[row] === Kind.Equate &&
        symbolsOn(program, row).length > 0 &&
        !measures(program, row)
      )
        equates.push(row);
    const heading = this.take(headingOf(program, line));
    return [
      ...heading,
      { ...this.take([line])[0], labels: { survey, symbols: [symbol] } },
      ...this.take(equates),
    ];
  }

  private take(rows: readonly number[]): DraftLine[] {
    const { survey } = this;
    return rows.flatMap((line) =>
      this.movedLines.size < this.movedLines.add(line).size
        ? { text: lineText(survey.program, line), from: { survey, line } }
        : [],
    );
  }
}
