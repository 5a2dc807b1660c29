import type { Expression } from "../syntax/expression.ts";
import type { Name } from "../syntax/name.ts";
import { NONE } from "../../../model/program.ts";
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
  /** Inside an `.eqv`, which only GNU as has, a name that is not set yet takes its first value. */
  readonly isInEqv?: boolean;
}

export enum Defined {
  /** By `.set`, so that it may be set again. */
  ForNow,
  /** As a label, also one that `.struct` makes a number. */
  ForGood,
  /** By `.eqv`: its expression is worked out wherever the name is used. */
  AtEachUse,
  /** By `.weakref`: it is 0 if nothing defines its target. */
  Weakly,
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
  /** For an `.eqv`, the use that `value` is for. */
  usedAt: Site | undefined = undefined;
  readonly epoch: number;

  constructor(
    readonly name: Name,
    /** Undefined for a label. */
    readonly expression: Expression | undefined,
    readonly defined: Defined,
    readonly symbols: SymbolTable,
    readonly fragment: Fragment,
    readonly offset: number,
    readonly line: number,
    readonly expansion: ExpandedLine | undefined,
  ) {
    this.epoch = symbols.definitions.length;
    this.dependsOnLabel = expression === undefined;
  }

  /** The point that gives the names in its expression their meaning, for one of its uses. */
  siteFor(use: Site): Site {
    if (this.defined !== Defined.AtEachUse) return this;
    const isLater = use.symbols === this.symbols && use.epoch > this.epoch;
    const { line, expansion, symbols, fragment, offset, epoch } = isLater ? use : this;
    return { line, expansion, symbols, fragment, offset, epoch, isInEqv: true };
  }
}

const PAGE_BITS = 10;
const PAGE_SIZE = 1 << PAGE_BITS;

/** The names of one assembled file and its includes. */
export class SymbolTable {
  readonly definitions: Definition[] = [];
  readonly equates: Definition[] = [];
  readonly bindings = new Map<Name, "global" | "weak" | "local">();
  /** By the name's number, in pages, since a small file uses few of the numbers. */
  private readonly latest: ((Definition | undefined)[] | undefined)[] = [];
  private readonly numeric = new Map<number, Definition[]>();

  get({ number }: Name): Definition | undefined {
    return this.latest[number >> PAGE_BITS]?.[number % PAGE_SIZE];
  }

  add(definition: Definition): void {
    const { name } = definition;
    this.definitions.push(definition);
    if (definition.expression !== undefined) this.equates.push(definition);
    if (name.kind === "numeric") {
      const namesakes = this.numeric.get(parseInt(name.text)) ?? [];
      namesakes.push(definition);
      this.numeric.set(parseInt(name.text), namesakes);
      return;
    }
    const previous = this.get(name);
    if (previous) {
      definition.versions = previous.versions ??= [previous];
      definition.versions.push(definition);
    }
    const page: (Definition | undefined)[] = (this.latest[name.number >> PAGE_BITS] ??=
      new Array<undefined>(PAGE_SIZE));
    page[name.number % PAGE_SIZE] = definition;
  }

  /** The definition in force at a site. Before the first, LLVM takes the last. */
  find(name: Name, { epoch, isInEqv }: Site): Definition | undefined {
    if (name.kind === "numeric") {
      const namesakes = this.numeric.get(parseInt(name.text)) ?? [];
      return namesakes[countBefore(namesakes, epoch) - (name.text.endsWith("b") ? 1 : 0)];
    }
    const latest = this.get(name);
    if (!latest?.versions) return latest;
    const { versions } = latest;
    return versions[countBefore(versions, epoch) - 1] ?? (isInEqv ? versions[0] : latest);
  }

  isWeak(name: Name): boolean {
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
