import { fieldsIn, lineText } from "../../model/lookup.ts";
import { Kind, NONE, SymbolKind } from "../../model/program.ts";
import {
  closerOf,
  isRemark,
  labelLine,
  labelSpan,
  labelsOn,
  numberLike,
  slice,
  symbolsOn,
  withoutLabels,
  withSpan,
} from "../lines.ts";
import { Stretch, stretchOf } from "../plan/elastic.ts";
import type { Kept } from "../plan/fitting.ts";
import type { Plan } from "../plan/plan.ts";
import type { Site } from "../plan/sites.ts";
import type { Survey } from "../survey/survey.ts";
import { valueChange } from "../survey/uses.ts";
import type { MacroCalls } from "../wording/macro-calls.ts";
import type { Mover } from "../wording/mover.ts";
import { operandOf } from "../wording/operands.ts";
import { withValues } from "../wording/values.ts";
import { Yield, type Yielded } from "./concessions.ts";
import type { DraftLine } from "./draft-line.ts";
import type { NewFiles } from "./new-files.ts";

/** Works out what stands in the place of each of the parent's lines. */
export class Rewrite {
  /** The other texts of lines without bytes. */
  readonly texts = new Map<number, string>();
  private readonly added = new Map<number, Record<Site["side"], DraftLine[]>>();

  constructor(
    private readonly survey: Survey,
    private readonly yielded: Yielded,
    private readonly plan: Plan,
    private readonly mover: Mover,
    private readonly files: NewFiles,
    private readonly calls: MacroCalls,
  ) {}

  add({ line, side }: Site, lines: readonly DraftLine[]): void {
    const sides = this.added.get(line) ?? { before: [], within: [], after: [] };
    sides[side] = sides[side].concat(lines);
    this.added.set(line, sides);
  }

  /** For each line that does not stay just as it is. */
  finish(): Map<number, DraftLine[]> {
    const { program } = this.survey;
    const gone = this.goneLines();
    const hosts = new Set(
      [...this.mover.movedLabels.keys()].map((symbol) => program.symbols[symbol].line),
    );
    const result = new Map<number, DraftLine[]>();
    for (let line = 0; line < program.lines.count; line++) {
      const kept = this.plan.kept.get(line);
      const sides = this.added.get(line);
      const own = kept ? this.keptLine(kept) : undefined;
      const text = own?.text ?? this.texts.get(line);
      const isSame =
        text === undefined || (text === lineText(program, line) && own?.bytes?.are !== "revised");
      if (isSame && !sides && !gone.has(line) && !hosts.has(line)) continue;
      const body = own ?? {
        text: text ?? lineText(program, line),
        from: { survey: this.survey, line },
      };
      const middle = gone.has(line)
        ? this.replacing(line, sides?.within ?? [])
        : this.keeping(line, body, sides?.within ?? []);
      result.set(line, [...(sides?.before ?? []), ...middle, ...(sides?.after ?? [])]);
    }
    return result;
  }

  /** The lines that moved or were left out, with the blocks that they open and the remarks among them. */
  private goneLines(): Set<number> {
    const { program } = this.survey;
    const { count, size, kind } = program.lines;
    const gone = new Set(this.mover.movedLines);
    let remarks: number[] | undefined;
    for (let line = 0; line < count; line++) {
      const isLeftOut =
        (size[line] > 0 && !this.plan.kept.has(line)) || this.yielded.of(line) === Yield.Line;
      if (isLeftOut) {
        const closer =
          kind[line] === Kind.Directive && size[line] > 0 ? closerOf(program, line) : NONE;
        const hasLabel = this.labelsLeftOn(line).length > 0;
        for (const row of hasLabel ? [] : (remarks ?? [])) gone.add(row);
        for (gone.add(line); line < closer;) gone.add(++line);
        remarks = [];
      } else if (remarks && isRemark(program, line) && program.lines.number[line] > 1)
        remarks.push(line);
      else if (!gone.has(line)) remarks = undefined;
    }
    return gone;
  }

  private labelsLeftOn(line: number): number[] {
    const { program } = this.survey;
    const isWritten = (symbol: number): boolean =>
      labelSpan(program, symbol) !== undefined ||
      (!this.mover.movedLines.has(line) &&
        lineText(program, line).includes(program.symbols[symbol].name));
    return labelsOn(program, line).filter(
      (symbol) => !this.mover.movedLabels.has(symbol) && isWritten(symbol),
    );
  }

