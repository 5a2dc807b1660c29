import type { Syntax } from "../../../model/syntax.ts";
import { keywordKind, keywordOf } from "./keywords.ts";
import { splitLine, tokenize } from "./line.ts";
import { wholeNumber } from "./numbers.ts";

const dataWords: Readonly<Record<number, string | undefined>> = { 1: "db", 2: "dw", 4: "dl" };

export function hex(value: number, digits = 4): string {
  return `${value < 0 ? "-" : ""}$${Math.abs(value).toString(16).padStart(digits, "0")}`;
}

export const rgbdsSyntax: Syntax = {
  name: "rgbds",
  here: "@",
  usualStyle: {
    instruction: { indent: "\t", gap: "space", comma: ", " },
    directive: { indent: "\t", gap: "space", comma: ", " },
    hexCase: "lower",
    mnemonicCase: "lower",
  },
  mapsCharacters: true,
  namesDirectives: false,
  keywordKind,
  alignment: (_, argument) => 2 ** argument,
  splitLine,
  tokenize,
  numberValue: wholeNumber,
  isSymbolName: (name) => /^[A-Za-z_][\w#$@]*$/.test(name) && !keywordOf(name),

  hex,
  offset: (name, by) => (by === 0 ? name : `${name} ${by < 0 ? "-" : "+"} ${Math.abs(by)}`),
  half: (part, expression) => `${part.toUpperCase()}(${expression})`,
  bank: (label) => `BANK(${label})`,
  data(width, values) {
    const word = dataWords[width];
    return word === undefined ? undefined : { word, operands: values };
  },
  string(bytes) {
    const text = Buffer.from(bytes).toString("latin1");
    // Without the quote, the backslash and the braces, which would need escapes.
    const operands = Array.from(text.matchAll(/([ !#-[\]-z|~]+)|[^]/g), ([character, run]) =>
      run ? `"${run}"` : hex(character.charCodeAt(0), 2),
    );
    return { word: "db", operands };
  },
  fill: (count, value) => ({ word: "ds", operands: [String(count), hex(value, 2)] }),
  include: (path) => ({ word: "INCLUDE", operands: [`"${path}"`] }),
  blob: (path, slice) => ({
    word: "INCBIN",
    operands: [`"${path}"`, ...(slice ? [hex(slice.offset, 1), hex(slice.size, 1)] : [])],
  }),
  conditional: (name) => ({
    ifDefined: `IF DEF(${name})`,
    ifUndefined: `IF !DEF(${name})`,
    otherwise: "ELSE",
    end: "ENDC",
  }),
  hasOnlyConstantEquates: true,
  equate: (name, expression) => `DEF ${name} EQU ${expression}`,
};
