import { lineAt, lineSpans, lineText } from "../../model/lookup.ts";
import { Kind, NONE, type Program, SymbolKind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { Yield, type Yielded } from "../draft/concessions.ts";
import { labelSpan, wordOf } from "../lines.ts";
import { paddedEnd, Stretch, stretchOf } from "../plan/elastic.ts";
import type { Survey } from "../survey/survey.ts";

/** A version whose lines can be written at another place than their own: the parent, or a sibling. */
export class Lender {
  private labels: Map<number, number[]> | undefined;
  private readonly spread = new Set<number>();

  constructor(
    readonly survey: Survey,
    readonly yielded: Yielded,
    /** The program that takes the lines. */
    private readonly host: Program,
  ) {
    const { count, offset, line } = survey.program.statements;
    for (let row = 0; row < count; row++)
      if (!lineSpans(survey.program, line[row], offset[row])) this.spread.add(line[row]);
  }

  /** Its line for the dump's bytes from `offset` on, and where those end. */
  lineAt(offset: number, limit: number): { line: number; end: number } | undefined {
    const { program, addresses } = this.survey;
    const origin = addresses.map.inverse.toNew(offset);
    const line = origin === NONE ? NONE : lineAt(program, origin);
    if (line === NONE || program.lines.offset[line] !== origin || !this.canLend(line))
      return undefined;
    const end = paddedEnd(this.survey, line, offset + this.survey.statedSize(line));
    return end <= limit && this.survey.twinOf(line) === offset ? { line, end } : undefined;
  }

  /** Its labels that belong at an offset of the dump beyond doubt. */
  labelsAt(offset: number): readonly number[] {
    const { program, places } = this.survey;
    if (!this.labels) {
      const labels = (this.labels = new Map<number, number[]>());
      program.symbols.forEach(({ kind, line }, symbol) => {
        const place = kind === SymbolKind.Label && line !== NONE ? places.of(symbol) : undefined;
        if (place && !place.doubt) append(labels, place.offset, symbol);
      });
    }
    return (this.labels.get(offset) ?? []).filter(
      (symbol) =>
        !this.yielded.labels.has(symbol) &&
        (!program.symbols[symbol].local || labelSpan(program, symbol)),
    );
  }

  private canLend(line: number): boolean {
    const { program } = this.survey;
    const kind = program.lines.kind[line];
    if (this.yielded.of(line) === Yield.Line || this.spread.has(line) || kind === Kind.Directive)
      return false;
    const stretch = stretchOf(program, line);
    if (stretch === Stretch.Align) return false;
    if (program === this.host) return true;
    if (
      kind === Kind.Opaque ||
      (stretch === Stretch.Fill && lineText(program, line).includes(program.syntax.here))
    )
      return false;
    if (stretch === Stretch.Blob) return false;
    const word = kind === Kind.MacroCall ? wordOf(program, line) : undefined;
    return word === undefined || program.macros.get(word) === this.host.macros.get(word);
  }
}