  private keeping(line: number, body: DraftLine, within: readonly DraftLine[]): DraftLine[] {
    const { program } = this.survey;
    const own = labelsOn(program, line);
    const left = own.filter(
      (symbol) => !this.mover.movedLabels.has(symbol) && labelSpan(program, symbol),
    );
    const leaving =
      within.length > 0 ? own : own.filter((symbol) => this.mover.movedLabels.has(symbol));
    const text = withoutLabels(program, body.text, leaving);
    const rest = text.trim() === "" && leaving.length > 0 ? [] : [{ ...body, text }];
    return within.length > 0 ? [...this.labelled(line, left, within), ...rest] : rest;
  }

  private replacing(line: number, within: readonly DraftLine[]): DraftLine[] {
    const { program } = this.survey;
    const { syntax } = program;
    // Other lines may use the constants that a macro call defined.
    const equates = (
      program.lines.kind[line] === Kind.MacroCall && !this.mover.movedLines.has(line)
        ? symbolsOn(program, line)
        : []
    )
      .map((symbol) => program.symbols[symbol])
      .filter(
        ({ kind, name }) => kind !== SymbolKind.Label && lineText(program, line).includes(name),
      )
      .map(({ name, value }) => ({ text: syntax.equate(name, syntax.hex(value, 2), "number") }));
    return [...equates, ...this.labelled(line, this.labelsLeftOn(line), within)];
  }

  /** A line's labels before other statements. One that shared its line with a statement does so again. */
  private labelled(
    line: number,
    symbols: readonly number[],
    lines: readonly DraftLine[],
  ): DraftLine[] {
    const { survey } = this;
    const { program } = survey;
    const first = lines.at(0);
    const text = lineText(program, line);
    const { word } = program.syntax.splitLine(text);
    const sharesLine =
      symbols.length === 1 &&
      labelsOn(program, line).length === 1 &&
      word &&
      (labelSpan(program, symbols[0])?.end ?? Infinity) <= word.start;
    if (sharesLine && first?.bytes)
      return [
        {
          ...first,
          text: text.slice(0, word.start) + first.text.trimStart(),
          labels: { survey, symbols },
        },
        ...lines.slice(1),
      ];
    return [
      ...symbols.map((symbol) => ({
        text: labelLine(program, symbol),
        labels: { survey, symbols: [symbol] },
      })),
      ...lines,
    ];
  }

  private keptLine(kept: Kept): DraftLine {
    const { survey } = this;
    const { program, dump } = survey;
    const { line, offset, size } = kept;
    const stretch = stretchOf(program, line);
    const isSame = (): boolean => size === program.lines.size[line] && survey.isExact(line, offset);
    let revised = kept.text;
    if (stretch === Stretch.Blob && !isSame())
      revised = this.files.blob(kept, dump.image.slice(offset, offset + size));
    else if (
      kept.text === undefined &&
      this.yielded.of(line) === Yield.No &&
      changesComputedValue(survey, kept)
    )
      revised = this.calls.repacked(line, offset);
    const text =
      revised ??
      (stretch === Stretch.Fill
        ? this.fill(kept)
        : stretch === Stretch.No
          ? withValues(survey, this.yielded, line, offset)
          : lineText(program, line));
    return {
      text,
      from: { survey, line },
      bytes: { offset, size, are: revised === undefined ? "carried" : "revised" },
    };
  }

  /** A count that is an expression is taken to follow by itself, until a draft shows that it does not. */
  private fill({ line, size }: Kept): string {
    const { program } = this.survey;
    const { syntax } = program;
    const text = lineText(program, line);
    const span = syntax.splitLine(text).operands.at(0);
    if (!span) return text;
    const isCount = syntax.numberValue(slice(text, span)) === program.lines.size[line];
    if (isCount && size === program.lines.size[line]) return text;
    return isCount || this.yielded.of(line) === Yield.Numbers
      ? withSpan(text, span, numberLike(slice(text, span), size, program))
      : text;
  }
}

/** Whether a value of a call changes that its macro's body works out, so that no operand can be given it. */
function changesComputedValue({ program, addresses }: Survey, { line, offset }: Kept): boolean {
  const { lines, fields } = program;
  const start = lines.offset[line];
  return (
    lines.kind[line] === Kind.MacroCall &&
    fieldsIn(program, start, start + lines.size[line]).some(
      (field) =>
        !operandOf(program, field) &&
        valueChange(addresses, field, offset + fields.offset[field] - start) !== 0,
    )
  );
}
