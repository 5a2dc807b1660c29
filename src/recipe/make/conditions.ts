import { cached } from "../../source/collections.ts";
import { isKnown, wordsOf } from "../command.ts";
import { splitArguments } from "./text.ts";
import type { MakeVariables } from "./variables.ts";

const DIRECTIVE = /^(else\b\s*)?(?:(ifn?eq|ifn?def)\b\s*(.*)|(endif)\b.*)?$/;
const VARIABLE = /^(?:\$\(strip\s+)?\$[({](\w+)[)}]\)?$/;
const FILTER = /^\$\(filter\s+(.*)\)$/;

/** Which lines of a Makefile count, and which values its conditions look for. */
export class Conditions {
  /** By variable. An empty list is for one that is only asked whether it is set. */
  readonly choices = new Map<string, Set<string>>();
  private readonly open: { isActive: boolean; isSettled: boolean }[] = [];

  constructor(
    private readonly variables: MakeVariables,
    private readonly everyBranch: boolean,
  ) {}

  get isActive(): boolean {
    return this.everyBranch || (this.open.at(-1)?.isActive ?? true);
  }

  /** False if the line is no conditional. */
  take(line: string): boolean {
    const [whole, isElse, test, operands, isEnd] = DIRECTIVE.exec(line) ?? [];
    if (!whole) return false;
    const isSettled = isElse || isEnd ? (this.open.pop()?.isSettled ?? false) : !this.isActive;
    if (isEnd) return true;
    const holds = test === undefined || this.holds(test, operands, isSettled);
    this.open.push({ isActive: holds && !isSettled, isSettled: holds || isSettled });
    return true;
  }

  /** What a program would print is taken to equal nothing, as such tests single out other systems. */
  private holds(test: string, operands: string, isSkipped: boolean): boolean {
    const expand = (text: string): string => (isSkipped ? "" : this.variables.expand(text).trim());
    if (test.endsWith("def")) {
      if (/^\w+$/.test(operands)) cached(this.choices, operands, () => new Set());
      return this.variables.isDefined(expand(operands)) === (test === "ifdef");
    }
    const sides = operands.startsWith("(")
      ? splitArguments(operands.slice(1, operands.lastIndexOf(")")))
      : Array.from(operands.matchAll(/"([^"]*)"|'([^']*)'/g), ([, a, b]) => a ?? b);
    this.note(sides);
    const [left = "", right = ""] = sides.map(expand);
    return (left === right && isKnown(left)) === (test === "ifeq");
  }

  private note(written: readonly string[]): void {
    const sides = written.map((side) => side.trim().replace(/^"(.*)"$/, "$1"));
    const name = sides.map((side) => VARIABLE.exec(side)?.[1]).find(Boolean);
    const values = sides.filter((side) => !side.includes("$")).flatMap(wordsOf);
    if (name) for (const value of values) cached(this.choices, name, () => new Set()).add(value);
    for (const side of sides) {
      const filter = FILTER.exec(side)?.[1];
      if (filter && !filter.includes("filter")) this.note(splitArguments(filter));
    }
  }
}
