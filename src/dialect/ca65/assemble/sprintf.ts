import { limits } from "../../../model/limits.ts";
import { markFormatted } from "../syntax/strings.ts";
import type { Assembler } from "./assembler.ts";
import { Fault } from "./fault.ts";
import { parseBounded, parseValue } from "./parse-expression.ts";

const CONVERSION = /%(?:%|([-+ #0]*)(\d*)(?:\.(\d*))?(.?))/gs;
const radixes: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };

interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly type: string;
}

function formatInteger(value: bigint, { flags, width, precision, type }: Conversion): string {
  const isSigned = type === "d" || type === "i";
  const magnitude = isSigned ? (value < 0n ? -value : value) : BigInt.asUintN(64, value);
  const sign =
    isSigned && value < 0n ? "-" : ([..."+ "].find((each) => flags.includes(each)) ?? "");
  let digits = (magnitude === 0n ? "" : magnitude.toString(radixes[type])).padStart(
    precision ?? 1,
    "0",
  );
  if (type === "X") digits = digits.toUpperCase();
  const base = { o: digits.startsWith("0") ? "" : "0", x: "0x", X: "0X" }[type];
  const prefix = sign + ((flags.includes("#") && base) || "");

  if (flags.includes("-")) return (prefix + digits).padEnd(width);
  const padsWithZeros = flags.includes("0") && precision === undefined;
  return (prefix + digits.padStart(padsWithZeros ? width - prefix.length : 0, "0")).padStart(width);
}

function convert(assembler: Assembler, conversion: Conversion): string {
  const { type, precision, flags, width } = conversion;
  if (type in radixes) return formatInteger(BigInt(parseValue(assembler)), conversion);
  const text =
    type === "s"
      ? assembler.input.string().slice(0, precision)
      : String.fromCharCode(parseBounded(assembler, "a character", 1, 255));
  // For text, ca65 2.19 pads on the other side than C does.
  return flags.includes("-") ? text.padStart(width) : text.padEnd(width);
}

/** Reads the arguments of `.sprintf`. */
export function sprintf(assembler: Assembler): string {
  const { input } = assembler;
  const { token } = input;
  let length = 0;
  const replace = (all: string, flags: string, width: string, ...rest: string[]): string => {
    if (all === "%%") return "%";
    const [digits, type] = rest as [string | undefined, string];
    if (!/[diuoxXsc]/.test(type)) throw new Fault(`"${all}" is no valid conversion`, token);
    const precision = digits === undefined ? undefined : Number(digits);
    if ((length += Number(width) + (precision ?? 0)) > limits.lineLength) {
      throw new Fault(`a string may have at most ${limits.lineLength} characters`, token);
    }
    input.expectComma();
    const text = convert(assembler, { flags, width: Number(width), precision, type });
    length += text.length;
    return markFormatted(text);
  };
  return input.string().replace(CONVERSION, replace);
}
