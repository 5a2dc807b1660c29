import type { Locality } from "../../model/locality.ts";

/** A block comment, a paste or a continued line; or a number whose value an `OPT` decides. */
const DEPENDS_ON_MORE = /\/\*|\*\/|\\|^[^;]*(?:[`{]|\d\.\d)/;

export const locality: Locality = {
  standsAlone: (file, line) =>
    !DEPENDS_ON_MORE.test(file.line(line)) &&
    (line === 1 || !file.line(line - 1).includes("\\")) &&
    !file.text.includes('"""'),
  // Any string can become a name, and any name a string.
  boundNames: () => [".*"],
  labelsAreInert: false,
};
