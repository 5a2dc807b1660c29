import { posix } from "node:path";
import { UNKNOWN, wordsOf } from "../command.ts";
import { stemOf, withStem } from "./text.ts";

/** A product of two lengths can pass the limit on a string before any budget is looked at. */
const LONGEST_RESULT = 20_000_000;

export function eachWord(text: string, change: (word: string) => string): string {
  const words = wordsOf(text).map(change).filter(Boolean);
  const length = words.reduce((sum, word) => sum + word.length, 0);
  return length > LONGEST_RESULT ? UNKNOWN : words.join(" ");
}

export function substitute(from: string, to: string, text: string): string {
  return eachWord(text, (word) => {
    const stem = stemOf(from.trim(), word);
    return stem === undefined ? word : withStem(to.trim(), stem);
  });
}

function replaced(from: string, to: string, text: string): string {
  const parts = from ? text.split(from) : [text, ""];
  return parts.length * to.length > LONGEST_RESULT ? UNKNOWN : parts.join(to);
}

/** A word that is not known may or may not fit, so it stays to tell of that. */
function filtered(patterns: string, text: string, wanted: boolean): string {
  const list = wordsOf(patterns);
  const fits = (word: string): boolean => list.some((each) => stemOf(each, word) !== undefined);
  return eachWord(text, (word) => (word === UNKNOWN || fits(word) === wanted ? word : ""));
}

/** The functions of make that need nothing but their arguments. */
export const TEXT_FUNCTIONS = new Map<string, (...values: string[]) => string>([
  ["subst", (from, to = "", text = "") => replaced(from, to, text)],
  ["patsubst", (from, to = "", text = "") => substitute(from, to, text)],
  ["addprefix", (prefix, text = "") => eachWord(text, (word) => prefix + word)],
  ["addsuffix", (suffix, text = "") => eachWord(text, (word) => word + suffix)],
  ["dir", (text) => eachWord(text, (word) => word.slice(0, word.lastIndexOf("/") + 1) || "./")],
  ["notdir", (text) => eachWord(text, (word) => word.slice(word.lastIndexOf("/") + 1))],
  ["basename", (text) => eachWord(text, (word) => word.replace(/\.[^./]*$/, ""))],
  ["suffix", (text) => eachWord(text, (word) => posix.extname(word))],
  ["filter", (patterns, text = "") => filtered(patterns, text, true)],
  ["filter-out", (patterns, text = "") => filtered(patterns, text, false)],
  ["findstring", (wanted, text = "") => (text.includes(wanted) ? wanted : "")],
  ["firstword", (text) => wordsOf(text)[0] ?? ""],
  ["lastword", (text) => wordsOf(text).at(-1) ?? ""],
  ["word", (index, text = "") => wordsOf(text)[Number(index) - 1] ?? ""],
  ["words", (text) => String(wordsOf(text).length)],
  [
    "wordlist",
    (from, to, text = "") =>
      wordsOf(text)
        .slice(Number(from) - 1, Number(to))
        .join(" "),
  ],
  ["sort", (text) => [...new Set(wordsOf(text))].sort().join(" ")],
  ["strip", (text) => wordsOf(text).join(" ")],
  ["info", () => ""],
  ["warning", () => ""],
]);
