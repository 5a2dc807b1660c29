import { isMnemonicOf, isModelName } from "../../../cpu/mos6502/instruction-set.ts";
import type { Cpu } from "../../../model/cpu.ts";
import type { Statement, Syntax } from "../../../model/syntax.ts";
import { memoized } from "../../../source/collections.ts";
import { numberValue, splitLine, tokenize } from "./line.ts";

const dataWords: Readonly<Record<number, string | undefined>> = {
  1: ".byte",
  2: ".word",
  3: ".faraddr",
  4: ".dword",
};

function hex(value: number, digits: number): string {
  const text = Math.abs(value).toString(16).toUpperCase().padStart(digits, "0");
  return `${value < 0 ? "-" : ""}$${text}`;
}

/** Leaves out the quote and the backslash, whose meaning depends on `string_escapes`. */
function string(bytes: Uint8Array): Statement {
  const text = Buffer.from(bytes).toString("latin1");
  const operands = Array.from(text.matchAll(/([ !#-[\]-~]+)|[^]/g), ([character, run]) =>
    run ? `"${run}"` : hex(character.charCodeAt(0), 2),
  );
  return { word: ".byte", operands };
}

/** The syntax for a CPU whose mnemonics are known, which helps to find labels without colons. */
function ca65SyntaxWith(isMnemonic: (name: string) => boolean): Syntax {
  return {
    name: "ca65",
    here: "*",
    usualStyle: {
      instruction: { indent: "        ", gap: 8, comma: "," },
      directive: { indent: "        ", gap: 8, comma: "," },
      hexCase: "upper",
      mnemonicCase: "lower",
    },
    mapsCharacters: true,
    namesDirectives: true,
    alignment: (_, argument) => argument,
    splitLine: (text) => splitLine(text, isMnemonic),
    tokenize,
    numberValue,
    isSymbolName: (name) => /^[A-Za-z_]\w*$/.test(name) && !/^[afsxyz]$/i.test(name),

    hex,
    offset: (name, by) => (by === 0 ? name : `${name}${by < 0 ? "-" : "+"}${Math.abs(by)}`),
    half(part, expression) {
      const operand = /^[\w@$%:]+$/.test(expression) ? expression : `(${expression})`;
      return `${part === "low" ? "<" : ">"}${operand}`;
    },
    ofLongAddress: (part, expression) => `${part === "upper" ? "^" : ".loword"}(${expression})`,
    bank: (label) => `<.bank(${label})`,
    data(width, values, holds) {
      const word = width === 2 && holds === "addresses" ? ".addr" : dataWords[width];
      return word === undefined ? undefined : { word, operands: values };
    },
    string,
    fill: (count, value) => ({ word: ".res", operands: [String(count), hex(value, 2)] }),
    include: (path) => ({ word: ".include", operands: [`"${path}"`] }),
    blob: (path, slice) => ({
      word: ".incbin",
      operands: [`"${path}"`, ...(slice ? [hex(slice.offset, 1), hex(slice.size, 1)] : [])],
    }),
    conditional: (name) => ({
      ifDefined: `.ifdef ${name}`,
      ifUndefined: `.ifndef ${name}`,
      otherwise: ".else",
      end: ".endif",
    }),
    equate: (name, expression, holds) =>
      `${name} ${holds === "address" ? ":=" : "="} ${expression}`,
  };
}

export const ca65SyntaxFor = memoized(({ name }: Cpu) =>
  ca65SyntaxWith((word) => isModelName(name) && isMnemonicOf(name, word)),
);

export const ca65Syntax: Syntax = ca65SyntaxWith(() => false);
