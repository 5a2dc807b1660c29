import type { ModuleSettings } from "../../../model/version.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { type Cursor, quoted } from "../syntax/cursor.ts";
import { type Expression, isInteger, parseExpression } from "../syntax/expression.ts";
import type { Integer } from "../syntax/integer.ts";
import { argumentSpans } from "../syntax/macro.ts";
import type { Name } from "../syntax/name.ts";
import { NONE } from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import { type ExpandedLine, type Origin, spanInSource } from "./origin.ts";
import { Output } from "./output.ts";
import { Reader } from "./reader.ts";
import type { Fragment } from "./section.ts";
import { Defined, Definition, type Site, SymbolTable } from "./symbols.ts";

/** A `.comm` symbol, which the linker merges with others of its name. */
export interface Common {
  readonly name: Name;
  readonly size: number;
  readonly alignment: number;
  readonly origin: Origin;
}

/** One entry file with its includes, as it is assembled. As a Site, it is the point reached. */
export class Unit implements Site {
  line: number = NONE;
  expansion: ExpandedLine | undefined = undefined;
  readonly symbols = new SymbolTable();
  readonly commons: Common[] = [];
  /** By line, where the macro arguments start that a conditional has tested. They cannot become labels. */
  readonly testedArguments = new Map<number, Set<number>>();
  readonly output: Output;
  readonly reader: Reader;
  /** The row of its first line. */
  readonly firstLine: number;

  constructor(
    readonly assembly: Assembly,
    readonly path: string,
    readonly settings: ModuleSettings = {},
  ) {
    this.firstLine = assembly.recorder.lines.count;
    this.output = new Output(this);
    this.reader = new Reader(this);
  }

  get fragment(): Fragment {
    return this.output.fragment;
  }

  get offset(): number {
    return this.output.fragment.size;
  }

  get epoch(): number {
    return this.symbols.definitions.length;
  }

  /** The point reached, to keep. */
  here(): Site {
    this.assembly.countRetained();
    const { line, expansion, symbols, fragment, offset, epoch } = this;
    return { line, expansion, symbols, fragment, offset, epoch };
  }

  fold(expression: Expression): Integer | undefined {
    return this.assembly.evaluator.fold(expression, this);
  }

  /** False where a slot holds a plain label, which shows without a look at its symbol. */
  mayFold(slot: number): boolean {
    const { templates, equated } = this.assembly.cache;
    const name = templates.slots.name[slot];
    return name === NONE || equated.has(name);
  }

  /** Unlike `fold`, this knows the distance between labels that only fixed sizes separate. */
  valueNow(expression: Expression): Integer | undefined {
    const value = this.assembly.evaluator.evaluate(expression, this);
    return isInteger(value) ? value : undefined;
  }

  /** Reads an expression whose value is needed at once. */
  absolute(cursor: Cursor): Integer {
    const { at } = cursor;
    const value = this.valueNow(parseExpression(cursor));
    if (value !== undefined) return value;
    const hint = "It may use only numbers and constants that are defined above.";
    throw new LineError("the value must be known at this point", at, hint);
  }

  noteTestedArguments(): void {
    const { expansion, line, testedArguments } = this;
    if (!expansion) return;
    const starts = testedArguments.get(line) ?? new Set();
    for (const span of argumentSpans(expansion.body.pattern, expansion.call.values)) {
      starts.add(spanInSource(expansion, span)?.start ?? NONE);
    }
    testedArguments.set(line, starts);
  }

  warn(message: string, position?: number): void {
    this.assembly.problems.warn(message, this, position);
  }

  defineLabel(name: Name): void {
    if (name.kind !== "symbol" && !/^\d+$/.test(name.text)) {
      throw new LineError(`${quoted(name.text)} cannot be a label`, NONE);
    }
    const { section, offset } = this.fragment;
    if (!section.isAbsolute) this.define(name, undefined, Defined.ForGood, true);
    else if (name.kind === "symbol") this.defineEquate(name, offset + this.offset, Defined.ForGood);
    else throw new LineError("a numeric label is not supported after .struct", NONE);
  }

  defineEquate(
    name: Name,
    expression: Expression,
    defined = Defined.ForNow,
    mayRedefine = defined === Defined.ForNow,
  ): void {
    this.assembly.cache.equated.add(name.number);
    const constant = defined === Defined.AtEachUse ? undefined : this.fold(expression);
    const equate = this.define(name, constant ?? expression, defined, mayRedefine);
    // Evaluating each equate as it comes keeps a long chain of them from ever being deep.
    if (constant === undefined) this.assembly.evaluator.valueOf(equate);
  }

  private define(
    name: Name,
    expression: Expression | undefined,
    defined: Defined,
    mayRedefine: boolean,
  ): Definition {
    const { symbols, fragment, offset, line, expansion } = this;
    this.assembly.countRetained();
    const previous = symbols.get(name);
    if (previous && (previous.defined !== Defined.ForNow || !mayRedefine)) {
      throw this.assembly.problems.redefinition(name.text, previous);
    }
    const definition = new Definition(
      name,
      expression,
      defined,
      symbols,
      fragment,
      offset,
      line,
      expansion,
    );
    symbols.add(definition);
    return definition;
  }
}
