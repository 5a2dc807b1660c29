import { addressOf, lineText, regionAt } from "../../model/lookup.ts";
import { MemoryMap } from "../../model/memory-map.ts";
import { Kind, NONE, type Program, type Region } from "../../model/program.ts";
import type { Sources } from "../../source/sources.ts";
import { scriptNumbers } from "../draft/link-script.ts";
import { tokensOf } from "../lines.ts";

/** A place in the image that the linker decides, and not the lines before it. */
export interface Bound {
  readonly offset: number;
  readonly address: number;
  /** The region that it lies in or begins. The last bound, at the image's end, has none. */
  readonly region: Region | undefined;
  /** The byte with which the linker fills up to it, or NONE where it fills nothing. */
  readonly padding: number;
  /** Whether the link script or a directive gives its address. */
  readonly isStated: boolean;
  /** The directive that does, or NONE. */
  readonly origin: number;
}

/** A bound of the parent, and where the dump has it. */
export interface MovedBound {
  readonly from: Bound;
  readonly offset: number;
  readonly address: number;
}

export const beginsRegion = ({ region, offset }: Bound): boolean => region?.offset === offset;

/** In image order, from offset 0 to the image's end. */
export function boundsOf(program: Program, sources: Sources): Bound[] {
  const { statements, image, regions, spec } = program;
  const script = spec.linkerScript === undefined ? undefined : sources.text(spec.linkerScript);
  const scripted = new Set(scriptNumbers(script?.text ?? "").map(({ value }) => value));
  const bounds = new Map<number, Bound>();
  const isMade = new Uint8Array(image.length);
  for (let row = 0; row < statements.count; row++)
    isMade.fill(1, statements.offset[row], statements.offset[row] + statements.size[row]);

  const boundAt = (offset: number, directives: readonly number[]): Bound => {
    const region = offset < image.length ? regionAt(program, offset) : undefined;
    const address = region ? addressOf(program, offset) : addressOf(program, offset - 1) + 1;
    const origin = directives.find((row) => statesNumber(program, row, address)) ?? NONE;
    const distance = offset - (region?.offset ?? offset);
    const isStated =
      origin !== NONE || scripted.has(address) || (distance > 0 && scripted.has(distance));
    const padding = offset > 0 && !isMade[offset - 1] ? image[offset - 1] : NONE;
    return { offset, address, region, padding, isStated, origin };
  };
  const starts = new Set([0, ...regions.map(({ offset }) => offset), image.length]);
  for (const offset of starts) bounds.set(offset, boundAt(offset, []));
  for (let row = 0; row < statements.count; row++) {
    const [offset, line] = [statements.offset[row], statements.line[row]];
    const previous = row > 0 ? statements.line[row - 1] : NONE;
    const isForced = starts.has(offset) || !isMade[offset - 1];
    if (!isForced && (line === previous || line === previous + 1)) continue;
    const directives = directivesBefore(program, line);
    if (!isForced && directives.length === 0) continue;
    const bound = boundAt(offset, directives);
    if (isForced || bound.origin !== NONE || scripted.has(bound.address)) bounds.set(offset, bound);
  }
  return [...bounds.values()].sort((a, b) => a.offset - b.offset);
}

/** The directives between a line and the last one before it that has bytes, nearest first. */
export function directivesBefore({ lines }: Program, line: number): number[] {
  const rows: number[] = [];
  for (let row = line - 1; row >= 0 && lines.size[row] === 0; row--)
    if (lines.kind[row] === Kind.Directive) rows.push(row);
  return rows;
}

/** Whether a directive has just this number for its operands, as an origin has, or has it in brackets. */
function statesNumber(program: Program, line: number, value: number): boolean {
  const tokens = tokensOf(program.syntax, lineText(program, line));
  return tokens.some(
    ({ kind, text }, at) =>
      kind === "number" &&
      program.syntax.numberValue(text) === value &&
      (tokens.length === 1 || tokens[at - 1]?.text === "["),
  );
}

/** The bounds of a dump of which nothing is known but its size. */
export function unmovedBounds(bounds: readonly Bound[], size: number): MovedBound[] {
  return bounds.map((from) => {
    const offset = from.region ? Math.min(from.offset, size) : size;
    return { from, offset, address: from.address + offset - from.offset };
  });
}

/** The regions of the dump. What would run past the CPU's last address is a further bank, if the source can begin one. */
export function regionsOf(bounds: readonly MovedBound[], program: Program): Region[] {
  const { cpu } = program;
  const mapped = new Set(new MemoryMap(program).regions);
  const starts = bounds.filter(({ from }) => beginsRegion(from) || !from.region);
  return starts.flatMap(({ from, offset, address }, index) => {
    if (!from.region) return [];
    const size = starts[index + 1].offset - offset;
    const room = 256 ** Math.max(...cpu.pointerWidths) - address;
    const step = from.origin !== NONE && room >= from.region.size ? room : size;
    const banks: Region[] = [];
    const loadAddress = from.region.loadAddress + address - from.address;
    for (let at = 0; at < size; at += step)
      banks.push({
        ...from.region,
        holdsCode: mapped.has(from.region),
        offset: offset + at,
        size: Math.min(step, size - at),
        address,
        loadAddress,
      });
    return banks;
  });
}
