import { NONE, type Program } from "../model/program.ts";
import { append } from "../source/collections.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { SourceFile } from "../source/source-file.ts";
import { romStart } from "./header.ts";
import {
  type ListedSymbol,
  type SymbolFormat,
  type SymbolUpdate,
  unreadableLine,
  withLines,
} from "./symbol-format.ts";

/** An emulator's own notes: for each place at most one row, with a name, a comment or both. */
interface Notation {
  readonly example: string;
  /** Has the groups `head`, which is all before the name, `address`, `name`, `comment` and maybe `memory`. */
  readonly row: RegExp;
  /** Undefined for a memory that no label of a program can lie in. */
  placeIn(memory: string): Pick<ListedSymbol, "within"> | undefined;
  /** The row for a label in ROM, or undefined if it belongs in another file. */
  newRow(label: RomLabel, file: SourceFile, rows: readonly Row[]): string | undefined;
}

interface RomLabel {
  readonly name: string;
  readonly address: number;
  readonly offset: number;
}

interface Row {
  readonly line: number;
  readonly head: string;
  readonly memory: string;
  readonly address: number;
  readonly name: string;
  readonly hasComment: boolean;
}

const digits = (value: number): string => value.toString(16).toUpperCase().padStart(4, "0");

const FCEUX_BANK = 0x4000;

const fceux: Notation = {
  example: "$C000#Reset#A comment",
  row: /^(?<head>\s*\$(?<address>[\da-f]{1,8})(?:\/[\da-f]+)?#)(?<name>[^#]*)(?:#(?<comment>.*))?$/is,
  placeIn: () => ({}),
  newRow({ name, address, offset }, { path }) {
    const bank = parseInt(/\.([\da-f]+)\.nl$/i.exec(path)?.[1] ?? "", 16);
    return bank === Math.floor(offset / FCEUX_BANK) ? `$${digits(address)}#${name}#` : undefined;
  },
};

/** By the names of Mesen, Mesen-S and Mesen 2. */
const MESEN_MEMORIES: readonly [RegExp, Pick<ListedSymbol, "within">][] = [
  [/^(P|PRG|\w+PrgRom)$/, { within: "rom" }],
  [/^(R|NesInternalRam)$/, { within: 0x800 }],
  [/^(W|S|SAVE|(Nes|Pce)(Work|Save)Ram|SnesSaveRam)$/, { within: 0x2000 }],
  [/^(WORK|SnesWorkRam|REG|SnesRegister)$/, { within: 0x10000 }],
  [/^(G|(Nes|Snes|Pce)Memory)$/, {}],
];

const mesen: Notation = {
  example: "NesPrgRom:0000:Reset:A comment",
  row: /^(?<head>\s*(?<memory>[A-Z]\w*):(?<address>[\dA-Fa-f]{1,8})(?:-[\dA-Fa-f]+)?:)(?<name>[^:\s]*)\s*(?::(?<comment>.*))?$/s,
  placeIn: (memory) => MESEN_MEMORIES.find(([names]) => names.test(memory))?.[1],
  newRow({ name, offset }, _, rows) {
    const memory = rows.find((row) => mesen.placeIn(row.memory)?.within === "rom")?.memory;
    return memory && `${memory}:${digits(offset)}:${name}`;
  },
};

const NO_ROW = /^\s*(?:$|[#;]|\/\/)/;
/** Starts a line that goes on with the comment of the row before. */
const CONTINUATION = "\\";

function rowOf({ row }: Notation, text: string, line: number): Row | undefined {
  const groups: Partial<Record<string, string>> | undefined = row.exec(text)?.groups;
  if (!groups) return undefined;
  const { head = "", memory = "", address = "", name = "", comment = "" } = groups;
  return { line, head, memory, address: parseInt(address, 16), name, hasComment: comment !== "" };
}

function rowsOf(notation: Notation, file: SourceFile): Row[] {
  const rows: Row[] = [];
  for (let line = 1, isInRow = false; line <= file.lineStarts.length; line++) {
    const text = file.line(line);
    if (isInRow && text.startsWith(CONTINUATION)) continue;
    const row = rowOf(notation, text, line);
    isInRow = row !== undefined;
    if (row) rows.push(row);
    else if (!NO_ROW.test(text))
      throw unreadableLine(file, line, `Write it as "${notation.example}".`);
  }
  return rows;
}

function romLabels(program: Program, { added }: SymbolUpdate): RomLabel[] {
  const start = romStart(program);
  const offsets = new Map(
    program.symbols.filter(({ local }) => !local).map(({ name, offset }) => [name, offset]),
  );
  return added
    .map((label) => ({ ...label, offset: (offsets.get(label.name) ?? NONE) - start }))
    .filter(({ offset }) => offset >= 0)
    .sort((a, b) => a.offset - b.offset);
}

/** Rows stay where they are, and a row that loses its name keeps its comment. */
function update(notation: Notation, file: SourceFile, changes: SymbolUpdate): SourceFile {
  const rows = rowsOf(notation, file);
  const names = new Map(
    rows.map((row) => [
      row,
      changes.removed.has(row.name) ? "" : (changes.renamed.get(row.name) ?? row.name),
    ]),
  );
  const keyOf = ({ memory, address }: Row): string => `${memory} ${address}`;
  const byPlace = new Map(rows.map((row) => [keyOf(row), row]));
  const inRom = rows.filter(
    ({ memory }) => memory === "" || notation.placeIn(memory)?.within === "rom",
  );
  const addresses = inRom.map(({ address }) => address);
  const lineCount = file.lineStarts.length;
  /** By the line that they go before. */
  const inserted = new Map<number, string[]>();
  for (const label of changes.program ? romLabels(changes.program, changes) : []) {
    const text = notation.newRow(label, file, inRom);
    const row = text === undefined ? undefined : rowOf(notation, text, NONE);
    if (!row) continue;
    const present = byPlace.get(keyOf(row));
    if (!present) {
      const next = inRom.at(lastAtOrBefore(addresses, addresses.length, row.address) + 1);
      append(inserted, next?.line ?? lineCount + 1, text + file.lineEnd);
      byPlace.set(keyOf(row), row);
    } else if (names.get(present) === "") names.set(present, label.name);
  }

  return withLines(file, (lines) => {
    for (const [{ line, head, name, hasComment }, newName] of names) {
      const keepsRow =
        newName !== "" || name === "" || hasComment || lines.at(line)?.startsWith(CONTINUATION);
      lines[line - 1] = keepsRow
        ? head + newName + lines[line - 1].slice(head.length + name.length)
        : "";
    }
    const all = lines.flatMap((text, index) => [...(inserted.get(index + 1) ?? []), text]);
    return [...all, ...(inserted.get(lineCount + 1) ?? [])];
  });
}

function formatOf(notation: Notation): SymbolFormat {
  return {
    recognises(file) {
      const index = file.lineStarts.findIndex((_, at) => !NO_ROW.test(file.line(at + 1)));
      return index >= 0 && notation.row.test(file.line(index + 1));
    },
    read: (file) =>
      rowsOf(notation, file).flatMap(({ name, address, line, memory }) => {
        const place = notation.placeIn(memory);
        return name.trim() !== "" && place ? [{ name: name.trim(), address, line, ...place }] : [];
      }),
    update: (file, changes) => update(notation, file, changes),
  };
}

export const fceuxLabels = formatOf(fceux);
export const mesenLabels = formatOf(mesen);
