import type { Expression } from "../../syntax/gas/expression.ts";
import { Char, isDigit } from "../../syntax/gas/scan.ts";
import { NONE } from "../program.ts";
import type { Value } from "./evaluate.ts";
import type { ExpandedLine, Origin } from "./origin.ts";
import type { Fragment } from "./section.ts";

/** The point of the source at which an expression stands, which gives its names their meaning. */
export interface Site extends Origin {
  readonly symbols: SymbolTable;
  readonly fragment: Fragment;
  readonly offset: number;
  /** How many definitions came before it. */
  readonly epoch: number;
}

/** A label, or one assignment to a name. */
export class Definition implements Site {
  /** All definitions of the name in order, where there are several. */
  versions: Definition[] | undefined = undefined;
  /** Index into `Program.symbols`. */
  index: number = NONE;
  /** For an equate, known once it has been evaluated. */
  dependsOnLabel: boolean;
  /** The equate's value, if `generation` is the evaluator's. */
  value: Value | undefined = undefined;
  generation = 0;
  evaluating = false;
  readonly epoch: number;

  constructor(
    readonly name: string,
    /** Undefined for a label. */
    readonly expression: Expression | undefined,
    readonly symbols: SymbolTable,
    readonly fragment: Fragment,
    readonly offset: number,
    readonly line: number,
    readonly expansion: ExpandedLine | undefined,
  ) {
    this.epoch = symbols.definitions.length;
    this.dependsOnLabel = expression === undefined;
  }
}

export function isNumericLabel(name: string): boolean {
  return isDigit(name.charCodeAt(0));
}

/** The names of one assembled file and its includes. */
export class SymbolTable {
  readonly definitions: Definition[] = [];
  readonly equates: Definition[] = [];
  readonly bindings = new Map<string, "global" | "weak" | "local">();
  private readonly latest = new Map<string, Definition>();

  get(name: string): Definition | undefined {
    return this.latest.get(name);
  }

  /** `previous` is what `get` gives for its name. */
  add(definition: Definition, previous: Definition | undefined): void {
    if (previous) {
      definition.versions = previous.versions ??= [previous];
      definition.versions.push(definition);
    }
    this.latest.set(definition.name, definition);
    this.definitions.push(definition);
    if (definition.expression !== undefined) this.equates.push(definition);
  }

  /** The definition in force at `epoch`. Before the first, LLVM takes the last. */
  find(name: string, epoch: number): Definition | undefined {
    if (isNumericLabel(name)) {
      const latest = this.latest.get(name.slice(0, -1));
      const versions = latest ? (latest.versions ?? [latest]) : [];
      const backward = name.charCodeAt(name.length - 1) === Char.LowerB;
      return versions[countBefore(versions, epoch) - (backward ? 1 : 0)];
    }
    const latest = this.latest.get(name);
    if (!latest?.versions) return latest;
    return latest.versions[countBefore(latest.versions, epoch) - 1] ?? latest;
  }

  isWeak(name: string): boolean {
    return this.bindings.size > 0 && this.bindings.get(name) === "weak";
  }
}

function countBefore(versions: readonly Definition[], epoch: number): number {
  let low = 0;
  for (let high = versions.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (versions[middle].epoch < epoch) low = middle + 1;
    else high = middle;
  }
  return low;
}
