import type { Sources } from "../../source/sources.ts";
import type { Edit, Fix } from "../edit.ts";
import { hasSafeFix, identityOf, type RuleFinding } from "../findings.ts";
import { isNearChange } from "../gate/truth.ts";
import type { Workspace } from "../workspace.ts";
import { contentsAfter, lower } from "./apply.ts";
import { banning, type Bans, NEVER_SETTLES } from "./bans.ts";
import { chooser, groupOf } from "./choice.ts";
import { Ledger } from "./ledger.ts";
import { editsOf, type Planned, withoutCollisions } from "./merge.ts";
import { prove, type Snapshot } from "./proof.ts";
import { applyProven, permitted } from "./round.ts";

export interface FixRequest {
  readonly unsafe: boolean;
  /** Chooses among the workspace's findings, by index. All are chosen if it is not given. */
  readonly accept?: (finding: number) => boolean;
}

export interface Caution extends FixRequest {
  /** Passes over the fixes that add a line beside a real change, where it may be in one version only. */
  readonly sparesChanges?: boolean;
}

export interface Attempt {
  readonly after: Workspace;
  readonly ledger: Ledger;
  readonly banned: Bans;
  /** The findings that still had fixes when the rounds ran out. */
  readonly restless: readonly RuleFinding[];
}

interface PlannedFinding extends Planned {
  readonly finding: RuleFinding;
}

/** How things stood before a round: the ledger, and the files that the round changed. */
interface RoundStart {
  readonly ledger: Ledger;
  readonly files: ReadonlyMap<string, Uint8Array | undefined>;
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
  private ledger = new Ledger();
  private readonly isChosen: ReturnType<typeof chooser>;
  private restless: readonly RuleFinding[] = [];
  private round = 0;
  private previous: RoundStart | undefined;

  constructor(
    private current: Workspace,
    private readonly request: Caution,
    private banned: Bans,
  ) {
    this.isChosen = request.accept ? chooser(current.findings, request.accept) : () => true;
  }

  get outcome(): Attempt {
    const { current, ledger, banned, restless } = this;
    return { after: current, ledger, banned, restless };
  }

  /** Runs one round, and says whether it had anything to do. */
  advance(): boolean {
    const { current } = this;
    const ledgerBefore = this.ledger.copy();
    const contents = this.rewrite();
    if (!contents) return false;
    // Nearly every proof succeeds, and its builds have use for the memory of the findings.
    this.forget();
    let outcome = prove(current, contents, this.onTree);
    if (!("trees" in outcome)) {
      this.ledger = ledgerBefore.copy();
      outcome = this.sortOut();
      this.forget();
    }
    const { previous } = this;
    const files = new Map([...contents.keys()].map((path) => [path, current.sources.bytes(path)]));
    this.previous = { ledger: ledgerBefore, files };
    if (previous && isBackAt(previous, files, outcome.sources)) this.rewind(previous, ledgerBefore);
    this.current = current.next(outcome, this.ledger.refused);
    this.round++;
    return true;
  }

  /** Two rounds have undone each other. Neither counts, and the fixes of the first are not tried again. */
  private rewind({ ledger }: RoundStart, afterFirst: Ledger): void {
    this.banned = banning(this.banned, afterFirst.landedSince(ledger), NEVER_SETTLES);
    this.ledger = this.ledger.withLandingsOf(ledger);
    this.previous = undefined;
  }

  /** The files with this round's fixes made, which are entered as landed. */
  private rewrite(): Map<string, Uint8Array> | undefined {
    const { sources, permissions } = this.current;
    const fixes = withoutCollisions(this.due());
    if (fixes.length === 0 || this.round === MAX_ROUNDS) {
      this.restless = fixes.map(({ finding }) => finding);
      return undefined;
    }
    const { allowed, refused } = permitted(fixes, sources, permissions);
    this.enter(allowed, refused);
    return contentsAfter(lower(editsOf(allowed)), permissions);
  }

  /** Finds this round's fixes again, and keeps those that can be proven. */
  private sortOut(): Snapshot {
    const { current } = this;
    const fixes = withoutCollisions(this.due());
    const result = applyProven(current, fixes, current.permissions, this.onTree);
    this.enter(result.applied, result.refused);
    return result;
  }

  private enter(
    landed: readonly PlannedFinding[],
    refused: ReadonlyMap<PlannedFinding, string>,
  ): void {
    this.ledger.land(landed, this.current.gate);
    for (const [{ finding }, reason] of refused) this.ledger.drop(finding, reason);
  }

  /** Whoever chooses among the findings still has use for them. */
  private forget(): void {
    if (!this.request.accept) this.current.forget();
  }

  private readonly onTree = (detail: string): void =>
    this.current.options.onProgress?.({ stage: "prove", detail });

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
        if (!this.ledger.refused.has(identityOf(finding))) this.ledger.drop(finding, BESIDE_CHANGE);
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
}

/** Whether the files that two rounds changed are all as they were before the first. */
function isBackAt({ files }: RoundStart, second: RoundStart["files"], now: Sources): boolean {
  return [...new Map([...second, ...files])].every(([path, before]) => {
    const after = now.bytes(path);
    return before && after ? Buffer.compare(before, after) === 0 : before === after;
  });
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
