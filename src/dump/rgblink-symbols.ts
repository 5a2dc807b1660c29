import { regionAt } from "../model/lookup.ts";
import { NONE, type Program } from "../model/program.ts";
import { append } from "../source/collections.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { SourceFile } from "../source/source-file.ts";
import {
  type ListedSymbol,
  type NamedAddress,
  type SymbolFormat,
  type SymbolUpdate,
  unreadableLine,
  withLines,
} from "./symbol-format.ts";

const LABEL = /^([\da-f]{1,4}):([\da-f]{4})[ \t]+([^\s;]+)\s*(?:;.*)?$/is;
/** Comments, exported constants, and the places of a boot ROM. */
const NO_LABEL = /^\s*(?:$|;)|^(?:[\da-f]{1,8}|BOOT:[\da-f]{4})[ \t]+[^\s;]+\s*(?:;.*)?$/is;
const ROM_END = 0x8000;

type Banked = NamedAddress & { readonly bank: number };

function read(file: SourceFile): (ListedSymbol & Banked)[] {
  return Array.from(file.lineStarts.keys()).flatMap((index) => {
    const line = index + 1;
    const match = LABEL.exec(file.line(line));
    if (match)
      return {
        name: match[3],
        address: parseInt(match[2], 16),
        bank: parseInt(match[1], 16),
        line,
      };
    if (NO_LABEL.test(file.line(line))) return [];
    throw unreadableLine(file, line, 'Write it as "01:4000 Label", or start it with ";".');
  });
}

const rank = ({ bank, address }: Banked): number => bank * ROM_END + address;

function romLabels(program: Program, added: readonly NamedAddress[]): Banked[] {
  const offsets = new Map(program.symbols.map(({ name, offset }) => [name, offset]));
  return added
    .flatMap((label) => {
      const offset = offsets.get(label.name) ?? NONE;
      const bank = offset === NONE ? undefined : regionAt(program, offset)?.bank;
      return bank === undefined || label.address >= ROM_END ? [] : { ...label, bank };
    })
    .sort((a, b) => rank(a) - rank(b));
}

/** Rows stay where they are. A new label goes among those of ROM, which come first and in order. */
function update(file: SourceFile, { renamed, removed, added, program }: SymbolUpdate): SourceFile {
  const rows = read(file);
  const newName = (name: string): string =>
    renamed.get(name) ?? name.replace(/^[^.]+(?=\.)/, (parent) => renamed.get(parent) ?? parent);
  const kept = new Set(rows.flatMap(({ name }) => (removed.has(name) ? [] : newName(name))));
  const inRom = rows.filter(({ address }) => address < ROM_END);
  const ranks = inRom.map(rank);
  const digits = (value: number, count: number): string => value.toString(16).padStart(count, "0");
  /** By the number of lines before them. */
  const inserted = new Map<number, string[]>();
  for (const label of program ? romLabels(program, added) : []) {
    if (kept.has(label.name)) continue;
    const index = lastAtOrBefore(ranks, ranks.length, rank(label));
    const text = `${digits(label.bank, 2)}:${digits(label.address, 4)} ${label.name}`;
    append(inserted, index < 0 ? rows[0].line - 1 : inRom[index].line, text + file.lineEnd);
  }
  return withLines(file, (lines) => {
    for (const { name, line } of rows) {
      const text = lines[line - 1].replace(/(?<=\s)[^\s;]+/, () => newName(name));
      lines[line - 1] = removed.has(name) ? "" : text;
    }
    return ["", ...lines].flatMap((text, count) => [text, ...(inserted.get(count) ?? [])]);
  });
}

/** What `rgblink -n` writes and Game Boy emulators read: a bank, an address and a name on each line. */
export const rgblinkSymbols: SymbolFormat = {
  recognises(file) {
    const index = file.lineStarts.findIndex((_, at) => !NO_LABEL.test(file.line(at + 1)));
    return index >= 0 && LABEL.test(file.line(index + 1));
  },
  read,
  update,
};
