import { lineText } from "../../../model/lookup.ts";
import { NONE, type Program, type ProgramSymbol, SymbolKind } from "../../../model/program.ts";

function isAddress(program: Program, { kind, name, value, line }: ProgramSymbol): boolean {
  if (name === ":" || value < 0) return false;
  if (kind !== SymbolKind.Constant) return true;
  const text = line === NONE ? "" : lineText(program, line);
  return program.syntax.tokenize(text).some(({ start, end }) => text.slice(start, end) === ":=");
}

/** The labels, what is derived from them and what `:=` defines, as commands for the monitor of VICE. */
export function viceLabels(program: Program): string {
  const lines = program.symbols
    .filter((symbol) => isAddress(program, symbol))
    .sort((a, b) => a.value - b.value)
    .map(({ name, value }) => `al ${value.toString(16).toUpperCase().padStart(6, "0")} .${name}\n`);
  return [...new Set(lines)].join("");
}
