import { type Program, SymbolKind } from "../program.ts";

/** The labels and the addresses derived from them, as commands for the monitor of VICE. */
export function viceLabels({ symbols }: Program): string {
  const lines = symbols
    .filter(({ kind, name, value }) => kind !== SymbolKind.Constant && name !== ":" && value >= 0)
    .sort((a, b) => a.value - b.value)
    .map(({ name, value }) => `al ${value.toString(16).toUpperCase().padStart(6, "0")} .${name}\n`);
  return [...new Set(lines)].join("");
}
