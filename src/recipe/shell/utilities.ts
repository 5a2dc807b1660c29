import { posix, resolve } from "node:path";
import { toDisplay } from "../../source/display.ts";
import { type Invocation, isKnown, programOf, UNKNOWN } from "../command.ts";
import { fitsPattern, type Reading } from "../reading.ts";

/** Undefined where only running the build would tell. */
export type Truth = boolean | undefined;

export const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);
export const both = (a: Truth, b: Truth): Truth => (a === false || b === false ? false : a && b);
export const either = (a: Truth, b: Truth): Truth => not(both(not(a), not(b)));

const LONGEST_FILE = 65_536;

/** What a command prints, for those that need nothing but their arguments and the files. */
export function printedBy(command: Invocation, reading: Reading): string {
  const { cwd, inputText, piped } = command;
  const parameters = command.words.slice(1);
  const operands = parameters.filter((word) => !word.startsWith("-"));
  const [first = "", second = ""] = operands;
  const hasOptions = operands.length < parameters.length;
  const input = inputText ?? piped?.outputText ?? UNKNOWN;
  const lines = (all: readonly string[]): string => all.map((line) => `${line}\n`).join("");
  const contentOf = (name: string): string => {
    const text = reading.file(resolve(cwd, name))?.text;
    return text === undefined || text.length > LONGEST_FILE ? UNKNOWN : toDisplay(text);
  };

  switch (programOf(command)) {
    case "echo":
      // Shells disagree about backslashes here.
      if (parameters.some((word) => word.includes("\\"))) return UNKNOWN;
      if (parameters[0] === "-n") return parameters.slice(1).join(" ");
      return lines([parameters.slice(Number(parameters[0] === "-e")).join(" ")]);
    case "printf":
      return formatted(parameters);
    case "pwd":
      return lines([cwd]);
    case "dirname":
      return lines([isKnown(first) ? posix.dirname(first) : UNKNOWN]);
    case "basename":
      return lines([posix.basename(first, second)]);
    case "realpath":
    case "readlink":
      return lines([resolve(cwd, first)]);
    case "which":
      return lines(operands);
    case "cat":
      if (hasOptions) return UNKNOWN;
      return operands.length > 0 ? operands.map(contentOf).join("") : input;
    case "ls":
      return operands.length > 0 && operands.every((name) => reading.size(resolve(cwd, name)))
        ? lines(operands.toSorted())
        : UNKNOWN;
    case "sort":
      return parameters.length > 0 ? UNKNOWN : lines(input.split("\n").filter(Boolean).sort());
    default:
      return UNKNOWN;
  }
}

function formatted([format = "", ...values]: readonly string[]): string {
  const escapes: Readonly<Record<string, string>> = { "\\n": "\n", "\\t": "\t", "%%": "%" };
  const text = format.replace(/[\\%][^]/g, (code) =>
    code === "%s" || code === "%d" ? (values.shift() ?? "") : (escapes[code] ?? UNKNOWN),
  );
  return values.length > 0 ? UNKNOWN : text;
}

const ORDERS = new Map<string, (a: number, b: number) => boolean>([
  ["-eq", (a, b) => a === b],
  ["-ne", (a, b) => a !== b],
  ["-lt", (a, b) => a < b],
  ["-le", (a, b) => a <= b],
  ["-gt", (a, b) => a > b],
  ["-ge", (a, b) => a >= b],
]);
const LONGEST_TEST = 100;

/** The outcome of `test` with these arguments. `exists` answers for a path as it is written. */
export function testOutcome(
  words: readonly string[],
  exists: (path: string, wantsFolder: boolean) => Truth,
): Truth {
  if (words.length > LONGEST_TEST) return undefined;
  const of = (from: number, to?: number): Truth => testOutcome(words.slice(from, to), exists);
  if (words.includes("(")) return undefined;
  for (const [signs, join] of [
    [["-o", "||"], either],
    [["-a", "&&"], both],
  ] as const) {
    const at = words.findIndex((word, index) => index > 0 && signs.some((sign) => sign === word));
    if (at > 0) return join(of(0, at), of(at + 1));
  }
  const [first = "", second, third] = words;
  if (first === "!" && words.length > 1) return not(of(1));
  if (!words.every(isKnown)) return undefined;
  if (words.length < 2) return first !== "";
  if (words.length === 2) {
    if (first === "-n" || first === "-z") return (second === "") === (first === "-z");
    return /^-[defrsx]$/.test(first) ? exists(second, first === "-d") : undefined;
  }
  if (/^(?:==?|!=)$/.test(second)) return fitsPattern(third, first) === (second !== "!=");
  return ORDERS.get(second)?.(Number(first), Number(third));
}
