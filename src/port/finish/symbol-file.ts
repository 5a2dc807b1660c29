import { type NamedAddress, parseSymbolFile, updateSymbolFile } from "../../dump/symbol-file.ts";
import { NONE, type Program, SymbolKind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { changeByUses } from "../survey/constants.ts";
import type { Survey } from "../survey/survey.ts";

export interface CarriedSymbols {
  readonly content: Uint8Array;
  /** The names that have no place in the new version, and are left out. */
  readonly lost: readonly string[];
}

/** The parent's symbol file with the new version's addresses: those of its program where that is built, else the map's. */
export function carrySymbols(file: SourceFile, survey: Survey, built?: Program): CarriedSymbols {
  const { program, parent, dump, addresses, places } = survey;
  const byName = new Map<string, number[]>();
  program.symbols.forEach(({ name }, symbol) => append(byName, name, symbol));
  const defined = (built?.symbols ?? []).filter(({ local, line }) => !local && line !== NONE);
  const now = new Map(defined.map(({ name, value }) => [name, value]));

  const addressOf = (name: string, address: number, isOffset: boolean): number | undefined => {
    const symbol = byName
      .get(name)
      ?.find((each) => isOffset || program.symbols[each].value === address);
    if (symbol !== undefined) {
      const { local, line, kind, offset, value } = program.symbols[symbol];
      if (built && !local && line !== NONE) return now.get(name);
      const place = places.of(symbol);
      if (place) return dump.addressOf(place.offset);
      if (kind === SymbolKind.Label && offset !== NONE) return undefined;
      const change = changeByUses(survey, symbol);
      if (change !== undefined) return value + change;
    }
    if (isOffset) return undefined;
    const moved = addresses.translate(address, NONE);
    return moved !== NONE ? moved : parent.memory.isInImage(address) ? undefined : address;
  };

  const listed = parseSymbolFile(file).map((each) => ({
    ...each,
    moved: addressOf(each.name, each.address, each.within !== undefined),
  }));
  const removed = new Set(
    listed.filter(({ address, moved }) => address !== moved).map(({ name }) => name),
  );
  const added: NamedAddress[] = [
    ...listed.flatMap(({ name, moved }) =>
      removed.has(name) && moved !== undefined ? { name, address: moved } : [],
    ),
    ...defined.flatMap(({ name, value, offset }) =>
      offset !== NONE && !byName.has(name) ? { name, address: value } : [],
    ),
  ];
  return {
    content: updateSymbolFile(file, {
      renamed: new Map(),
      removed,
      added,
      program: built,
    }).encode(),
    lost: listed.filter(({ moved }) => moved === undefined).map(({ name }) => name),
  };
}
