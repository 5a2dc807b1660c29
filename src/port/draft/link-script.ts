import type { Span } from "../../source/source-file.ts";
import type { MovedBound } from "../survey/bounds.ts";

/** A number in a link script. */
interface ScriptNumber extends Span {
  readonly value: number;
  /** The text of the entry that it stands in, and where that begins. */
  readonly entry: string;
  readonly entryStart: number;
}

const COMMENT = /\/\*[^]*?\*\/|#.*|"[^"\n]*"/g;
const NUMBER = /(?<![\w$.%])(?:(?:\$|0x)([\da-f]+)|(\d+))([KM]?)(?![\w.])/gi;
/** An entry begins with its name and a colon, or after the end of another. */
const ENTRY_START = /(?<=[;{}])|^(?=[ \t]*[\w.]+\b[^=\n:]*:)/gm;
const UNITS: Readonly<Record<string, number>> = { "": 1, K: 1 << 10, M: 1 << 20 };
/** Smaller numbers are alignments, banks and the like. */
const SMALLEST_DISTANCE = 0x10;

/** Every linker's scripts give addresses and sizes as numbers, so they are read without their grammar. */
export function scriptNumbers(script: string): ScriptNumber[] {
  const text = script.replace(COMMENT, (comment) => comment.replace(/./g, " "));
  const starts = [0, ...Array.from(text.matchAll(ENTRY_START), ({ index }) => index)];
  return starts.flatMap((entryStart, at) => {
    const entry = text.slice(entryStart, starts.at(at + 1));
    return Array.from(
      entry.matchAll(NUMBER),
      ({ 0: whole, 1: hex, 2: decimal, 3: unit, index }) => {
        const value = (hex ? parseInt(hex, 16) : Number(decimal)) * UNITS[unit.toUpperCase()];
        const start = entryStart + index;
        return { value, entry, entryStart, start, end: start + whole.length };
      },
    );
  });
}

/** The script with the dump's addresses and sizes in the place of the parent's. */
export function withBounds(script: string, bounds: readonly MovedBound[]): string {
  const numbers = scriptNumbers(script);
  const values = new Map<ScriptNumber, number>();
  for (const number of numbers) {
    const bound = values.has(number) ? undefined : boundStated(number, bounds);
    if (!bound) continue;
    values.set(number, bound.address);
    const size = numbers.find(
      (each) =>
        each.entryStart === number.entryStart &&
        /(size|len(gth)?|\bl)\s*=?\s*$/i.test(script.slice(each.entryStart, each.start)),
    );
    if (size && size !== number) values.set(size, newSize(bound, size.value, bounds));
  }
  for (const number of numbers) {
    const distance = values.has(number) ? undefined : newDistance(number, script, bounds);
    if (distance !== undefined) values.set(number, distance);
  }
  return numbers.reduceRight((text, number) => {
    const { start, end, value } = number;
    const now = values.get(number) ?? value;
    return now === value
      ? text
      : text.slice(0, start) + spelt(text.slice(start, end), now) + text.slice(end);
  }, script);
}

/** Of several bounds with this address, an entry means the one whose region it names. */
function boundStated(number: ScriptNumber, bounds: readonly MovedBound[]): MovedBound | undefined {
  const { value, entry, entryStart, start } = number;
  if (/(size|len(gth)?|fill(val)?|align|bank)\W*$/i.test(entry.slice(0, start - entryStart)))
    return undefined;
  const there = bounds.filter(({ from }) => from.region && from.address === value);
  const words = new Set(entry.match(/[\w.]+/g));
  const named = there.find(({ from }) => words.has(from.region?.name ?? ""));
  // RAM and headers begin at 0 too.
  return named ?? (there.length === 1 && value > 0 ? there[0] : undefined);
}

/** An area that ended at a bound still does. Any other reaches no further than it did, unless it has to grow. */
function newSize(start: MovedBound, size: number, bounds: readonly MovedBound[]): number {
  const { region, offset } = start.from;
  const regionEnd = region ? region.offset + region.size : offset;
  const end = bounds.find(({ from }) => from.offset === Math.min(offset + size, regionEnd));
  if (!end) return size;
  const needed = end.offset - start.offset;
  const isExact = end.from.offset === offset + size;
  return isExact
    ? needed
    : Math.max(needed, size - Math.max(0, start.address - start.from.address));
}

/** A number may also say how far into its region a segment lies. */
function newDistance(
  { value, entryStart, start }: ScriptNumber,
  script: string,
  bounds: readonly MovedBound[],
): number | undefined {
  if (value < SMALLEST_DISTANCE || !/(offset|\.)\s*=\s*$/i.test(script.slice(entryStart, start)))
    return undefined;
  const bound = bounds.find(({ from }) => from.offset - (from.region?.offset ?? NaN) === value);
  const first = bounds.find(({ from }) => from.offset === bound?.from.region?.offset);
  return bound && first && bound.offset - first.offset;
}

function spelt(model: string, value: number): string {
  const [, prefix, digits, unit] = /^(\$|0x|)(.*?)([KM]?)$/i.exec(model) ?? [];
  const scale = UNITS[unit.toUpperCase()];
  const [count, suffix] = value % scale === 0 ? [value / scale, unit] : [value, ""];
  if (prefix === "") return count + suffix;
  const hex = count.toString(16).padStart(digits.length, "0");
  return prefix + (/[a-f]/.test(digits) ? hex : hex.toUpperCase()) + suffix;
}
