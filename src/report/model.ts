/**
 * The report model, which every output format draws on. Paths are relative to their tree, with
 * forward slashes. Text is Unicode, ready to show, but may hold control characters.
 */

import type { DialectName } from "../dialect/registry.ts";
import type { NoiseKind } from "../engine/noise.ts";

export interface TreeSummary {
  readonly name: string;
  /** The tree's folder, absolute. Not for output that is shared. */
  readonly root: string;
  readonly cpu: string;
  readonly syntax: DialectName;
  readonly address: number;
  readonly size: number;
  /** It is a bare dump, whose source is only in memory. */
  readonly isDump?: boolean;
}

export interface ShownLine {
  /** Counted from 1. Statements decoded from bytes have the number of the line that holds them. */
  readonly line: number;
  readonly text: string;
  readonly address?: number;
  /** The first bytes that it emits, as in "1d 00 10 e0". */
  readonly bytes?: string;
}

export interface ChangeSide {
  readonly address: number;
  readonly size: number;
  readonly file: string;
  readonly line: number;
  /** The removed or added lines. Empty for a padding change whose source text is the same. */
  readonly lines: readonly ShownLine[];
  /** Unchanged lines around them. */
  readonly before: readonly ShownLine[];
  readonly after: readonly ShownLine[];
}

export interface Change {
  readonly kind: "insert" | "delete" | "replace" | "move" | "padding";
  /** The enclosing routine or table. */
  readonly label: string;
  readonly old: ChangeSide;
  readonly new: ChangeSide;
  /** Why it is one, where its lines do not show that: "target Voice_Load became Voice_Reload". */
  readonly note?: string;
}

/** An operand in the old version. */
export interface Use {
  readonly label: string;
  readonly file: string;
  readonly line: number;
}

export interface Shift {
  readonly oldAddress: number;
  readonly size: number;
  readonly by: number;
  readonly space: "image" | "ram";
  /** The sources name what moved, or its bytes were matched, or only its uses speak for the move. */
  readonly grounds: "named" | "matched" | "assumed";
  /** For an assumed move: the operands that would be real changes without it. */
  readonly uses?: readonly Use[];
}

/** A checksum of the header that is right in both versions, and differs because other bytes do. */
export interface ChangedChecksum {
  readonly name: string;
  readonly address: number;
  readonly old: number;
  readonly new: number;
}

export type { NoiseKind };

/** Lines that differ although the bytes agree. */
export interface NoiseHunk {
  readonly kind: NoiseKind;
  /** Why these lines are no real change. */
  readonly reason: string;
  readonly label: string;
  readonly old: { readonly file: string; readonly lines: readonly ShownLine[] };
  readonly new: { readonly file: string; readonly lines: readonly ShownLine[] };
}

export interface FixPreview {
  readonly tree: string;
  readonly file: string;
  readonly line: number;
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** There may be hundreds of thousands, so the texts are getters that work when they are read. */
export interface Finding {
  /** Its index in `findings`, by which a fix is accepted. */
  readonly id: number;
  readonly rule: string;
  readonly severity: "error" | "warning";
  readonly tree: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly fix: "safe" | "unsafe" | "none";
  /** Safe fixes of other findings land first, and may mend it. `fix` tells of its line as it is now. */
  readonly waits?: boolean;
  /** Complete in itself; for a finding without a fix it also says why. */
  readonly message: string;
  /** Such as "0xe01234 became 0xe0123f, as did its target". */
  readonly evidence: string | undefined;
  readonly sourceLine: string;
  preview(): FixPreview[];
}

export interface Criterion {
  readonly id: string;
  readonly title: string;
  /** 0 to 10, rounded down; null where it could not be measured. */
  readonly score: number | null;
  readonly good: number;
  readonly total: number;
  /** What is counted, as in "pointers written as labels". */
  readonly counts: string;
  /** The score once the safe fixes are applied. */
  readonly afterFix: number | null;
}

export interface Score {
  readonly total: number;
  readonly afterFix: number;
  readonly criteria: readonly Criterion[];
}

export interface Proof {
  readonly identical: boolean;
  readonly sourceBytes: number;
  readonly dumpBytes: number;
}

/** What `--fix` did, or with `--dry-run` would do. */
export interface FixSummary {
  readonly written: boolean;
  readonly applied: Readonly<Record<string, number>>;
  /** The same fixes, counted by what they rest on. */
  readonly grounds?: Readonly<Record<string, number>>;
  /** The findings that remain without a safe fix, counted by rule and reason. */
  readonly leftAlone?: readonly { rule: string; reason: string; count: number }[];
  /** Relative to the current folder. */
  readonly files: readonly string[];
  /** Fixes that the proof refused. */
  readonly dropped: readonly {
    rule: string;
    tree: string;
    file: string;
    line: number;
    reason: string;
  }[];
  readonly rawLinesBefore?: number;
}

export interface LintReport {
  readonly trees: readonly TreeSummary[];
  readonly findings: readonly Finding[];
  /** Each rule that has a finding, with its one-line summary. */
  readonly rules: Readonly<Record<string, string>>;
  readonly proof: Proof;
  /** What was chosen, skipped or left unchecked, one sentence each. */
  readonly notes: readonly string[];
  readonly fixed?: FixSummary;
}

export interface Report extends LintReport {
  readonly trees: readonly [old: TreeSummary, new: TreeSummary];
  /** Added plus removed lines: of plain diff, and of `changes`. */
  readonly diff: { readonly rawLines: number; readonly minimizedLines: number };
  readonly changes: readonly Change[];
  readonly shifts: readonly Shift[];
  /** Absent where there are none. */
  readonly checksums?: readonly ChangedChecksum[];
  readonly noise: readonly {
    readonly kind: NoiseKind;
    readonly title: string;
    readonly lines: number;
  }[];
  /** Worked out on the first call. */
  noiseHunks(): readonly NoiseHunk[];
  readonly score: Score;
}

export type { Progress } from "../engine/workspace.ts";
