import { basename, join } from "node:path";
import { build } from "../dialect/registry.ts";
import { addressOf } from "../model/lookup.ts";
import { NONE, type Program } from "../model/program.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Span } from "../source/source-file.ts";
import { importInMemory } from "./import.ts";
import { Landmarks } from "./inspect/landmarks.ts";
import { Listing, type ListingLine } from "./inspect/listing.ts";
import { openPrograms } from "./inspect/open-program.ts";
import { findTargets, outsideImage } from "./inspect/places.ts";
import { refuseDumpOptions } from "./open-pair.ts";
import { openProject } from "./open.ts";
import type { DumpOptions, TreeOptions } from "./options.ts";

export type { ListingLine };

export interface RangeOptions extends TreeOptions, DumpOptions {
  /** START..END without the end, or one place for the rest of its routine. By default, everything. */
  readonly range?: string;
}

export interface DisasmOptions extends RangeOptions {
  /** Decode data and included files as instructions too. */
  readonly all?: boolean;
}

export interface FoundString {
  readonly address: number;
  /** As in "Greeting+0x4". */
  readonly label: string | undefined;
  readonly text: string;
}

/** As for strings(1): at least four printable ASCII characters. */
const STRING = /[\t -~]{4,}/g;

/** A tree's image as statements, with its labels. They are decoded as they are asked for. */
export function disasm(tree: string, options: DisasmOptions = {}): Iterable<ListingLine> {
  const program = openProgram(tree, options);
  const listing = new Listing(program, options.all ?? false);
  const spans = spansOf(program, listing.labels, options.range);
  return {
    *[Symbol.iterator]() {
      for (const { start, end } of spans) yield* listing.lines(start, end);
    },
  };
}

/** The runs of text in a tree's image, whatever statements made them. */
export function strings(tree: string, options: RangeOptions = {}): FoundString[] {
  const program = openProgram(tree, options);
  const labels = new Landmarks(program);
  return spansOf(program, labels, options.range).flatMap(({ start, end }) => {
    const text = Buffer.from(program.image.subarray(start, end)).toString("latin1");
    return Array.from(text.matchAll(STRING), (match) => ({
      address: addressOf(program, start + match.index),
      label: labels.describe(start + match.index),
      text: match[0],
    }));
  });
}

/** A bare dump is imported in memory. */
function openProgram(operand: string, options: RangeOptions): Program {
  const project = openProject(options);
  if (!project.isDump(operand)) {
    refuseDumpOptions(options);
    return openPrograms([operand], options)[0];
  }
  const name = basename(operand);
  const request = { operand, name, root: join(project.cwd, `${name} (imported)`) };
  const { trees, sources, notes } = importInMemory(project, [request], { ...options, lead: name });
  for (const note of notes) options.onNotice?.(note);
  return build(trees[0].spec, sources);
}

function spansOf(program: Program, labels: Landmarks, range: string | undefined): Span[] {
  const regions = program.regions.map(({ offset, size }) => ({
    start: offset,
    end: offset + size,
  }));
  if (range === undefined) return regions;
  const [from, to, ...surplus] = range.split(/\.\.|-/);
  if (surplus.length > 0 || range.trim() === "") {
    throw new DiffminError({
      message: `"${range}" is not a range`,
      hint: "Write START..END, a name or an address.",
    });
  }
  const starts = from === "" ? [] : findTargets(program, from);
  if (from === range) {
    const inside = starts.filter(({ offset }) => offset !== NONE);
    if (inside.length === 0) throw outsideImage(program, starts[0].address);
    return inside.map(({ offset }) => ({ start: offset, end: labels.endOf(offset) }));
  }

  const low = starts.at(0)?.address ?? 0;
  const high = to === "" ? Infinity : findTargets(program, to)[0].address;
  if (high <= low)
    throw new DiffminError({ message: `the range "${range}" does not end after its start` });
  const banks = starts.filter(({ symbol, offset }) => symbol && offset !== NONE);
  const spans = program.regions
    .filter(({ address, offset, size }) => {
      // A name picks its own bank from those that share its address.
      const isRival = banks.length > 0 && low >= address && low < address + size;
      return !isRival || banks.some((bank) => bank.offset === offset + low - address);
    })
    .map(({ address, offset, size }) => ({
      start: offset + Math.max(0, low - address),
      end: offset + Math.min(size, high - address),
    }))
    .filter(({ start, end }) => start < end);
  if (spans.length === 0) throw outsideImage(program, low);
  return spans;
}
