import { lineText } from "../../model/lookup.ts";
import { Kind, NONE, type Program, SymbolKind } from "../../model/program.ts";
import { numberLike, slice, symbolsOn, withoutLabels, withSpan } from "../lines.ts";
import { changeByUses } from "./constants.ts";
import type { Survey } from "./survey.ts";

/** A label outside the image, and its address in the dump's version where its uses tell. */
export interface Variable {
  readonly symbol: number;
  readonly address: number | undefined;
}

/** How far back from a variable the room before it is looked for, in lines. */
const REACH = 40;

/** In the order of the source. */
export function variablesOf(survey: Survey): Variable[] {
  const { symbols } = survey.program;
  return symbols
    .flatMap(({ kind, offset, line, value }, symbol) => {
      if (kind !== SymbolKind.Label || offset !== NONE || line === NONE) return [];
      const change = changeByUses(survey, symbol);
      return { symbol, address: change === undefined ? undefined : value + change };
    })
    .sort((a, b) => symbols[a.symbol].line - symbols[b.symbol].line);
}

/**
 * By how much the room before variables must change, given the addresses that a draft gave them. One
 * variable that stands out from neighbours which agree has not moved: its uses mean another.
 */
export function missingRoom(
  { symbols }: Program,
  variables: readonly Variable[],
  addressOf: (symbol: number) => number | undefined,
): Map<number, number> {
  const errors = variables.flatMap(({ symbol, address }) => {
    const error = (address ?? NaN) - (addressOf(symbol) ?? NaN);
    return Number.isNaN(error) ? [] : { symbol, error };
  });
  const follows = (at: number): boolean => {
    const [previous, next] = [errors[at - 1], errors[at]].map(
      (each) => symbols[each?.symbol] as Program["symbols"][number] | undefined,
    );
    return previous !== undefined && next !== undefined && next.value >= previous.value;
  };
  const room = new Map<number, number>();
  let made = 0;
  errors.forEach(({ symbol, error }, at) => {
    if (!follows(at)) made = 0;
    if (error === made || (follows(at + 1) && errors[at + 1].error === made)) return;
    room.set(symbol, error - made);
    made = error;
  });
  return room;
}

/** The lines to put before a variable's, and those to replace, so that there is `change` more room before it. */
export function makeRoom(
  program: Program,
  symbol: number,
  change: number,
): { added: string[]; replaced: Map<number, string> } {
  const { lines, syntax } = program;
  const { line } = program.symbols[symbol];
  const replaced = new Map<number, string>();
  const reservations = Array.from({ length: REACH }, (_, back) => line - 1 - back)
    .concat(change > 0 ? [line, line + 1] : [])
    .flatMap((row) => {
      if (lines.kind[row] !== Kind.Fill || lines.offset[row] !== NONE) return [];
      const text = lineText(program, row);
      const [span] = syntax.splitLine(text).operands;
      return span ? { row, text, span, count: syntax.numberValue(slice(text, span)) } : [];
    });
  if (change > 0) {
    const added = reservations.slice(0, 1).map(({ row, text, span }) => {
      return (
        withoutLabels(program, text.slice(0, span.start), symbolsOn(program, row)) + String(change)
      );
    });
    return { added, replaced };
  }
  for (const { row, text, span, count } of reservations) {
    if (change === 0 || count === undefined) break;
    const left = Math.max(0, count + change);
    replaced.set(row, withSpan(text, span, numberLike(slice(text, span), left, program)));
    change += count - left;
  }
  return { added: [], replaced };
}
