import { fileOf, regionAt, statementAt } from "../model/lookup.ts";
import { Kind, NONE, SymbolKind, type Program, type ProgramSymbol } from "../model/program.ts";
import { toDisplay } from "../source/display.ts";
import { hasName, isLocal, Landmarks } from "./inspect/landmarks.ts";
import { openPrograms } from "./inspect/open-program.ts";
import type { TreeOptions } from "./options.ts";

export interface SymbolEntry {
  readonly name: string;
  readonly value: number;
  /** Of a label, where the linker numbers banks. */
  readonly bank?: number;
  /** "variable" is a label outside the image, and "constant" any other equate. */
  readonly type: "code" | "data" | "variable" | "constant";
  readonly local: boolean;
  /** In the image: the bytes up to the next label that is not local. */
  readonly size: number | undefined;
}

export interface SizeEntry {
  /** A region's name, or a file's absolute path. */
  readonly name: string;
  readonly code: number;
  readonly data: number;
  /** Included binary files. */
  readonly blobs: number;
  /** Fill and alignment, also the linker's. */
  readonly fill: number;
  /** Statements whose bytes were taken from the dump. */
  readonly dump: number;
  readonly total: number;
}

export interface Sizes {
  readonly regions: readonly (SizeEntry & { readonly address: number })[];
  /** In the order of their first bytes. */
  readonly files: readonly SizeEntry[];
  readonly image: SizeEntry;
}

/** A tree's symbols, sorted by name as nm sorts them. */
export function symbols(tree: string, options: TreeOptions = {}): SymbolEntry[] {
  const [program] = openPrograms([tree], options);
  const labels = new Landmarks(program);
  return program.symbols
    .filter(hasName)
    .map((symbol) => ({ ...symbol, name: symbol.fullName ?? symbol.name }))
    .sort((a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : a.value - b.value))
    .map((symbol) => ({
      name: toDisplay(symbol.name),
      value: symbol.value,
      ...(symbol.bank !== undefined && { bank: symbol.bank }),
      type: typeOf(program, symbol),
      local: isLocal(symbol),
      size: symbol.offset === NONE ? undefined : labels.endOf(symbol.offset) - symbol.offset,
    }));
}

function typeOf(program: Program, { kind, offset }: ProgramSymbol): SymbolEntry["type"] {
  if (kind === SymbolKind.Constant) return "constant";
  if (offset === NONE) return "variable";
  return program.statements.kind[statementAt(program, offset)] === Kind.Instruction
    ? "code"
    : "data";
}

type Tally = { -readonly [Key in keyof SizeEntry]: SizeEntry[Key] };

const columns: Readonly<Partial<Record<number, "code" | "blobs" | "fill" | "dump">>> = {
  [Kind.Instruction]: "code",
  [Kind.Blob]: "blobs",
  [Kind.Fill]: "fill",
  [Kind.Align]: "fill",
  [Kind.Opaque]: "dump",
};

function tally(name: string): Tally {
  return { name, code: 0, data: 0, blobs: 0, fill: 0, dump: 0, total: 0 };
}

/** What no statement made, the linker filled. */
function filledTo(entry: Tally, total: number): SizeEntry {
  return { ...entry, fill: entry.fill + total - entry.total, total };
}

/** What a tree's image is made of, for each region and each source file. */
export function sizes(tree: string, options: TreeOptions = {}): Sizes {
  const [program] = openPrograms([tree], options);
  const { statements } = program;
  const image = tally(program.spec.name);
  const regions = new Map(program.regions.map((region) => [region, tally(toDisplay(region.name))]));
  const files = new Map<string, Tally>();
  for (let row = 0; row < statements.count; row++) {
    const line = statements.line[row];
    const path = line === NONE ? undefined : fileOf(program, line).path;
    if (path && !files.has(path)) files.set(path, tally(path));
    const region = regionAt(program, statements.offset[row]);
    for (const entry of [image, region && regions.get(region), path && files.get(path)]) {
      if (!entry) continue;
      entry[columns[statements.kind[row]] ?? "data"] += statements.size[row];
      entry.total += statements.size[row];
    }
  }
  return {
    regions: [...regions].map(([{ address, size }, entry]) => ({
      ...filledTo(entry, size),
      address,
    })),
    files: [...files.values()],
    image: filledTo(image, program.image.length),
  };
}
