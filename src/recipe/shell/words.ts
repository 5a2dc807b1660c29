import { isKnown, UNKNOWN } from "../command.ts";
import { fitsPattern, hasWildcard } from "../reading.ts";
import { endOfNested } from "./tokens.ts";

/** What the expansion of a word asks of the shell. */
export interface Scope {
  /** Undefined for a variable that is not set. */
  variable(name: string): string | undefined;
  assign(name: string, value: string): void;
  /** What a variable that is not set expands to. */
  readonly unset: string;
  /** What a command prints. */
  output(command: string): string;
  glob(pattern: string): string[];
}

interface Piece {
  readonly text: string;
  readonly isQuoted: boolean;
}

/** Variables that feed on each other can double in length with every line. */
const LONGEST_WORD = 100_000;
const LONGEST_TRIMMED = 300;
const DEEPEST_NESTING = 20;
const NAME = /[A-Za-z_]\w*|[\d@*#?$!]/y;
const PARAMETER = /^([A-Za-z_]\w*|\d+|[@*#])(?:\[[@*0]\])?(:?[-=+?]|##?|%%?|\/\/?|\^\^|,,|$)([^]*)/;

/** The word as one value, as in an assignment. */
export function expandText(word: string, scope: Scope, depth = 0): string {
  return joined(pieces(word, scope, false, depth));
}

/** The body of a here-document, in which quotes are plain characters. */
export function expandDocument(text: string, scope: Scope): string {
  return joined(pieces(text, scope, true, 0));
}

/** The arguments that a word gives: split at unquoted blanks, and with patterns matched. */
export function expandWord(word: string, scope: Scope): string[] {
  const list = /^([^{}$"']*)\{([^{}$"']*,[^{}$"']*)\}([^{]*)$/.exec(word);
  if (list)
    return list[2].split(",").flatMap((each) => expandWord(list[1] + each + list[3], scope));
  const isList = /^"\$(?:@|\{@\}|\{\w+\[@\]\})"$/.test(word);
  const fields: Piece[][] = [[]];
  for (const { text, isQuoted } of pieces(isList ? word.slice(1, -1) : word, scope, false, 0)) {
    for (const [index, part] of (isQuoted ? [text] : text.split(/\s+/)).entries()) {
      if (index > 0) fields.push([]);
      if (isQuoted || part !== "") fields[fields.length - 1].push({ text: part, isQuoted });
    }
  }
  return fields.flatMap((field) => {
    const text = joined(field);
    const isPattern = field.some((piece) => !piece.isQuoted && hasWildcard(piece.text));
    if (isPattern) return scope.glob(text);
    return field.length > 0 ? [text] : [];
  });
}

function joined(all: readonly Piece[]): string {
  const length = all.reduce((sum, { text }) => sum + text.length, 0);
  return length > LONGEST_WORD ? UNKNOWN : all.map(({ text }) => text).join("");
}

function pieces(word: string, scope: Scope, isQuoted: boolean, depth: number): Piece[] {
  if (depth > DEEPEST_NESTING) return [{ text: UNKNOWN, isQuoted }];
  const special = isQuoted ? /[\\$`]/g : /[\\$`"']/g;
  const result: Piece[] = [];
  const add = (text: string, quoted = isQuoted): void =>
    void result.push({ text, isQuoted: quoted });
  let from = 0;
  for (let match = special.exec(word); match; match = special.exec(word)) {
    const { 0: sign, index } = match;
    const next = word.charAt(index + 1);
    const inside = (open: number): string =>
      word.slice(open + 1, (from = endOfNested(word, open)) - 1);
    add(word.slice(from, index));
    NAME.lastIndex = from = index + 1;

    if (sign === "\\") {
      from += word.startsWith("\r\n", from) ? 2 : 1;
      if (!/[\r\n]/.test(next)) add(isQuoted && !/[\\$`"]/.test(next) ? sign + next : next, true);
    } else if (sign === "'") add(inside(index), true);
    else if (sign === '"') add(joined(pieces(inside(index), scope, true, depth + 1)), true);
    else if (sign === "`") add(scope.output(inside(index)));
    else if (next === "{") add(parameter(inside(index + 1), scope, depth + 1));
    else if (word.startsWith("((", from))
      add(arithmetic(expandText(inside(index + 1), scope, depth + 1), scope));
    else if (next === "(") add(scope.output(inside(index + 1)));
    else {
      const name = NAME.exec(word)?.[0];
      from += name?.length ?? 0;
      add(name ? (scope.variable(name) ?? scope.unset) : "$");
    }
    special.lastIndex = from;
  }
  add(word.slice(from));
  return result;
}

function parameter(inside: string, scope: Scope, depth: number): string {
  const [, name, operator, rest] = PARAMETER.exec(inside) ?? [];
  if (name === undefined) return UNKNOWN;
  const stored = scope.variable(name);
  const isSet = operator.startsWith(":") ? Boolean(stored) : stored !== undefined;
  const operand = (text = rest): string => expandText(text, scope, depth);
  const value = stored ?? scope.unset;
  const sign = operator.at(-1);
  if (sign === "=" && !isSet) scope.assign(name, operand());
  if (sign === "-" || sign === "=") return isSet ? value : operand();
  if (sign === "+") return isSet ? operand() : "";
  if (sign === undefined || sign === "?") return value;
  if (!isKnown(value)) return UNKNOWN;
  if (sign === "^") return value.toUpperCase();
  if (sign === ",") return value.toLowerCase();
  if (sign !== "/") return trimmed(value, operand(), operator);
  const [pattern, replacement = ""] = rest.split("/").map((each) => operand(each));
  if (pattern === "" || /^[#%]/.test(pattern) || hasWildcard(pattern)) return UNKNOWN;
  if (value.length * replacement.length > LONGEST_WORD) return UNKNOWN;
  return value[operator === "/" ? "replace" : "replaceAll"](pattern, () => replacement);
}

/** `#` and `%` take the shortest match off the start or the end, and doubled the longest. */
function trimmed(value: string, pattern: string, operator: string): string {
  if (value.length > LONGEST_TRIMMED || !isKnown(pattern)) return UNKNOWN;
  const cuts = Array.from({ length: value.length + 1 }, (_, index) => index);
  if (operator === "##" || operator === "%") cuts.reverse();
  return operator.startsWith("#")
    ? value.slice(cuts.find((cut) => fitsPattern(pattern, value.slice(0, cut))))
    : value.slice(
        0,
        cuts.find((cut) => fitsPattern(pattern, value.slice(cut))),
      );
}

/** Sums of products, which is how recipes work out offsets. */
function arithmetic(expression: string, scope: Scope): string {
  const number = (term: string): number => {
    const text = /^[A-Za-z_]\w*$/.test(term) ? (scope.variable(term) ?? "") : term;
    return /^-?(?:0|[1-9]\d*|0x[\da-f]+)$/i.test(text) ? parseInt(text) : NaN;
  };
  const sum = expression
    .replace(/^\(|\)$|\s/g, "")
    .replace(/(?<=\w)-/g, "+-")
    .split("+")
    .reduce((total, term) => total + term.split("*").reduce((a, b) => a * number(b), 1), 0);
  return Number.isSafeInteger(sum) ? String(sum) : UNKNOWN;
}
