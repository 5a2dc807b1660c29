import { NONE, type Program, SymbolKind } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";

/** Fewer constants rise one after another by chance. */
const SHORTEST = 3;

const enumerations = new WeakMap<Program, Map<number, readonly number[]>>();

/** The constant with another value among those that are listed with this one, in rising order; or NONE. */
export function enumeratorBeside(program: Program, symbol: number, value: number): number {
  const members = cached(enumerations, program, () => findEnumerations(program)).get(symbol) ?? [];
  return members.find((each) => program.symbols[each].value === value) ?? NONE;
}

function findEnumerations({ symbols, lines }: Program): Map<number, readonly number[]> {
  const constants = symbols
    .flatMap(({ kind, line, local, scope }, symbol) =>
      kind === SymbolKind.Constant && line !== NONE && (!local || scope) ? symbol : [],
    )
    .sort((a, b) => symbols[a].line - symbols[b].line);
  const runs: number[][] = [];
  constants.forEach((symbol, at) => {
    const [previous, own] = [symbols.at(constants[at - 1] ?? Infinity), symbols[symbol]];
    const step = own.value - (previous?.value ?? Infinity);
    // A list may skip values, with a line for each, or count in bits.
    const continues =
      previous &&
      lines.file[previous.line] === lines.file[own.line] &&
      step > 0 &&
      (step <= own.line - previous.line || step === previous.value);
    if (continues) runs[runs.length - 1].push(symbol);
    else runs.push([symbol]);
  });
  return new Map(
    runs
      .filter(({ length }) => length >= SHORTEST)
      .flatMap((run) => run.map((symbol) => [symbol, run] as const)),
  );
}
