import type { LintReport } from "../model.ts";
import { stringify } from "./json.ts";
import { pathsFrom } from "./paths.ts";

const SCHEMA =
  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

export function lintSarif({ findings, rules, trees, notes }: LintReport, cwd: string): string {
  const pathOf = pathsFrom(cwd, trees);
  const ids = [...new Set(findings.map(({ rule }) => rule))];
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: ids.indexOf(finding.rule),
    level: finding.severity,
    message: { text: finding.message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: pathOf(finding).split("/").map(encodeURIComponent).join("/") },
          region: { startLine: finding.line, startColumn: finding.column },
        },
      },
    ],
    properties: { fix: finding.fix },
  }));
  const driver = {
    name: "diffmin",
    rules: ids.map((id) => ({ id, shortDescription: { text: rules[id] ?? id } })),
  };
  const invocation = {
    executionSuccessful: true,
    toolExecutionNotifications: notes.map((text) => ({ level: "note", message: { text } })),
  };
  const run = {
    tool: { driver },
    invocations: [invocation],
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] })}\n`;
}
