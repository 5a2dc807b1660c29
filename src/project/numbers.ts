/** A whole number as either assembler writes it: 8, -1, 0x0800, $0800, 0b101 or %101. */
export const NUMBER_PATTERN = /^-?(?:\d+|(?:0[xX]|\$)[0-9a-fA-F]+|(?:0[bB]|%)[01]+)$/;

export function parseNumber(text: string): number | undefined {
  if (!NUMBER_PATTERN.test(text)) return undefined;
  const magnitude = Number(text.replace("-", "").replace("$", "0x").replace("%", "0b"));
  if (!Number.isSafeInteger(magnitude)) return undefined;
  return text.startsWith("-") ? 0 - magnitude : magnitude;
}
