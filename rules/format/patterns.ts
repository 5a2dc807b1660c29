import { type Spacing, style } from "../../src/rule-api.ts";
import type { Format, LetterCase } from "./format.ts";

const LABEL = String.raw`[\w.$@]+:`;
const MNEMONIC = { lower: "[a-z][a-z\\d_]*", upper: "[A-Z][A-Z\\d_]*", any: "[A-Za-z]\\w*" };
const LINE_END = String.raw`(?:;[^\n]*)?\r?\n`;

/**
 * A sticky pattern for a line that plainly fits the format, which spares most lines the lexer. It
 * may miss any line, but must miss each one that deviates, opens or closes a block, or starts a
 * block comment. Its repeats are bounded to keep the matcher's stack small.
 */
export function plainlyFitting({ instruction, data, hexCase, mnemonicCase }: Format): RegExp {
  const lines = [
    statement(MNEMONIC[mnemonicCase ?? "any"], instruction, hexCase),
    statement(`\\.(?:${style.DATA_DIRECTIVES})`, data, hexCase),
    `(?:${LABEL})?[ \\t]*`,
  ];
  return new RegExp(`(?:${lines.join("|")})${LINE_END}`, "y");
}

/**
 * A sticky pattern for the commonest deviation: an instruction that is right up to the gap after its
 * mnemonic, where the match ends. It need not match them all.
 */
export function plainlyWrongGap({ instruction: { indent, gap }, mnemonicCase }: Format): RegExp {
  if (!indent || gap === undefined || !mnemonicCase) return /(?!)/y;
  const word = MNEMONIC[mnemonicCase];
  return new RegExp(`${indent}(?!${wordAndGap(word, gap)}\\S)${word}(?=[ \\t]+[\\w(#$])`, "y");
}

function statement(
  word: string,
  spacing: Partial<Spacing>,
  hexCase: LetterCase | undefined,
): string {
  const lead = `(?:${spacing.indent ?? "[ \\t]*"}|${LABEL}[ \\t]*)`;
  const operands = operandsPattern(spacing.comma, hexCase);
  return `${lead}(?:${wordAndGap(word, spacing.gap)}(?![ \\t])${operands}|${word}[ \\t]*)`;
}

function wordAndGap(word: string, gap: Spacing["gap"] | undefined): string {
  if (typeof gap !== "number")
    return word + { tab: "\\t+", space: " ", any: "[ \\t]+" }[gap ?? "any"];
  const padded = Array.from({ length: gap - 1 }, (_, n) => `\\S{${n + 1}} {${gap - n - 1}}`);
  return `(?=${word} )(?:${[...padded, `\\S{${gap},} `].join("|")})`;
}

function operandsPattern(comma: string | undefined, hexCase: LetterCase | undefined): string {
  const plain = `[^,;"'/\\n0$]*`;
  const wrongDigits = { lower: "[\\da-f]*[A-F]", upper: "[\\dA-F]*[a-f]" };
  const special = [
    comma === undefined ? "," : `(?<![ \\t])${comma}(?![ \\t])`,
    hexCase ? `0(?![xX]${wrongDigits[hexCase]})|\\$(?!${wrongDigits[hexCase]})` : "[0$]",
    String.raw`"[^"\\\n]*"`,
  ];
  return `${plain}(?:(?:${special.join("|")})${plain}){0,256}`;
}
