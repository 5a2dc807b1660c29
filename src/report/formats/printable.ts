import stringWidth from "string-width";

/** Control characters but the tab, and those that reorder or break the text around them. */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out whatever a terminal would obey instead of showing. Tabs stay. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    return `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`;
  });
}

/** ASCII, and the signs that reports are drawn with. Measuring any other text is slow. */
const ONE_COLUMN_EACH = /^[ -~·«»–…›←-↓⋮─-▟▸▾✓✗]*$/;

export function columnsOf(text: string): number {
  return ONE_COLUMN_EACH.test(text) ? text.length : stringWidth(text);
}

/** Printable text whose width does not depend on where it is drawn. */
export function displayed(text: string): string {
  const safe = printable(text);
  if (!safe.includes("\t")) return safe;
  return safe.split("\t").reduce((done, next) => done + tabFrom(columnsOf(done)) + next);
}

/** Stops are eight apart, as sources expect, but the first comes at four to save room. */
function tabFrom(column: number): string {
  return " ".repeat(8 - ((column + 4) % 8));
}
