import type { Statement, Syntax } from "../../../model/syntax.ts";
import { splitLine } from "./line.ts";
import { numberValue, quote } from "./literal.ts";
import { tokenize } from "./scan.ts";

const DATA_DIRECTIVES: Partial<Record<number, string>> = {
  1: ".byte",
  2: ".short",
  4: ".long",
  8: ".quad",
};

function hex(value: number, digits: number): string {
  return `${value < 0 ? "-" : ""}0x${Math.abs(value).toString(16).padStart(digits, "0")}`;
}

function offset(name: string, by: number): string {
  return by === 0 ? name : `${name} ${by < 0 ? "-" : "+"} ${Math.abs(by)}`;
}

/** The operator follows the name, and an addend applies before the split: `Table@hi16 + 4`. */
function half(part: "low" | "high", expression: string): string {
  const operator = part === "low" ? "@lo16" : "@hi16";
  const match = /^([A-Za-z_.$][\w.$]*)(\s*[-+]\s*\d\w*)?$/.exec(expression);
  return match ? `${match[1]}${operator}${match[2] ?? ""}` : expression + operator;
}

function string(bytes: Uint8Array): Statement {
  const text = Buffer.from(bytes).toString("latin1");
  return text.endsWith("\0")
    ? { word: ".asciz", operands: [quote(text.slice(0, -1))] }
    : { word: ".ascii", operands: [quote(text)] };
}

function quotePath(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&")}"`;
}

/** The syntax of GNU as, as LLVM reads it for a target whose comment sign is `;`. */
export const gasSyntax: Syntax = {
  name: "gas",
  here: ".",
  usualStyle: {
    instruction: { indent: "\t", gap: "tab", comma: ", " },
    directive: { indent: "\t", gap: "space", comma: ", " },
    hexCase: "lower",
    mnemonicCase: "lower",
  },
  mapsCharacters: false,
  namesDirectives: false,
  alignment: (directive, argument) => (directive === "balign" ? argument : 2 ** argument),
  splitLine,
  tokenize,
  numberValue(token) {
    const value = numberValue(token, 0, token.length);
    return value === undefined ? undefined : Number(value);
  },
  isSymbolName: (name) => /^([A-Za-z_]|\.[A-Za-z_])[\w.$]*$/.test(name),
  hex,
  offset,
  half,
  data(width, operands) {
    const word = DATA_DIRECTIVES[width];
    return word === undefined ? undefined : { word, operands };
  },
  string,
  fill: (count, value) => ({ word: ".fill", operands: [String(count), "1", hex(value, 2)] }),
  include: (path) => ({ word: ".include", operands: [quotePath(path)] }),
  blob: (path, slice) => ({
    word: ".incbin",
    operands: [quotePath(path), ...(slice ? [hex(slice.offset, 1), hex(slice.size, 1)] : [])],
  }),
  conditional: (name) => ({
    ifDefined: `.ifdef ${name}`,
    ifUndefined: `.ifndef ${name}`,
    otherwise: ".else",
    end: ".endif",
  }),
  equate: (name, expression) => `.set ${name}, ${expression}`,
};
