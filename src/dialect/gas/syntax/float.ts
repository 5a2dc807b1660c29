const FORMATS = {
  4: { fractionBits: 23, exponentBits: 8 },
  8: { fractionBits: 52, exponentBits: 11 },
};

const DECIMAL = /^(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,4}))?$/;
const HEXADECIMAL = /^0x([\da-f]*)(?:\.([\da-f]*))?p([-+]?\d{1,5})$/;
const MAX_LENGTH = 2000;

/**
 * The IEEE 754 bits of a constant, or undefined where it is malformed. It is rounded once, from
 * its exact value: going through a double would round a single twice.
 */
export function floatBits(written: string, width: 4 | 8): bigint | undefined {
  const { fractionBits, exponentBits } = FORMATS[width];
  const trimmed = written.trim().toLowerCase();
  const text = trimmed.replace(/^[-+]\s*/, "");
  const sign = trimmed.startsWith("-") ? 1n << BigInt(8 * width - 1) : 0n;
  const infinity = ((1n << BigInt(exponentBits)) - 1n) << BigInt(fractionBits);
  if (text === "inf" || text === "infinity") return sign | infinity;
  if (text === "nan") return sign | infinity | ((1n << BigInt(fractionBits)) - 1n);
  const ratio = text.length > MAX_LENGTH ? undefined : exactValue(text);
  if (!ratio) return undefined;
  const bits = round(...ratio, fractionBits, 2 - 2 ** (exponentBits - 1));
  return sign | (bits < infinity ? bits : infinity);
}

function exactValue(text: string): [numerator: bigint, denominator: bigint] | undefined {
  const isHex = text.startsWith("0x");
  const [, whole = "", fraction = "", exponent = "0"] =
    (isHex ? HEXADECIMAL : DECIMAL).exec(text) ?? [];
  if (whole + fraction === "") return undefined;
  const digits = BigInt((isHex ? "0x" : "") + whole + fraction);
  const written = Number(exponent) - fraction.length * (isHex ? 4 : 1);
  // Beyond this the value is infinite or zero anyway, and the arithmetic would be slow.
  const reach = isHex ? 1100 + 4 * text.length : 330 + text.length;
  const power = Math.max(-reach, Math.min(written, reach));
  const scale = (isHex ? 2n : 10n) ** BigInt(Math.abs(power));
  return power < 0 ? [digits, scale] : [digits * scale, 1n];
}

/** To nearest, with ties to even. */
function round(
  numerator: bigint,
  denominator: bigint,
  fractionBits: number,
  minExponent: number,
): bigint {
  if (numerator === 0n) return 0n;
  const over = (shift: number): [bigint, bigint] =>
    shift < 0
      ? [numerator << BigInt(-shift), denominator]
      : [numerator, denominator << BigInt(shift)];
  const estimate = numerator.toString(2).length - denominator.toString(2).length;
  const [high, low] = over(estimate);
  const exponent = Math.max(high < low ? estimate - 1 : estimate, minExponent);
  const [dividend, divisor] = over(exponent - fractionBits);
  const significand = dividend / divisor;
  const twiceRest = 2n * (dividend % divisor);
  const roundsUp = twiceRest > divisor || (twiceRest === divisor && significand % 2n === 1n);
  // The significand's leading bit, and any carry, add themselves to the exponent field.
  return (
    (BigInt(exponent - minExponent) << BigInt(fractionBits)) + significand + (roundsUp ? 1n : 0n)
  );
}
