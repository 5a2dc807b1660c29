import { tokenLimits } from "../src/dialect/ca65/assemble/fault.ts";
import { MAX_PASSES } from "../src/dialect/gas/link/link.ts";
import { MAX_NESTING } from "../src/dialect/gas/syntax/expression.ts";
import { limits } from "../src/model/limits.ts";

const count = (value: number): string => value.toLocaleString("en-US");
const mebibytes = (value: number): string => `${count(value / 2 ** 20)} MiB`;

/** For each page, what is limited and to how much. */
export const limitTables: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "docs/ca65.md": {
    "Includes within one another": count(limits.includeDepth),
    "Macro calls and repeat blocks within one another": count(limits.macroDepth),
    "Brackets, conditionals, scopes or structs within one another": count(tokenLimits.nesting),
    "Operators and equates between an expression and one of its numbers": count(
      tokenLimits.evaluationDepth,
    ),
    "Characters in a line or a string": count(limits.lineLength),
    "Tokens in a macro argument": count(tokenLimits.listLength),
    "Tokens in a macro or a repeat block": count(tokenLimits.bodyLength),
    "Tokens from all expansions of a build": count(tokenLimits.expandedTokens),
    "Lines from repeated includes in a build": count(limits.expandedLines),
    "Characters in macros, made strings and repeated includes": count(limits.expandedCharacters),
    "Symbols and terms of expressions in a build": count(tokenLimits.terms),
    "Statements, operands and data words in a build": count(limits.records),
    "Size of all output files together": mebibytes(limits.imageSize),
  },
  "docs/gnu-syntax.md": {
    "Includes within one another": count(limits.includeDepth),
    "Macro calls and repeats within one another": count(limits.macroDepth),
    "Lines made by macros, repeats and repeated includes": count(limits.expandedLines),
    "Characters in those lines": count(limits.expandedCharacters),
    "Operands on record when such a line is made": count(limits.records),
    "Symbols, blocks, late values and merged entries, beyond one for each source line": count(
      limits.retained,
    ),
    "Characters in a line": count(limits.lineLength),
    "Brackets within one another, or operators on names, in one expression": count(MAX_NESTING),
    "Equates defined through later ones, with their operators": count(limits.equateDepth),
    "Passes until sizes settle": count(limits.layoutPasses),
    "Passes over a link script": count(MAX_PASSES),
    Sections: count(limits.sections),
    "Size of the image": mebibytes(limits.imageSize),
    "Errors shown": count(limits.errors),
  },
};

const MARKER = "<!-- The table below is written by `npm run generate`. -->";

/** The page with these rows in the table that follows its marker. */
export function withLimits(page: string, rows: Readonly<Record<string, string>>): string {
  const [before, after] = page.split(MARKER) as [string, string?];
  if (after === undefined) throw new Error(`a page with limits needs the line ${MARKER}`);
  const table = [["Limit", "Value"], ["---", "---"], ...Object.entries(rows)]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
  return `${before}${MARKER}\n\n${table}${after.replace(/^\s*(\|.*\n)*/, "")}`;
}
