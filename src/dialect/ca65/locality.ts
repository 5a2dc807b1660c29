import type { Locality } from "../../model/locality.ts";

/** Some features make these a block comment, a string that hides a `;`, or a continued line. */
const MAY_RUN_ON = /\/\*|\*\/|^[^;]*'|\\\s*$/;
const CONTINUES = /\\\s*$/;
/** These make names of strings and strings of names, or change what counts as one name. */
const READS_SPELLING = /\.(?:ident|string|case|localchar)\b|_in_identifiers|ubiquitous_idents/i;

export const locality: Locality = {
  standsAlone: (file, line) =>
    !MAY_RUN_ON.test(file.line(line)) && (line === 1 || !CONTINUES.test(file.line(line - 1))),
  boundNames: (text) => (READS_SPELLING.test(text) ? [".*"] : []),
  labelsAreInert: false,
  environment: ["CC65_HOME", "CA65_INC", "LD65_CFG", "SOURCE_DATE_EPOCH"],
};
