import { regionAt } from "../model/lookup.ts";
import { NONE, type Program, type ProgramSymbol, SymbolKind } from "../model/program.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import type { Sources } from "../source/sources.ts";
import { romStart } from "./header.ts";
import { type ListedSymbol, parseSymbolFile } from "./symbol-file.ts";

/** Code that is copied before it runs is listed with the bank that it runs in. */
function bankOtherThan(
  listed: number,
  { offset }: ProgramSymbol,
  program: Program,
): number | undefined {
  // A label at the very end of a bank has the offset of the next one's start.
  const regions = offset === NONE ? [] : [offset, offset - 1].map((at) => regionAt(program, at));
  const fits = regions.some((each) => each?.bank === listed || each?.address !== each?.loadAddress);
  return fits ? undefined : regions.at(0)?.bank;
}

/** The first line of the symbol file that puts a label elsewhere than the image has it. */
export function staleSymbols(program: Program, sources: Sources): Diagnostic[] {
  const { spec, symbols } = program;
  if (spec.symbols === undefined) return [];
  const file = sources.text(spec.symbols);
  if (!file) return [{ message: `cannot find the symbol file ${spec.symbols}` }];
  const labels = new Map(
    symbols
      .filter(({ kind, local }) => kind !== SymbolKind.Constant && !local)
      .map((label) => [label.name, label]),
  );
  const start = romStart(program);
  const placeOf = (
    { value, offset }: ProgramSymbol,
    { within = Infinity }: ListedSymbol,
  ): number => (within !== "rom" ? value % within : offset === NONE ? NONE : offset - start);

  const rows = parseSymbolFile(file).flatMap((listed) => {
    const label = labels.get(listed.name);
    if (!label) return [];
    const { address, within } = listed;
    const stated = typeof within === "number" ? address % within : address;
    const otherBank =
      listed.bank === undefined ? undefined : bankOtherThan(listed.bank, label, program);
    return [{ listed, label, stated, actual: placeOf(label, listed), otherBank }];
  });
  if (rows.length === 0 && labels.size > 0) {
    return [{ message: `the symbol file ${spec.symbols} has none of the labels of ${spec.name}` }];
  }
  // Linkers also list the local namesakes of a label, without their scopes.
  const right = new Set(
    rows
      .filter(({ stated, actual, otherBank }) => stated === actual && otherBank === undefined)
      .map(({ label }) => label),
  );
  const stale = rows.filter(({ label }) => !right.has(label));
  if (stale.length === 0) return [];

  const [{ listed, label, actual, otherBank }] = stale;
  const location = file.locate(file.lineStarts[listed.line - 1]);
  const radix = [10, 8].find(
    (each) =>
      rows.length > 1 && rows.every((row) => row.stated.toString(16) === row.actual.toString(each)),
  );
  if (radix) {
    const message = `the symbol file has its addresses in base ${radix}`;
    return [{ message, location, hint: "Write them in hexadecimal, as nm does without -t." }];
  }
  const inRom =
    listed.within === "rom" && actual !== NONE ? `, 0x${actual.toString(16)} in the ROM` : "";
  const inBank = otherBank === undefined ? "" : ` in bank ${otherBank}`;
  const message = `the symbol file is stale: ${toDisplay(label.name)} is at 0x${label.value.toString(16)}${inRom}${inBank}`;
  return [
    {
      message,
      location,
      hint: `It is wrong about ${stale.length} of its symbols. Generate it again.`,
    },
  ];
}
