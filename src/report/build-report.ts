import { toolchainOf } from "../dialect/registry.ts";
import type { RuleFinding } from "../engine/findings.ts";
import { cached } from "../source/collections.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";
import type { Rule } from "../engine/rule.ts";
import { isBuilt, type Tree } from "../engine/tree.ts";
import type { FixResult, Workspace } from "../engine/workspace.ts";
import { toDisplay } from "../source/display.ts";
import { describeChanges } from "./changes.ts";
import type { CheckedPair } from "./check-pair.ts";
import { describeChecksums, noteOn } from "./checksums.ts";
import { describeFindings } from "./findings.ts";
import type { FixSummary, LintReport, NoiseHunk, Report, TreeSummary } from "./model.ts";
import { noiseByKind, noiseHunks } from "./noise.ts";
import { plainDiff, totalLines } from "../engine/plain-diff.ts";
import { scoreOf } from "./score.ts";
import { describeShifts } from "./shifts.ts";

export interface ReportExtras {
  readonly notes?: readonly string[];
  readonly fix?: { readonly result: FixResult; readonly written: boolean; readonly cwd: string };
}

export function buildLintReport(
  workspace: Workspace,
  { notes = [], fix }: ReportExtras = {},
): LintReport {
  const { trees, findings } = workspace;
  const programs = trees.filter(isBuilt).map(({ program }) => program);
  const dumpBytes = programs.reduce((sum, program) => sum + program.dumpBytes, 0);
  const allBytes = programs.reduce((sum, { image }) => sum + image.length, 0);
  const rules = new Set<Rule>();
  findings.forEach(({ rule }) => rules.add(rule));
  return {
    trees: trees.map(summarise),
    findings: describeFindings(findings, trees),
    rules: Object.fromEntries([...rules].map(({ id, summary }) => [id, summary])),
    proof: {
      identical: programs.length === trees.length,
      sourceBytes: allBytes - dumpBytes,
      dumpBytes,
    },
    notes: [...notes, ...workspace.notes, ...(fix ? notesOnFix(fix.result) : [])],
    fixed: fix && summariseFix(fix),
  };
}

export function buildReport(
  workspace: Workspace,
  pair: CheckedPair,
  extras: ReportExtras = {},
): Report {
  const { other: old, lead: next, comparison } = pair;
  const lint = buildLintReport(workspace, extras);
  const noise = workspace.analysis.noiseOf(pair);
  const changes = describeChanges(pair);
  const minimizedLines = changes.reduce(
    (sum, change) => sum + change.old.lines.length + change.new.lines.length,
    0,
  );
  const checksums = describeChecksums(pair);
  let hunks: NoiseHunk[] | undefined;
  return {
    ...lint,
    trees: [summarise(old.tree), summarise(next.tree)],
    diff: { rawLines: totalLines(plainDiff(old.program, next.program, noise)), minimizedLines },
    changes,
    shifts: describeShifts(old, comparison),
    ...(checksums.length > 0 && {
      checksums,
      notes: [...lint.notes, ...checksums.map((each) => noteOn(each, next.name))],
    }),
    noise: noiseByKind(noise),
    noiseHunks: () => (hunks ??= noiseHunks(old, next, noise)),
    score: scoreOf(workspace, noise, minimizedLines),
    fixed: lint.fixed &&
      extras.fix && {
        ...lint.fixed,
        rawLinesBefore: rawLinesBetween(extras.fix.result.before, old.name, next.name),
      },
  };
}

function rawLinesBetween({ trees }: Workspace, oldName: string, newName: string): number {
  const [old, next] = [oldName, newName].flatMap((name) =>
    trees.flatMap(({ spec, program }) => (spec.name === name && program ? [program] : [])),
  );
  return totalLines(plainDiff(old, next));
}

function summarise({ spec, cpu, program }: Tree): TreeSummary {
  const address = program?.regions.at(0)?.address ?? 0;
  return {
    name: spec.name,
    root: spec.root,
    cpu: cpu.name,
    syntax: toolchainOf(spec).dialect.name,
    address,
    size: program?.image.length ?? 0,
    isDump: spec.isDump,
  };
}

function summariseFix({ result, written, cwd }: NonNullable<ReportExtras["fix"]>): FixSummary {
  return {
    written,
    applied: result.applied,
    grounds: result.grounds,
    leftAlone: leftAlone(result.after.findings),
    files: result.changes.map(({ path }) => pathInTree(cwd, path)),
    dropped: result.dropped.map(({ finding: { rule, problem }, reason }) => ({
      rule: rule.id,
      tree: problem.tree.spec.name,
      file: pathInTree(problem.tree.spec.root, problem.file.path),
      line: problem.file.lineAt(problem.at),
      reason: toDisplay(reason),
    })),
  };
}

/** The findings that remain, counted by why they have no safe fix; the most frequent first. */
function leftAlone(findings: readonly RuleFinding[]): FixSummary["leftAlone"] {
  const counts = new Map<string, { rule: string; reason: string; count: number }>();
  for (const { rule, fix, doubt } of findings) {
    const reason = typeof fix === "string" ? fix : doubt;
    // Reasons that differ only in a name or a number are one, told by the first.
    const key = `${rule.id} ${reason?.replace(/\S*[A-Z_\d]\S*/g, "")}`;
    if (reason !== undefined)
      cached(counts, key, () => ({ rule: rule.id, reason: toDisplay(reason), count: 0 })).count++;
  }
  return [...counts.values()].sort((a, b) => b.count - a.count);
}

function notesOnFix({ before, after }: FixResult): string[] {
  const blobsOf = ({ program }: Tree): string[] =>
    [...(program?.blobs.values() ?? [])].map(({ path }) => path);
  const stillUsed = new Set(after.trees.flatMap(blobsOf));
  return before.trees.flatMap((tree) => {
    const unused = [...new Set(blobsOf(tree))]
      .filter((path) => !stillUsed.has(path))
      .map((path) => pathInTree(tree.spec.root, path));
    return unused.length > 0
      ? [`${tree.spec.name} no longer uses ${unused.join(", ")}; nothing was deleted.`]
      : [];
  });
}
