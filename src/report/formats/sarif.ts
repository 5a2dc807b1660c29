import { createHash } from "node:crypto";
import type { Finding, LintReport } from "../model.ts";
import { characterColumns } from "./columns.ts";
import { stringify } from "./json.ts";
import { pathsFrom } from "./paths.ts";
import { count, number } from "./wording.ts";

const SCHEMA =
  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** GitHub's code scanning rejects a run with more. */
const MOST_RESULTS = 25_000;

/** By rule, file and the words of the line, so that edits elsewhere leave it. Equal lines are numbered. */
function fingerprinter(pathOf: (finding: Finding) => string): (finding: Finding) => string {
  const seen = new Map<string, number>();
  return (finding) => {
    const subject = [finding.rule, pathOf(finding), finding.sourceLine.replace(/[ \t]/g, "")];
    const hash = createHash("sha1").update(subject.join("\0")).digest("hex").slice(0, 16);
    const occurrence = (seen.get(hash) ?? 0) + 1;
    seen.set(hash, occurrence);
    return `${hash}:${occurrence}`;
  };
}

function describeCut(total: number, leftOut: readonly Finding[]): string {
  const errors = leftOut.filter(({ severity }) => severity === "error").length;
  return (
    `Of ${count(total, "finding")}, ${number(leftOut.length)} are left out (${count(errors, "error")}), ` +
    `as GitHub takes at most ${number(MOST_RESULTS)}. --format json has them all.`
  );
}

export function lintSarif({ findings, rules, trees, notes }: LintReport, cwd: string): string {
  const pathOf = pathsFrom(cwd, trees);
  const columnOf = characterColumns(trees);
  const fingerprintOf = fingerprinter(pathOf);
  const ranked = (["error", "warning"] as const).flatMap((level) =>
    findings.filter(({ severity }) => severity === level),
  );
  const [shown, leftOut] = [ranked.slice(0, MOST_RESULTS), ranked.slice(MOST_RESULTS)];
  const ids = [...new Set(shown.map(({ rule }) => rule))];
  const results = shown.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: ids.indexOf(finding.rule),
    level: finding.severity,
    message: { text: finding.message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: pathOf(finding).split("/").map(encodeURIComponent).join("/") },
          region: { startLine: finding.line, startColumn: columnOf(finding) },
        },
      },
    ],
    partialFingerprints: { primaryLocationLineHash: fingerprintOf(finding) },
    properties: { fix: finding.fix },
  }));
  const driver = {
    name: "diffmin",
    rules: ids.map((id) => ({ id, shortDescription: { text: rules[id] ?? id } })),
  };
  const cuts = leftOut.length > 0 ? [describeCut(findings.length, leftOut)] : [];
  const invocation = {
    executionSuccessful: true,
    toolExecutionNotifications: [
      ...cuts.map((text) => ({ level: "warning", message: { text } })),
      ...notes.map((text) => ({ level: "note", message: { text } })),
    ],
  };
  const run = {
    tool: { driver },
    invocations: [invocation],
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] })}\n`;
}
