import { posix } from "node:path";
import { UNKNOWN } from "./shell.ts";

/** Values that hide the global ones: automatic variables, arguments, a loop's variable. */
export type Locals = Readonly<Record<string, string>>;

const BUILT_IN = { AS: "as", CC: "cc", LD: "ld", MAKE: "make", RM: "rm -f" };
const DEEPEST_NESTING = 40;
/** In characters. Variables that refer to each other twice over would otherwise never finish. */
const EXPANSION_BUDGET = 20_000_000;

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** What `%` stands for where the word fits the pattern. */
export function stemOf(pattern: string, word: string): string | undefined {
  const percent = pattern.indexOf("%");
  if (percent < 0) return pattern === word ? "" : undefined;
  const [before, after] = [pattern.slice(0, percent), pattern.slice(percent + 1)];
  const fits = word.length >= pattern.length - 1 && word.startsWith(before) && word.endsWith(after);
  return fits ? word.slice(before.length, word.length - after.length) : undefined;
}

export const withStem = (pattern: string, stem: string): string => pattern.replace("%", () => stem);

const eachWord = (text: string, change: (word: string) => string): string =>
  wordsOf(text).map(change).filter(Boolean).join(" ");

function substitute(from: string, to: string, text: string): string {
  return eachWord(text, (word) => {
    const stem = stemOf(from.trim(), word);
    return stem === undefined ? word : withStem(to.trim(), stem);
  });
}

const fitsAny = (patterns: string, word: string): boolean =>
  wordsOf(patterns).some((pattern) => stemOf(pattern, word) !== undefined);

const FUNCTIONS = new Map<string, (...values: string[]) => string>([
  ["subst", (from, to = "", text = "") => (from ? text.split(from).join(to) : text)],
  ["patsubst", (from, to = "", text = "") => substitute(from, to, text)],
  ["addprefix", (prefix, text = "") => eachWord(text, (word) => prefix.trim() + word)],
  ["addsuffix", (suffix, text = "") => eachWord(text, (word) => word + suffix.trim())],
  ["dir", (text) => eachWord(text, (word) => `${posix.dirname(word)}/`)],
  ["notdir", (text) => eachWord(text, (word) => posix.basename(word))],
  ["basename", (text) => eachWord(text, (word) => word.replace(/\.[^./]*$/, ""))],
  [
    "filter",
    (patterns, text = "") => eachWord(text, (word) => (fitsAny(patterns, word) ? word : "")),
  ],
  [
    "filter-out",
    (patterns, text = "") => eachWord(text, (word) => (fitsAny(patterns, word) ? "" : word)),
  ],
  ["firstword", (text) => wordsOf(text)[0] ?? ""],
  ["word", (index, text = "") => wordsOf(text)[Number(index) - 1] ?? ""],
  ["if", (condition, then = "", otherwise = "") => (condition.trim() ? then : otherwise)],
  ...["wildcard", "sort", "strip", "abspath", "realpath"].map(
    (name) => [name, (text: string) => text.trim()] as const,
  ),
  ...["info", "warning", "error"].map((name) => [name, () => ""] as const),
]);

/** The variables of a Makefile, and the functions that need nothing but text. */
export class MakeVariables {
  /** Receives the text of each `$(eval ...)`. */
  onEval: (text: string) => void = () => {};
  private readonly values: Map<string, string>;
  private depth = 0;
  private budget = EXPANSION_BUDGET;

  constructor(folder: string) {
    this.values = new Map(Object.entries({ ...BUILT_IN, CURDIR: folder }));
  }

  /** Whether something was left unexpanded because it grew too large. */
  get exhausted(): boolean {
    return this.budget <= 0;
  }

  assign(name: string, operator: string, text: string): void {
    const known = this.values.get(name);
    if (operator === "?=") this.values.set(name, known ?? text);
    else if (operator === "+=") this.values.set(name, known ? `${known} ${text}` : text);
    else if (operator === "!=") this.values.set(name, UNKNOWN);
    else if (operator === "=") this.values.set(name, text);
    else this.values.set(name, this.expand(text).split("$").join("$$"));
  }

  expand(text: string, locals: Locals = {}): string {
    this.budget -= text.length + 10;
    if (this.depth >= DEEPEST_NESTING || this.exhausted) return UNKNOWN;
    this.depth++;
    let result = "";
    let from = 0;
    for (let at = text.indexOf("$"); at >= 0; at = text.indexOf("$", from)) {
      result += text.slice(from, at);
      const next = text.charAt(at + 1);
      const isBracket = next === "(" || next === "{";
      from = isBracket ? closingBracket(text, at + 1) + 1 : at + 2;
      if (isBracket) result += this.reference(text.slice(at + 2, from - 1), locals);
      else result += next === "$" ? "$" : this.variable(next, locals);
    }
    this.depth--;
    this.budget -= result.length;
    return result + text.slice(from);
  }

  private variable(name: string, locals: Locals): string {
    if (Object.hasOwn(locals, name)) return locals[name];
    return this.expand(this.values.get(name) ?? "", locals);
  }

  private reference(inside: string, locals: Locals): string {
    const call = /^([a-z-]+)\s+/.exec(inside);
    if (call) return this.call(call[1], splitArguments(inside.slice(call[0].length)), locals);
    const name = this.expand(inside, locals);
    const [, variable, from, to] = /^([^:]*):([^=]*)=(.*)$/.exec(name) ?? [];
    if (variable === undefined) return this.variable(name, locals);
    const wildcard = from.includes("%") ? "" : "%";
    return substitute(wildcard + from, wildcard + to, this.variable(variable, locals));
  }

  private call(name: string, written: readonly string[], locals: Locals): string {
    const expand = (text: string): string => this.expand(text, locals);
    if (name === "foreach") {
      const [variable, list = "", ...body] = written;
      const pass = (word: string): string =>
        this.expand(body.join(","), { ...locals, [variable.trim()]: word });
      return eachWord(expand(list), pass);
    }
    const values = written.map(expand);
    if (name === "call")
      return this.variable(values[0].trim(), {
        ...locals,
        ...Object.fromEntries(values.entries()),
      });
    if (name !== "eval") return FUNCTIONS.get(name)?.(...values) ?? UNKNOWN;
    this.onEval(values.join(","));
    return "";
  }
}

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

function splitArguments(text: string): string[] {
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
