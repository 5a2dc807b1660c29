import type { Fix } from "./edit.ts";
import { hasSafeFix, identityOf, type RuleFinding } from "./findings.ts";
import type { Gate } from "./gate/gate.ts";
import type { Permissions } from "./permissions.ts";
import type { ActiveRule, Problem, Rule, Severity } from "./rule.ts";
import { isBuilt } from "./tree.ts";

/** What the findings of one stage of one rule are judged by. */
export interface Judging {
  readonly active: ActiveRule;
  readonly landsLast: boolean;
  readonly gate: Gate;
  readonly permissions: Permissions;
  /** Why the proof refused earlier fixes, by the identity of their findings. */
  readonly refused: ReadonlyMap<string, string>;
  /** Whether some safe fix lands before this stage's. */
  readonly hasEarlierFixes: boolean;
}

/** A finding whose fix is worked out, and put to the gate, when it is first asked for. */
export class JudgedFinding implements RuleFinding {
  private offered: Fix | string | undefined;
  private doubted: string | undefined;

  constructor(
    readonly problem: Problem,
    private readonly judging: Judging,
  ) {}

  get rule(): Rule {
    return this.judging.active.rule;
  }

  get landsLast(): boolean {
    return this.judging.landsLast;
  }

  get waits(): boolean {
    return this.judging.hasEarlierFixes && this.problem.mayBeMended === true;
  }

  get fix(): Fix | string {
    return (this.offered ??= this.judge());
  }

  get doubt(): string | undefined {
    return typeof this.fix === "string" ? undefined : this.doubted;
  }

  get severity(): Severity {
    const { rule, severity } = this.judging.active;
    return severity ?? (rule.severity === "error" && hasSafeFix(this) ? "error" : "warning");
  }

  private judge(): Fix | string {
    const { problem } = this;
    const { active, gate, permissions, refused } = this.judging;
    const { fix } = problem;
    if (typeof fix === "string") return fix;
    if (!isBuilt(problem.tree)) return "the tree cannot be built, so no fix could be proven";
    const refusal =
      permissions.whyNotEditable(problem.file) ??
      (refused.size > 0 ? refused.get(identityOf(this)) : undefined);
    if (refusal !== undefined) return refusal;
    const ruling = gate.rule(fix.claim, problem, active.isAskedFor ?? false);
    if (ruling && "harm" in ruling) return ruling.harm;
    this.doubted = ruling?.doubt;
    return fix;
  }
}
