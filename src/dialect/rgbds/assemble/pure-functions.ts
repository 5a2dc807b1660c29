import { toDisplay } from "../../../source/display.ts";
import { roundAway } from "../syntax/numbers.ts";
import type { Assembler } from "./assembler.ts";
import { charactersOf, type Charmap } from "./charmap.ts";
import { constantOf, type Value } from "./expression.ts";
import { Fault } from "./fault.ts";
import { formatAll } from "./format.ts";
import { toText } from "./parser.ts";

/** The arguments of a function, to be taken in order. */
export class Call {
  private taken = 0;

  constructor(
    readonly assembler: Assembler,
    private readonly name: string,
    private readonly values: readonly Value[],
  ) {}

  get charmap(): Charmap {
    return this.assembler.charmap;
  }

  get hasMore(): boolean {
    return this.taken < this.values.length;
  }

  string(): string {
    return toText(this.take());
  }

  number(otherwise?: number): number {
    if (otherwise !== undefined && !this.hasMore) return otherwise;
    return constantOf(this.assembler.parser.toNumeric(this.take()));
  }

  either(): number | string {
    const value = this.take();
    return typeof value === "string" ? value : constantOf(value);
  }

  rest<T>(take: () => T): T[] {
    return Array.from({ length: this.values.length - this.taken }, take);
  }

  finish(): void {
    if (this.hasMore) throw new Fault(`${this.name.toUpperCase()} has too many arguments`);
  }

  private take(): Value {
    if (!this.hasMore) throw new Fault(`${this.name.toUpperCase()} has too few arguments`);
    return this.values[this.taken++];
  }
}

type PureFunction = (call: Call) => number | string;

const TURN = 2 * Math.PI;

/** A function of `count` fixed-point numbers, which a precision may follow. */
const fixed =
  (compute: (x: number, y: number) => number, count = 1): PureFunction =>
  (call) => {
    const [x, y] = [call.number(), count > 1 ? call.number() : 0];
    const precision = call.number(call.assembler.options.precision);
    if (precision < 1 || precision > 31) throw new Fault("a precision must be from 1 to 31");
    const unit = 2 ** precision;
    const result = compute(x / unit, y / unit);
    if (Math.abs(result) === Infinity) return result > 0 ? 2 ** 31 - 1 : -(2 ** 31);
    return roundAway(result * unit) | 0;
  };

/** A negative index counts from the end, and one before the start means the start. */
const fromStart = (index: number, length: number): number =>
  index < 0 ? Math.max(0, index + length) : index;

/** The same for a position that counts from 1. */
const fromPosition = (position: number, length: number): number =>
  fromStart(position > 0 ? position - 1 : position, length);

const itemAt = <T>(items: ArrayLike<T>, index: number, otherwise: T): T =>
  items[fromStart(index, items.length)] ?? otherwise;

/** Unlike the other functions, these count bytes. */
const find = (call: Call, method: "indexOf" | "lastIndexOf"): number =>
  call.string()[method](call.string());

function compare(a: ArrayLike<number | string>, b: ArrayLike<number | string>): number {
  for (let at = 0; at < Math.min(a.length, b.length); at++)
    if (a[at] !== b[at]) return a[at] < b[at] ? -1 : 1;
  return Math.sign(a.length - b.length);
}

function entryOf(call: Call): readonly number[] {
  const text = call.string();
  const values = call.charmap.get(text);
  if (!values) throw new Fault(`the charmap has no entry "${toDisplay(text)}"`);
  return values;
}

/** The functions that take constants and strings, and give one. */
export const pureFunctions: Readonly<Record<string, PureFunction | undefined>> = {
  div: fixed((x, y) => x / y, 2),
  mul: fixed((x, y) => x * y, 2),
  fmod: fixed((x, y) => x % y, 2),
  pow: fixed((x, y) => x ** y, 2),
  log: fixed((x, y) => Math.log(x) / Math.log(y), 2),
  round: fixed(roundAway),
  ceil: fixed(Math.ceil),
  floor: fixed(Math.floor),
  sin: fixed((x) => Math.sin(x * TURN)),
  cos: fixed((x) => Math.cos(x * TURN)),
  tan: fixed((x) => Math.tan(x * TURN)),
  asin: fixed((x) => Math.asin(x) / TURN),
  acos: fixed((x) => Math.acos(x) / TURN),
  atan: fixed((x) => Math.atan(x) / TURN),
  atan2: fixed((y, x) => Math.atan2(y, x) / TURN, 2),

  strcat: (call) => call.rest(() => call.string()).join(""),
  strupr: (call) => call.string().replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
  strlwr: (call) => call.string().replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
  strlen: (call) => charactersOf(call.string()).length,
  bytelen: (call) => call.string().length,
  strbyte: (call) => itemAt(call.string(), call.number(), "\0").charCodeAt(0),
  strcmp: (call) => compare(call.string(), call.string()),
  strfind: (call) => find(call, "indexOf"),
  strrfind: (call) => find(call, "lastIndexOf"),
  strin: (call) => find(call, "indexOf") + 1,
  strrin: (call) => find(call, "lastIndexOf") + 1,
  strslice(call) {
    const characters = charactersOf(call.string());
    return characters.slice(call.number(), call.number(characters.length)).join("");
  },
  strsub(call) {
    const characters = charactersOf(call.string());
    const start = fromPosition(call.number(), characters.length);
    return characters.slice(start, start + (call.number(characters.length) >>> 0)).join("");
  },
  strrpl(call) {
    const [text, old, next] = [call.string(), call.string(), call.string()];
    const parts = old === "" ? [text] : text.split(old);
    call.assembler.workspace.checkLength({ length: (parts.length - 1) * next.length });
    return parts.join(next);
  },
  strfmt(call) {
    const { precision } = call.assembler.options;
    return formatAll(
      call.string(),
      call.rest(() => call.either()),
      precision,
    );
  },
  readfile(call) {
    const bytes = call.assembler.readBytes(call.string());
    const most = call.number(bytes.length);
    if (most < 0) throw new Fault("READFILE cannot read a negative count of bytes");
    return Buffer.from(bytes.subarray(0, most)).toString("latin1");
  },

  incharmap: (call) => +(call.charmap.get(call.string()) !== undefined),
  charlen: (call) => call.charmap.split(call.string()).length,
  strchar: (call) => itemAt(call.charmap.split(call.string()), call.number(), ""),
  charsub(call) {
    const parts = call.charmap.split(call.string());
    return parts.at(fromPosition(call.number(), parts.length)) ?? "";
  },
  charcmp: (call) =>
    compare(call.charmap.convert(call.string()), call.charmap.convert(call.string())),
  charsize: (call) => entryOf(call).length,
  charval(call) {
    const values = entryOf(call);
    if (call.hasMore) return itemAt(values, call.number(), 0);
    if (values.length > 1)
      throw new Fault("this entry has several values, so CHARVAL needs an index");
    return values[0];
  },
  revchar: (call) => call.charmap.reverse(call.rest(() => call.number())),
};
