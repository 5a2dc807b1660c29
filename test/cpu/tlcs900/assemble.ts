import { tlcs900 } from "../../../src/cpu/tlcs900/index.ts";
import { gasSyntax } from "../../../src/dialect/gas/syntax/index.ts";

export const toHex = (bytes) => Array.from(bytes, (b) => b.toString(16).padStart(2, "0")).join(" ");
export const fromHex = (text) => Uint8Array.from(text.split(" "), (byte) => parseInt(byte, 16));

export const lineOf = (statement) =>
  statement && `${statement.word} ${statement.operands.join(", ")}`.trim();

export function statementOf(line) {
  const { word, operands } = gasSyntax.splitLine(line);
  const text = ({ start, end }) => line.slice(start, end);
  return { word: text(word), operands: operands.map(text) };
}

export function parse(line, era = "current") {
  const [word] = line.split(" ");
  return tlcs900(era).parse(word.toLowerCase(), line, word.length, line.length);
}

/** Plain numbers are constants, and anything else is a value that is known only later. */
export function encode(line, era = "current") {
  const parsed = parse(line, era);
  if (!parsed) throw new Error(`Unknown mnemonic in ${line}`);
  const constants = parsed.expressions.map(({ start, end }) => {
    const [, minus, digits] = /^(-?) *(\d\w*)$/.exec(line.slice(start, end)) ?? [];
    return digits === undefined ? undefined : minus ? -Number(digits) : Number(digits);
  });
  return parsed.encode(constants);
}

export const assemble = (line, era = "current") => toHex(encode(line, era).bytes);
