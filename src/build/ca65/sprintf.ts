import { limits } from "../limits.ts";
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
  let prefix = "";
  if (isSigned) prefix = value < 0n ? "-" : ([..."+ "].find((sign) => flags.includes(sign)) ?? "");
  else if (flags.includes("#")) prefix = { o: "0", x: "0x", X: "0X" }[type] ?? "";

  let digits = value === 0n && precision === 0 ? "" : magnitude.toString(radixes[type]);
  if (type === "X") digits = digits.toUpperCase();
  const padsWithZeros = flags.includes("0") && !flags.includes("-") && precision === undefined;
  digits = digits.padStart(padsWithZeros ? width - prefix.length : (precision ?? 0), "0");
  return prefix === "0" && digits.startsWith("0") ? digits : prefix + digits;
}

function convert(assembler: Assembler, conversion: Conversion): string {
  const { type, precision } = conversion;
  if (type === "s") return assembler.input.string().slice(0, precision);
  if (type === "c") return String.fromCharCode(parseBounded(assembler, "a character", 1, 255));
  return formatInteger(BigInt(parseValue(assembler)), conversion);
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
    return flags.includes("-") ? text.padEnd(Number(width)) : text.padStart(Number(width));
  };
  return input.string().replace(CONVERSION, replace);
}
