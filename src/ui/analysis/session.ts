import type { LiveReport } from "../../commands/live-report.ts";
import { findingsByFile, findingsByRule } from "../../report/formats/tally.ts";
import type { Finding, FixPreview, FixSummary, NoiseHunk, Progress } from "../../report/model.ts";
import {
  Decision,
  type Entry,
  type EntryDetail,
  type FindingDetail,
  FixKind,
  type RuleGroup,
  type Snapshot,
  type Watched,
} from "./protocol.ts";

/** The two trees, as they are on disk whenever they are asked for. */
export interface Workspace {
  compare(onProgress: (progress: Progress) => void): LiveReport;
  /** Works without a good build too. */
  watched(): Watched;
  /** What has happened beside the work since the last call, such as undoing an interrupted fix. */
  takeNotices(): string[];
}

const FIX_KINDS = { none: FixKind.None, safe: FixKind.Safe, unsafe: FixKind.Unsafe };

/**
 * Keeps a comparison and hands it out in pieces small enough to draw. Requests may name ids from
 * before the last `load`, so one that no longer exists is answered with undefined.
 */
export class Session {
  private comparison: LiveReport | undefined;
  private noiseByRoutine: NoiseHunk[][] | undefined;
  private lastSearch: { query: string; kept: Finding[] } | undefined;
  private proven: ReturnType<LiveReport["fix"]> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  private get current(): LiveReport {
    if (!this.comparison) throw new Error("nothing has been loaded");
    return this.comparison;
  }

  /** Compares the trees afresh. Decisions on the last findings pass to those that are still there. */
  load(decisions: Uint8Array): Snapshot {
    const earlier = this.comparison?.report.findings ?? [];
    this.comparison = this.workspace.compare(this.onProgress);
    this.noiseByRoutine = this.lastSearch = this.proven = undefined;
    const { trees, diff, changes, shifts, noise, score, rules, proof, notes, findings } =
      this.comparison.report;
    return {
      summary: { trees, diff, changes, shifts, noise, score, rules, proof, notes },
      fixes: Uint8Array.from(findings, ({ fix }) => FIX_KINDS[fix]),
      decisions: carryOver(decisions, earlier, findings),
    };
  }

  watched(): Watched {
    return this.workspace.watched();
  }

  takeNotices(): string[] {
    return this.workspace.takeNotices();
  }

  entries(query: string, withNoise: boolean): Entry[] {
    const matches = matcher(query);
    const mentions = ({
      label,
      old,
      new: now,
    }: Pick<NoiseHunk, "label" | "old" | "new">): boolean =>
      matches(label) ||
      [old, now].some(
        ({ file, lines }) => matches(file) || lines.some(({ text }) => matches(text)),
      );

    const { changes } = this.current.report;
    const entries: Entry[] = changes.flatMap((change, id) => {
      const { label, kind, old, new: now } = change;
      return mentions(change)
        ? { id, label, kind, isNoise: false, removed: old.size, added: now.size }
        : [];
    });
    for (const [index, hunks] of (withNoise ? this.noise() : []).entries()) {
      if (!hunks.some((hunk) => mentions(hunk) || matches(hunk.reason))) continue;
      const lines = (side: "old" | "new"): number =>
        hunks.reduce((sum, hunk) => sum + hunk[side].lines.length, 0);
      const [{ label, kind, new: now }] = hunks;
      entries.push({
        id: changes.length + index,
        label: label || now.file,
        kind,
        isNoise: true,
        removed: lines("old"),
        added: lines("new"),
      });
    }
    return entries;
  }

  entryDetails(ids: readonly number[]): (EntryDetail | undefined)[] {
    const { changes } = this.current.report;
    return ids.map((id) => {
      if (id < changes.length) return { change: changes[id] };
      const noise = this.noise().at(id - changes.length);
      return noise && { noise };
    });
  }

  groups(query: string): RuleGroup[] {
    const matches = matcher(query);
    const idsOf = (findings: Finding[]): Int32Array => Int32Array.from(findings, ({ id }) => id);
    // Each typed letter only narrows the search, and reading every message is slow.
    const { lastSearch } = this;
    const candidates =
      lastSearch && query.includes(lastSearch.query)
        ? lastSearch.kept
        : this.current.report.findings;
    const kept = candidates.filter(
      (finding) =>
        matches(finding.rule) ||
        matches(`${finding.tree}/${finding.file}`) ||
        matches(finding.sourceLine) ||
        matches(finding.message),
    );
    this.lastSearch = { query, kept };
    return findingsByRule(kept).map(([rule, findings]) => {
      const files = findingsByFile(findings);
      return {
        rule,
        ids: idsOf(files.flatMap(([, inFile]) => inFile)),
        files: files.map(([path, inFile]) => ({ path, ids: idsOf(inFile) })),
      };
    });
  }

  findings(ids: readonly number[]): (FindingDetail | undefined)[] {
    return ids.map((id) => {
      const finding = this.current.report.findings.at(id);
      if (!finding) return undefined;
      const { rule, severity, tree, file, line, column, fix, message, evidence, sourceLine } =
        finding;
      return { id, rule, severity, tree, file, line, column, fix, message, evidence, sourceLine };
    });
  }

  previews(ids: readonly number[]): (FixPreview[] | undefined)[] {
    return ids.map((id) => this.current.report.findings.at(id)?.preview());
  }

  prove(decisions: Uint8Array): FixSummary | undefined {
    const accepted = [...decisions.keys()].filter((id) => decisions[id] === Decision.Accepted);
    this.proven = this.current.fix(accepted);
    return this.proven.summary;
  }

  /** Writes what `prove` last proved. */
  write(): void {
    if (!this.proven) throw new Error("nothing has been proven");
    this.proven.write();
    this.proven = undefined;
  }

  private noise(): NoiseHunk[][] {
    if (this.noiseByRoutine) return this.noiseByRoutine;
    const routines: NoiseHunk[][] = [];
    for (const hunk of this.current.report.noiseHunks()) {
      const last = routines.at(-1);
      if (last?.[0].label === hunk.label && last[0].new.file === hunk.new.file) last.push(hunk);
      else routines.push([hunk]);
    }
    return (this.noiseByRoutine = routines);
  }
}

function matcher(query: string): (text: string) => boolean {
  const wanted = query.toLowerCase();
  return (text) => wanted === "" || text.toLowerCase().includes(wanted);
}

/**
 * Ids and line numbers change with an edit, so a finding is known by its line's text. Where several
 * share that and were decided differently, none of them keeps its decision.
 */
function carryOver(
  decisions: Uint8Array,
  earlier: readonly Finding[],
  now: readonly Finding[],
): Uint8Array {
  if (decisions.every((decision) => decision === Decision.Open)) return new Uint8Array(now.length);
  const identity = ({ rule, tree, file, column, fix, sourceLine }: Finding): string =>
    [rule, tree, file, column, fix, sourceLine].join("\0");
  const decided = new Map<string, Decision>();
  for (const finding of earlier) {
    const [key, decision] = [identity(finding), decisions[finding.id]];
    decided.set(key, (decided.get(key) ?? decision) === decision ? decision : Decision.Open);
  }
  return Uint8Array.from(now, (finding) => decided.get(identity(finding)) ?? Decision.Open);
}
