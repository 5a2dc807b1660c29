import { DiffminError } from "../../../source/diagnostic.ts";
import type { Config } from "./config.ts";
import { type Formula, START_ADDRESS } from "./scanner.ts";

/** What the modules export. */
export interface Exports {
  has(name: string): boolean;
  /** Undefined while the value depends on something that is not yet placed. */
  valueOf(name: string): number | undefined;
}

interface Definition {
  readonly formula: Formula;
  readonly isAddress: boolean;
  value?: number;
}

const DEFAULT_START = 0x200;
const MAX_DEPTH = 100;

/** The symbols that the linker defines: from its command line, its config and the layout. */
export class LinkerSymbols {
  private readonly definitions = new Map<string, Definition>();
  /** The symbols that are being evaluated. */
  private readonly pending = new Set<string>();

  constructor(
    private readonly config: Config,
    private readonly exports: Exports,
    defines: Readonly<Record<string, number>>,
    private readonly startAddress: number | undefined,
  ) {
    for (const [name, value] of Object.entries(defines)) this.define(name, () => value, false);
    for (const { name, at, type, value } of config.symbols) {
      if (value && type === "export") this.define(name, value, false, at);
    }
    for (const { name, at, type, value } of config.symbols) {
      if (value && type === "weak" && !this.isDefined(name)) this.define(name, value, false, at);
    }
  }

  error(message: string, at: number | undefined, hint?: string): DiffminError {
    const location = at === undefined ? undefined : this.config.file.locate(at);
    return new DiffminError({ message, location, hint });
  }

  define(name: string, formula: Formula, isAddress: boolean, at?: number): void {
    if (this.isDefined(name)) throw this.error(`the linker cannot define "${name}" again`, at);
    this.definitions.set(name, { formula, isAddress });
  }

  isDefined(name: string): boolean {
    return this.definitions.has(name) || this.exports.has(name);
  }

  isOwn(name: string): boolean {
    return this.definitions.has(name);
  }

  list(): { name: string; isAddress: boolean }[] {
    return Array.from(this.definitions, ([name, { isAddress }]) => ({ name, isAddress }));
  }

  /** `at` is the place in the config that needs the value. */
  valueOf(name: string, at?: number): number {
    if (name === START_ADDRESS && this.startAddress !== undefined) return this.startAddress;
    if (name === START_ADDRESS) {
      const formula = this.config.defaultStart ?? (() => DEFAULT_START);
      return this.guarded(name, at, () => this.evaluate(formula));
    }
    const definition = this.definitions.get(name);
    if (definition) {
      return (definition.value ??= this.guarded(name, at, () => this.evaluate(definition.formula)));
    }
    const value = this.exports.valueOf(name);
    if (value !== undefined) return value;
    const hint = "Export it from a module, or give it with --ld-define.";
    if (!this.exports.has(name)) throw this.error(`"${name}" is not defined here`, at, hint);
    throw this.error(`"${name}" depends on a segment that is not yet placed`, at);
  }

  evaluate(formula: Formula): number {
    return formula((name, at) => this.valueOf(name, at));
  }

  private guarded(name: string, at: number | undefined, evaluate: () => number): number {
    const { pending } = this;
    if (pending.has(name) || pending.size === MAX_DEPTH) {
      throw this.error(`"${name}" is defined through itself or over ${MAX_DEPTH} others`, at);
    }
    pending.add(name);
    try {
      return evaluate();
    } finally {
      pending.delete(name);
    }
  }
}
