import { escaped } from "../syntax/characters.ts";
import { Fault } from "./fault.ts";

const SPECIFIER = "([+ ]?)(#?)(-?)(0?)(\\d*)(?:\\.(\\d*))?(?:q(\\d+))?([duxXbofs])";
const WHOLE = new RegExp(`^${SPECIFIER}$`);
const IN_TEXT = new RegExp(`%(?:%|${SPECIFIER})?`, "g");
const WIDEST = 255;

const BASES: Readonly<Record<string, readonly [radix: number, prefix: string] | undefined>> = {
  x: [16, "$"],
  X: [16, "$"],
  b: [2, "%"],
  o: [8, "&"],
};

/** In decimal, with a tie going to the even digit, as C prints it. */
function fixedPoint(magnitude: number, precision: number, places: number): string {
  const unit = 1n << BigInt(precision);
  const scaled = BigInt(magnitude) * 10n ** BigInt(places);
  const [whole, twiceRest] = [scaled / unit, 2n * (scaled % unit)];
  const rounded = whole + BigInt(twiceRest > unit || (twiceRest === unit && whole % 2n === 1n));
  const digits = String(rounded).padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** A value as `{specifier:name}` and STRFMT write it. Throws Fault. */
export function format(specifier: string, value: number | string, usualPrecision: number): string {
  if (specifier === "d" && typeof value === "number") return String(value);
  const parts: (string | undefined)[] | null = WHOLE.exec(specifier);
  const [, sign = "", exact, left, zero, width, places, stated, type = ""] = parts ?? [];
  const precision = Number(stated ?? usualPrecision);
  const base = BASES[type];
  const isValid =
    parts &&
    (type === "s") === (typeof value === "string") &&
    (type === "f" || (places ?? stated) === undefined) &&
    !(type === "s" && (sign || zero)) &&
    !(exact && "du".includes(type)) &&
    Math.max(Number(width), Number(places ?? 0)) <= WIDEST &&
    precision >= 1 &&
    precision <= 31;
  if (!isValid) throw new Fault(`"${specifier}" is no format for a ${typeof value}`);

  let head = sign;
  let body: string;
  if (typeof value === "string") body = exact ? escaped(value, /[\\"{\n\r\t\0]/g) : value;
  else if (type === "d" || type === "f") {
    if (value < 0) head = "-";
    const size = Math.abs(value);
    body = type === "d" ? String(size) : fixedPoint(size, precision, Number(places ?? 5));
    if (exact) body += `q${precision}`;
  } else {
    if (exact && base) head += base[1];
    body = (value >>> 0).toString(base?.[0]);
    if (type === "X") body = body.toUpperCase();
  }
  if (left) return (head + body).padEnd(Number(width));
  if (zero) return head + body.padStart(Number(width) - head.length, "0");
  return (head + body).padStart(Number(width));
}

/** Throws Fault. */
export function formatAll(text: string, values: (number | string)[], precision: number): string {
  const result = text.replace(IN_TEXT, (pattern) => {
    if (pattern === "%%") return "%";
    const value = values.shift();
    if (value === undefined) throw new Fault("STRFMT has fewer values than formats");
    return format(pattern.slice(1), value, precision);
  });
  if (values.length > 0) throw new Fault("STRFMT has more values than formats");
  return result;
}
