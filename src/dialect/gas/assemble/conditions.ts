import { LineError } from "../../../source/diagnostic.ts";
import { NONE } from "../../../model/program.ts";
import type { Origin } from "./origin.ts";

interface Condition {
  readonly origin: Origin;
  /** Whether the whole block lies in a branch that is not taken. */
  readonly dead: boolean;
  taken: boolean;
  hasElse: boolean;
}

/** The open `.if` blocks. `begin`, `otherwise` and `end` say whether their own line was live. */
export class Conditions {
  skipping = false;
  private readonly open: Condition[] = [];

  get depth(): number {
    return this.open.length;
  }

  /** Where the innermost open block began. */
  get innermost(): Origin | undefined {
    return this.open.at(-1)?.origin;
  }

  begin(origin: Origin, holds: () => boolean): boolean {
    const condition = { origin, dead: this.skipping, taken: false, hasElse: false };
    this.open.push(condition);
    return this.enterBranch(condition, holds);
  }

  /** `.elseif`, or without a test `.else`. */
  otherwise(holds?: () => boolean): boolean {
    const condition = this.current(holds ? ".elseif" : ".else");
    if (condition.hasElse) throw new LineError("this .if already had its .else", NONE);
    condition.hasElse = !holds;
    return this.enterBranch(condition, holds ?? (() => true));
  }

  end(): boolean {
    this.skipping = this.current(".endif").dead;
    this.open.pop();
    return !this.skipping;
  }

  /** Leaves blocks without their `.endif`, as `.exitm` does. */
  unwindTo(depth: number): void {
    while (this.open.length > depth) this.end();
  }

  private enterBranch(condition: Condition, holds: () => boolean): boolean {
    this.skipping = true;
    if (condition.dead || condition.taken) return !condition.dead;
    // If the test fails with an error, no branch is assembled.
    condition.taken = true;
    condition.taken = holds();
    this.skipping = !condition.taken;
    return true;
  }

  private current(directive: string): Condition {
    const condition = this.open.at(-1);
    if (!condition) throw new LineError(`${directive} without .if`, NONE);
    return condition;
  }
}
