import { Arguments } from "../dialect/arguments.ts";
import { type Invocation, programOf } from "./command.ts";

/** Some bytes of a file. A negative offset counts from its end. */
export interface Cut {
  readonly offset: number;
  readonly size?: number;
}

/** A command that passes on bytes of one file unchanged, or only spelled out. */
export interface Transfer extends Cut {
  /** Undefined for standard input and output. */
  readonly from?: string;
  readonly to?: string;
}

const UNITS: Readonly<Record<string, number>> = { "": 1, c: 1, w: 2, b: 512, k: 1024, m: 2 ** 20 };

/** As dd, head, tail and cmp write a count. NaN if it is none. */
export function byteCount(text: string): number {
  if (/^0x[\da-f]+$/i.test(text)) return Number(text);
  return text.split("x").reduce((product, factor) => {
    const [, digits, unit = "?"] = /^(\d+)([a-z]?)(?:iB)?$/i.exec(factor) ?? [];
    return product * Number(digits) * UNITS[unit.toLowerCase()];
  }, 1);
}

export function transferOf(command: Invocation): Transfer | undefined {
  const program = programOf(command).replace(/^.*-(?=objcopy)|-\d+$/g, "");
  const words = command.words.slice(1);
  if (program === "dd") {
    const value = (key: string): string | undefined =>
      words.findLast((word) => word.startsWith(`${key}=`))?.slice(key.length + 1);
    if (value("seek") ?? value("conv")) return undefined;
    const bytes = (key: string): number =>
      byteCount(value(key) ?? "0") *
      (value("iflag")?.includes(`${key}_bytes`)
        ? 1
        : byteCount(value("bs") ?? value("ibs") ?? "512"));
    const size = value("count") === undefined ? undefined : bytes("count");
    return { from: value("if"), to: value("of"), offset: bytes("skip"), size };
  }
  if (program === "head" || program === "tail") {
    const given = new Arguments(words, "-c --bytes -n");
    const [from, count] = [given.operands.at(0), given.last("-c", "--bytes")];
    if (count === undefined) return undefined;
    if (program === "head") return { from, offset: 0, size: byteCount(count) };
    return { from, offset: count[0] === "+" ? byteCount(count.slice(1)) - 1 : -byteCount(count) };
  }
  if (/^(?:xxd|hexdump|od|cat)$/.test(program)) {
    const given = new Arguments(words, "-g -c -s -l -e -A -t");
    const [from, to] = given.operands as (string | undefined)[];
    if (given.last("-r") !== undefined || (to && program !== "xxd")) return undefined;
    const [skip = "0", length] = [given.last("-s"), given.last("-l")];
    return {
      from,
      to,
      offset: byteCount(skip),
      size: length === undefined ? undefined : byteCount(length),
    };
  }
  if (!/^(?:cp|mv|objcopy)$/.test(program)) return undefined;
  const given = new Arguments(words, "-O -I -j -R -B --gap-fill --pad-to --only-section");
  const [from, to, ...more] = given.operands as (string | undefined)[];
  return to === undefined || more.length > 0 ? undefined : { from, to, offset: 0 };
}

/** The cut of a cut. */
export function within(outer: Cut, inner: Cut): Cut {
  const offset =
    inner.offset < 0 && outer.size !== undefined
      ? Math.max(0, outer.size + inner.offset)
      : inner.offset;
  if (offset < 0) return { offset, size: inner.size };
  const size = Math.min(inner.size ?? Infinity, (outer.size ?? Infinity) - offset);
  return { offset: outer.offset + offset, size: size === Infinity ? undefined : size };
}

export const isWhole = ({ offset, size }: Cut): boolean => offset === 0 && size === undefined;
