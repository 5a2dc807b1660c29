import { isCode } from "../../compare/framing.ts";
import { NONE, type Program, SymbolKind } from "../../model/program.ts";
import { type DraftLine, formerField } from "../draft/draft-line.ts";
import type { PortedDraft } from "../draft/drafter.ts";
import type { Settled } from "../draft/settle.ts";
import { changeByUses } from "../survey/constants.ts";
import { Doubt } from "../survey/place.ts";
import type { Survey } from "../survey/survey.ts";
import { variablesOf } from "../survey/variables.ts";

/** What a draft has made of the parent's names, by the parent's symbols. */
export interface Fates {
  /** Why a name's address may be wrong. */
  readonly doubts: Map<number, string>;
  /** The labels whose place is gone. */
  readonly orphans: number[];
}

export function fatesOf(
  survey: Survey,
  { draft, program, lines, symbols }: Settled<PortedDraft>,
): Fates {
  const doubts = new Map<number, string>();
  const orphans: number[] = [];
  const own = survey.program.symbols;
  const changeOf = (symbol: number): number =>
    (program.symbols[symbols.get(symbol) ?? NONE]?.value ?? NaN) - own[symbol].value;

  const forsaken = forsakenNames(survey, program, lines);

  for (const [symbol, built] of symbols) {
    const { kind, offset, line } = own[symbol];
    if (kind !== SymbolKind.Label || offset === NONE) {
      const wanted = kind === SymbolKind.Constant ? undefined : changeByUses(survey, symbol);
      if (wanted !== undefined && wanted !== changeOf(symbol)) doubts.set(symbol, Doubt.disputed);
      else if (
        kind === SymbolKind.Alias &&
        offset !== NONE &&
        wanted === undefined &&
        survey.addresses.map.toNew(offset) !== program.symbols[built].offset
      )
        doubts.set(symbol, Doubt.unconfirmed);
      continue;
    }
    const place = survey.places.of(symbol);
    if (place?.offset === program.symbols[built].offset) {
      const doubt =
        place.doubt ?? (place.votes === 0 && forsaken.has(symbol) ? Doubt.disputed : undefined);
      if (doubt) doubts.set(symbol, doubt);
      continue;
    }
    // A label without a place of its own goes with the line after it, where that was kept.
    let [next, nextBuilt] = [line, program.symbols[built].line];
    while (survey.program.lines.size[next] === 0) next++;
    while (program.lines.size[nextBuilt] === 0) nextBuilt++;
    const from = lines[nextBuilt]?.from;
    const hasItsLine = from?.survey === survey && from.line === next;
    const isTable =
      !isCode(survey.parent.units[offset]) && lines[nextBuilt]?.bytes?.are === "unclassified";
    if (place || hasItsLine || isTable || draft.labelOffsets.has(symbol))
      doubts.set(symbol, place ? Doubt.disputed : Doubt.unconfirmed);
    else orphans.push(symbol);
  }

  // A variable that nothing uses is sure only between neighbours that moved as it did.
  let unused: number[] = [];
  let change: number | undefined;
  const judge = (next: number | undefined): void => {
    for (const symbol of unused)
      if ([change, next].some((each) => each !== undefined && each !== changeOf(symbol)))
        doubts.set(symbol, Doubt.atEdge);
    [unused, change] = [[], next];
  };
  for (const { symbol, address } of variablesOf(survey).filter((each) =>
    symbols.has(each.symbol),
  )) {
    if (address === undefined) unused.push(symbol);
    else judge(address - own[symbol].value);
  }
  judge(undefined);
  return { doubts, orphans };
}

/** The names that some line of the parent used, and that the same line uses no more. */
function forsakenNames(
  survey: Survey,
  program: Program,
  lines: readonly (DraftLine | undefined)[],
): Set<number> {
  const names = new Set<number>();
  for (let field = 0; field < program.fields.count; field++) {
    const line = lines[program.fields.line[field]];
    const former =
      line?.from?.survey === survey && program.fields.symbol[field] === NONE
        ? formerField(line, program.fields.offset[field])
        : NONE;
    if (former !== NONE) names.add(survey.program.fields.symbol[former]);
  }
  return names;
}
