import { UNKNOWN } from "../command.ts";
import type { Script } from "./parse.ts";

export type Environment = Readonly<Record<string, string>>;

/** These are set wherever a build runs, but to values that the project does not hold. */
export const AMBIENT = /^(?:HOME|PATH|USER|OSTYPE|RANDOM|TMPDIR|[?$!])$/;

/** All that a subshell has a copy of. */
export class ShellState {
  variables = new Map<string, string>();
  exported = new Set<string>();
  functions = new Map<string, Script>();

  /** The first parameter is the script's own name. */
  constructor(
    public cwd: string,
    public parameters: readonly string[],
    environment: Environment = {},
  ) {
    for (const [name, value] of Object.entries(environment)) {
      this.variables.set(name, value);
      this.exported.add(name);
    }
  }

  get environment(): Environment {
    return Object.fromEntries([...this.variables].filter(([name]) => this.exported.has(name)));
  }

  variable(name: string): string | undefined {
    if (/^\d+$/.test(name)) return this.parameters.at(Number(name));
    if (name === "@" || name === "*") return this.parameters.slice(1).join(" ");
    if (name === "#") return String(this.parameters.length - 1);
    if (name === "BASH_SOURCE") return this.parameters[0];
    if (name === "PWD") return this.cwd;
    return this.variables.get(name) ?? (AMBIENT.test(name) ? UNKNOWN : undefined);
  }

  copy(): ShellState {
    const copy = new ShellState(this.cwd, this.parameters);
    copy.variables = new Map(this.variables);
    copy.exported = new Set(this.exported);
    copy.functions = new Map(this.functions);
    return copy;
  }

  /** Keeps only what also holds on the other of two ways that the script may have taken. */
  meet(other: ShellState): void {
    for (const name of new Set([...this.variables.keys(), ...other.variables.keys()]))
      if (this.variables.get(name) !== other.variables.get(name)) this.variables.set(name, UNKNOWN);
    this.functions = new Map([...other.functions, ...this.functions]);
  }
}
