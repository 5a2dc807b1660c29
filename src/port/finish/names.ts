import { build } from "../../dialect/registry.ts";
import { lineText } from "../../model/lookup.ts";
import type { Program } from "../../model/program.ts";
import { toDisplay } from "../../source/display.ts";
import type { Sources } from "../../source/sources.ts";
import type { PortedDraft } from "../draft/drafter.ts";
import type { Settled } from "../draft/settle.ts";
import { Doubt } from "../survey/place.ts";
import type { Survey } from "../survey/survey.ts";
import { fatesOf } from "./doubts.ts";
import { nameNumbers, newNumbers } from "./naming.ts";
import { dropLabels } from "./orphans.ts";
import type { PortSummary } from "./summary.ts";

export interface Named extends Pick<PortSummary, "doubtfulNames" | "droppedNames"> {
  readonly program: Program;
  readonly sources: Sources;
}

/** Drops the labels whose place is gone, and writes new numbers as names. `family` begins with the parent. */
export function settleNames(
  survey: Survey,
  settled: Settled<PortedDraft>,
  family: readonly Program[],
): Named {
  const { draft, lines, symbols } = settled;
  // The proof compares every output, and the draft's program may have been cut to the first.
  const whole = family[0].outputs.length > 1 ? build(draft.spec, draft.sources) : settled.program;
  const builtOf = (symbol: number): number => symbols.get(symbol) ?? NaN;
  const { doubts, orphans } = fatesOf(survey, settled);
  const cleared = dropLabels(whole, draft.sources, orphans.map(builtOf));
  const named = nameNumbers(
    cleared.trees[0].program ?? whole,
    cleared.sources,
    newNumbers(settled.program, lines),
    family,
  );

  const isDropped = (symbol: number): boolean => cleared.dropped.has(builtOf(symbol));
  // An unnamed label, or one that a macro makes for itself, is nothing to look up.
  const hasName = (symbol: number): boolean => {
    const { name, line, local } = survey.program.symbols[symbol];
    return /\w/.test(name) && (!local || lineText(survey.program, line).includes(name));
  };
  const nameOf = (symbol: number): string => toDisplay(survey.program.symbols[symbol].name);
  for (const symbol of orphans) if (!isDropped(symbol)) doubts.set(symbol, Doubt.gone);
  const doubtful = [...doubts]
    .filter(([symbol]) => hasName(symbol))
    .map(([symbol, reason]) => ({
      name: nameOf(symbol),
      address: whole.symbols[builtOf(symbol)].value,
      reason,
    }));
  // Each module that reads a header has its own copy of the names.
  const distinct = new Map(doubtful.map((each) => [`${each.name} ${each.address}`, each]));
  return {
    program: named.trees[0].program ?? whole,
    sources: named.sources,
    doubtfulNames: [...distinct.values()].sort((a, b) => a.address - b.address),
    droppedNames: orphans.filter(isDropped).filter(hasName).map(nameOf),
  };
}
