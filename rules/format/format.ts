import type { Spacing } from "../../src/engine/habit.ts";
import { DATA_DIRECTIVES, type LetterCase } from "../../src/engine/line-style.ts";

/** What lines must look like. An aspect that is undefined is not checked. */
export interface Format {
  readonly instruction: Partial<Spacing>;
  readonly data: Partial<Spacing>;
  readonly hexCase: LetterCase | undefined;
  readonly mnemonicCase: LetterCase | undefined;
}

const LABEL = String.raw`[\w.$@]+:`;
const LINE_END = String.raw`(?:;[^\n]*)?\r?\n`;

/**
 * A sticky pattern for a run of lines that plainly fit the format, which spares most lines the
 * lexer. It may stop at any line, but must stop at each one that deviates, opens or closes a block,
 * or starts a block comment. Its repeats are bounded to keep the matcher's stack small.
 */
export function plainlyFitting({ instruction, data, hexCase, mnemonicCase }: Format): RegExp {
  const mnemonic = { lower: "[a-z][a-z\\d_]*", upper: "[A-Z][A-Z\\d_]*", any: "[A-Za-z]\\w*" };
  const lines = [
    statement(mnemonic[mnemonicCase ?? "any"], instruction, hexCase),
    statement(`\\.(?:${DATA_DIRECTIVES})`, data, hexCase),
    `(?:${LABEL})?[ \\t]*`,
  ];
  return new RegExp(`(?:(?:${lines.join("|")})${LINE_END}){0,256}`, "y");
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
