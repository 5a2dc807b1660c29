import { compare, type Comparison } from "../compare/compare.ts";
import { addressOf, regionAt, statementAt } from "../model/lookup.ts";
import { Kind, NONE, SymbolKind, type Program, type ProgramSymbol } from "../model/program.ts";
import { hasName, Landmarks, withOffset } from "./inspect/landmarks.ts";
import { openPrograms } from "./inspect/open-program.ts";
import { findTargets, outsideImage, targetsAt, type Target } from "./inspect/places.ts";
import { sourceLine, type SourceLine } from "./inspect/source-line.ts";
import type { TreeOptions } from "./options.ts";

export interface WhereOptions extends TreeOptions {
  /** Another tree, in which to find the same place. */
  readonly in?: string;
}

export interface Place {
  readonly tree: string;
  readonly address: number;
  /** Where the linker numbers banks. */
  readonly bank?: number;
  /** As in "Voice_Load+0x12". */
  readonly label: string | undefined;
  /** For an address in the image, the line that made its byte; otherwise where the name is defined. */
  readonly source: SourceLine | undefined;
  /** Where that line is an included binary file: the byte's place in it. */
  readonly blob?: { readonly file: string; readonly offset: number };
}

export interface Whereabouts extends Place {
  /** With `in`: the same place there, or null where that tree has none. */
  readonly counterpart?: (Place & { readonly changed: boolean }) | null;
}

/** Finds ADDRESS, NAME or NAME+OFFSET in the sources. Banks and local names give several answers. */
export function where(tree: string, place: string, options: WhereOptions = {}): Whereabouts[] {
  const [program, other] = openPrograms(
    options.in === undefined ? [tree] : [tree, options.in],
    options,
  );
  const describe = describer(program);
  const targets = findTargets(program, place).map((target) => named(program, target));
  if (options.in === undefined) {
    const places = targets.map(describe);
    const lost = places.find(
      ({ label }, index) => label === undefined && targets[index].offset === NONE,
    );
    if (lost) throw outsideImage(program, lost.address);
    return places;
  }

  const comparison = compare(program, other);
  const describeOther = describer(other);
  return targets.map((target) => {
    const twin = counterpartOf(target, other, comparison);
    return {
      ...describe(target),
      counterpart: twin ? { ...describeOther(twin), changed: twin.changed } : null,
    };
  });
}

function counterpartOf(
  { address, offset, symbol }: Target,
  other: Program,
  { map, old }: Comparison,
): (Target & { changed: boolean }) | undefined {
  const namesake =
    symbol &&
    other.symbols.find(({ name, local, fullName }) =>
      fullName ? fullName === symbol.fullName : name === symbol.name && !local,
    );
  if (offset === NONE) {
    if (namesake)
      return { address: namesake.value, offset: namesake.offset, symbol: namesake, changed: false };
    const moved = old.addresses.ram.toNew(address);
    return moved === NONE
      ? undefined
      : { ...named(other, targetsAt(other, moved)[0]), changed: false };
  }
  const inOther = (at: number): Target => ({ address: addressOf(other, at), offset: at });
  // A label before inserted code stands for the routine, wherever its first byte went.
  if (namesake && map.corresponds(offset, namesake.offset)) {
    return { ...inOther(namesake.offset), symbol: namesake, changed: false };
  }
  const twin = map.toNew(offset);
  if (twin !== NONE) return { ...inOther(twin), changed: false };
  const gap = map.gaps.find(({ oldStart, oldEnd }) => offset >= oldStart && offset < oldEnd);
  return gap && { ...inOther(gap.newStart), changed: true };
}

/** Outside the image, an address is known only by a name that has it as its value. */
function named(program: Program, target: Target): Target {
  if (target.symbol || target.offset !== NONE) return target;
  const symbols = program.symbols.filter(
    (each) => each.value === target.address && hasName(each) && isIn(target.bank, each),
  );
  const symbol = symbols.find(({ kind }) => kind === SymbolKind.Label) ?? symbols.at(0);
  return { ...target, symbol };
}

const isIn = (bank: number | undefined, symbol: ProgramSymbol): boolean =>
  bank === undefined || symbol.bank === bank;

/** The variable that an address lies in, as far as a later one shows where it ends. */
function variableBefore(
  { symbols }: Program,
  address: number,
  bank?: number,
): ProgramSymbol | undefined {
  const variables = symbols
    .filter((each) => each.kind === SymbolKind.Label && each.offset === NONE && hasName(each))
    .filter((each) => isIn(bank, each))
    .sort((a, b) => a.value - b.value);
  const next = variables.findIndex(({ value }) => value > address);
  return next > 0 ? variables[next - 1] : undefined;
}

function describer(program: Program): (target: Target) => Place {
  const landmarks = new Landmarks(program);
  const { statements, lines, blobs } = program;
  return ({ address, offset, symbol, bank: asked }) => {
    const known = symbol ?? (offset === NONE ? variableBefore(program, address, asked) : undefined);
    const bank = known || offset === NONE ? known?.bank : regionAt(program, offset)?.bank;
    const place = { tree: program.spec.name, address, ...(bank !== undefined && { bank }) };
    const statement = statementAt(program, offset);
    const line = statement === NONE ? NONE : statements.line[statement];
    if (known) {
      const source = sourceLine(program, known.line === NONE ? line : known.line);
      return {
        ...place,
        label: withOffset(known.fullName ?? known.name, address - known.value),
        source,
      };
    }
    const blob = lines.kind[line] === Kind.Blob ? blobs.get(line) : undefined;
    return {
      ...place,
      label: landmarks.describe(offset),
      source: sourceLine(program, line),
      ...(blob && { blob: { file: blob.path, offset: blob.skip + offset - lines.offset[line] } }),
    };
  };
}
