import { identityOf, type RuleFinding } from "../findings.ts";
import type { Gate } from "../gate/gate.ts";
import { groupOf } from "./choice.ts";

export interface Dropped {
  readonly finding: RuleFinding;
  readonly reason: string;
}

/** What became of the fixes so far. It holds nothing of the rounds in which they were found. */
export class Ledger {
  constructor(
    /** How many landed, by rule and by grounds. */
    readonly applied: Record<string, number> = {},
    readonly grounds: Record<string, number> = {},
    /** One that landed, for each rule and file. */
    readonly landed = new Map<string, RuleFinding>(),
    readonly dropped: Dropped[] = [],
    /** Why each dropped one is not tried again, by the identity of its finding. */
    readonly refused = new Map<string, string>(),
  ) {}

  copy(): Ledger {
    const { applied, grounds, landed, dropped, refused } = this;
    return new Ledger(
      { ...applied },
      { ...grounds },
      new Map(landed),
      [...dropped],
      new Map(refused),
    );
  }

  withLandingsOf({ applied, grounds, landed }: Ledger): Ledger {
    return new Ledger(applied, grounds, landed, this.dropped, this.refused);
  }

  /** One fix for each rule and file, of those that an earlier copy does not have. */
  landedSince({ landed }: Ledger): RuleFinding[] {
    return [...this.landed].flatMap(([group, each]) => (landed.get(group) === each ? [] : each));
  }

  drop(finding: RuleFinding, reason: string): void {
    this.dropped.push({ finding: detached(finding), reason });
    this.refused.set(identityOf(finding), reason);
  }

  /** The parts of a divisible fix follow each other, and count once. */
  land(fixes: readonly { readonly finding: RuleFinding }[], gate: Gate): void {
    const { applied, grounds } = this;
    let last: RuleFinding | undefined;
    for (const { finding } of fixes) {
      if (finding === last) continue;
      applied[finding.rule.id] = (applied[finding.rule.id] ?? 0) + 1;
      const basis = gate.groundsOf(finding);
      grounds[basis] = (grounds[basis] ?? 0) + 1;
      if (last?.rule !== finding.rule || last.problem.file !== finding.problem.file)
        this.landed.set(groupOf(finding), detached(finding));
      last = finding;
    }
  }
}

/** A finding without its fix, which would keep the analysis of its round alive. */
function detached({ rule, severity, doubt, landsLast, waits, problem }: RuleFinding): RuleFinding {
  const { tree, file, at, message } = problem;
  const { spec, cpu, syntax } = tree;
  return {
    rule,
    severity,
    doubt,
    landsLast,
    waits,
    fix: "",
    problem: {
      tree: { spec, cpu, syntax, files: [], program: undefined },
      file,
      at,
      message,
      fix: "",
    },
  };
}
