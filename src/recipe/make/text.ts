/** What `%` stands for where the word fits the pattern. */
export function stemOf(pattern: string, word: string): string | undefined {
  const percent = pattern.indexOf("%");
  if (percent < 0) return pattern === word ? "" : undefined;
  const [before, after] = [pattern.slice(0, percent), pattern.slice(percent + 1)];
  const fits = word.length >= pattern.length - 1 && word.startsWith(before) && word.endsWith(after);
  return fits ? word.slice(before.length, word.length - after.length) : undefined;
}

export const withStem = (pattern: string, stem: string): string => pattern.replace("%", () => stem);

export const withoutBreaks = (text: string): string => text.replace(/\\\r?\n\s*/g, " ");

/** The offset of the bracket that closes the one at `open`, or the text's length. */
export function closingBracket(text: string, open: number): number {
  const close = text[open] === "(" ? ")" : "}";
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    if (text[at] === text[open]) depth++;
    else if (text[at] === close && --depth === 0) return at;
  }
  return text.length;
}

/** The first of these characters that is outside all brackets, or -1. */
export function findOutsideBrackets(text: string, characters: string, from = 0): number {
  for (let at = from; at < text.length; at++) {
    if (characters.includes(text[at])) return at;
    if (text[at] === "(" || text[at] === "{") at = closingBracket(text, at);
  }
  return -1;
}

export function splitArguments(text: string): string[] {
  const parts: string[] = [];
  let from = 0;
  for (
    let comma = findOutsideBrackets(text, ",");
    comma >= 0;
    comma = findOutsideBrackets(text, ",", from)
  ) {
    parts.push(text.slice(from, comma));
    from = comma + 1;
  }
  return [...parts, text.slice(from)];
}
