import type { Edit, Fix } from "../edit.ts";
import { hasSafeFix, identityOf, type RuleFinding } from "../findings.ts";
import { isNearChange } from "../gate/truth.ts";
import type { Workspace } from "../workspace.ts";
import { chooser, groupOf } from "./choice.ts";
import { type Planned, withoutCollisions } from "./merge.ts";
import { applyProven } from "./round.ts";

export interface FixRequest {
  readonly unsafe: boolean;
  /** Chooses among the workspace's findings, by index. All are chosen if it is not given. */
  readonly accept?: (finding: number) => boolean;
}

export interface Caution extends FixRequest {
  /** Passes over the fixes that add a line beside a real change, where it may be in one version only. */
  readonly sparesChanges?: boolean;
}

export interface Dropped {
  readonly finding: RuleFinding;
  readonly reason: string;
}

/** The rules that may not fix a file, by rule and file. */
export type Bans = ReadonlyMap<string, Dropped>;

export interface Attempt {
  readonly after: Workspace;
  readonly applied: Record<string, number>;
  readonly grounds: Record<string, number>;
  readonly dropped: readonly Dropped[];
  readonly banned: Bans;
  /** The findings that still had fixes when the rounds ran out. */
  readonly restless: readonly RuleFinding[];
  /** A fix that landed, for each rule and file. */
  readonly landed: ReadonlyMap<string, RuleFinding>;
}

interface PlannedFinding extends Planned {
  readonly finding: RuleFinding;
}

/** Two are usual: one for the fixes that land at once, and one for those that copy their results. */
const MAX_ROUNDS = 8;
const BESIDE_CHANGE = "a new line beside a real change would make the plain diff longer";

/** Applies fixes and proves them, round after round, until none is left or the rounds run out. */
export function attemptFix(before: Workspace, request: Caution, banned: Bans): Attempt {
  const rounds = new Rounds(before, request, banned);
  while (rounds.advance());
  return rounds.outcome;
}

class Rounds {
  private readonly applied: Record<string, number> = {};
  private readonly grounds: Record<string, number> = {};
  private readonly dropped: Dropped[] = [];
  private readonly landed = new Map<string, RuleFinding>();
  /** Why each dropped fix is not tried again, by the identity of its finding. */
  private readonly refused = new Map<string, string>();
  private readonly isChosen: ReturnType<typeof chooser>;
  private restless: readonly RuleFinding[] = [];
  private round = 0;

  constructor(
    private current: Workspace,
    private readonly request: Caution,
    private readonly banned: Bans,
  ) {
    this.isChosen = request.accept ? chooser(current.findings, request.accept) : () => true;
  }

  get outcome(): Attempt {
    const { current, applied, grounds, dropped, banned, landed, restless } = this;
    return { after: current, applied, grounds, dropped, banned, landed, restless };
  }

  /** Runs one round, and says whether it had anything to do. Nothing of it outlives the call but the trees. */
  advance(): boolean {
    const { current } = this;
    const fixes = withoutCollisions(this.due());
    if (fixes.length === 0 || this.round++ === MAX_ROUNDS) {
      this.restless = fixes.map(({ finding }) => finding);
      return false;
    }
    const result = applyProven(current, fixes, current.permissions, (detail) =>
      current.options.onProgress?.({ stage: "prove", detail }),
    );
    this.count(result.applied);
    for (const [{ finding }, reason] of result.refused) this.drop(finding, reason);
    // Whoever chooses among the findings still has use for them.
    if (!this.request.accept) current.forget();
    this.current = current.next(result, this.refused);
    return true;
  }

  /** The fixes whose turn it is. Later ones are not even worked out. */
  private due(): PlannedFinding[] {
    const { current, round } = this;
    const { earlyFindings } = current;
    current.options.onProgress?.({ stage: "fix", detail: `round ${round + 1}` });
    // Other fixes would build on lines that these are about to read in another way.
    const reframings = this.plan(earlyFindings, (each) => !each.landsLast && does(each, "reframe"));
    if (reframings.length > 0) return reframings;
    const early = this.plan(earlyFindings, ({ landsLast }) => !landsLast);
    // The odd restyling that had to wait is not worth a round: a copy will most likely make it needless.
    if (early.some(({ finding }) => round === 0 || !does(finding, "restyle"))) return early;
    const late = this.plan(current.findings, ({ landsLast }) => landsLast);
    return late.length > 0 ? late : early;
  }

  private plan(
    findings: readonly RuleFinding[],
    isDue: (finding: RuleFinding) => boolean,
  ): PlannedFinding[] {
    const planned: PlannedFinding[] = [];
    for (let index = 0; index < findings.length; index++) {
      const finding = findings[index];
      const fix = isDue(finding) ? this.wantedFix(finding, index) : undefined;
      if (!fix) continue;
      const edits = fix.edits();
      if (
        this.request.sparesChanges &&
        edits.some((edit) => addsLineBesideChange(this.current, edit))
      ) {
        if (!this.refused.has(identityOf(finding))) this.drop(finding, BESIDE_CHANGE);
      } else if (fix.divisible && edits.length > 1)
        for (const edit of edits) planned.push({ finding, edits: [edit] });
      else if (edits.length > 0) planned.push({ finding, edits });
    }
    return planned;
  }

  private wantedFix(finding: RuleFinding, index: number): Fix | undefined {
    const { fix } = finding;
    if (typeof fix === "string" || !(this.request.unsafe || hasSafeFix(finding))) return undefined;
    if (this.banned.size > 0 && this.banned.has(groupOf(finding))) return undefined;
    return this.isChosen(finding, this.round === 0 ? index : undefined) ? fix : undefined;
  }

  private drop(finding: RuleFinding, reason: string): void {
    this.dropped.push({ finding: detached(finding), reason });
    this.refused.set(identityOf(finding), reason);
  }

  private count(fixes: readonly PlannedFinding[]): void {
    const { applied, grounds } = this;
    const { gate } = this.current;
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

function does({ fix }: RuleFinding, what: Fix["claim"]["does"]): boolean {
  return typeof fix !== "string" && fix.claim.does === what;
}

function addsLineBesideChange({ analysis }: Workspace, edit: Edit): boolean {
  if (edit.kind !== "label" && edit.kind !== "split" && edit.kind !== "carve") return false;
  return analysis.views.some(
    (view) => view.tree === edit.tree && isNearChange(analysis, view, edit.offset),
  );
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
