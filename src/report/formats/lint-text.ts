import type { Finding, LintReport } from "../model.ts";
import { commandLine, fixSteps, nextSection } from "./next-steps.ts";
import type { LintFormatOptions } from "./options.ts";
import { pathsFrom } from "./paths.ts";
import { fixSection, heading, proofSection } from "./sections.ts";
import { type Line, paintBlocks, span } from "./styled.ts";
import { describeTally, findingsByFile, tally } from "./tally.ts";
import { FIX_NAMES } from "./wording.ts";

/** One line for each finding, in the form that editors and terminals turn into links. */
export function lintText(report: LintReport, options: LintFormatOptions): string {
  const { color, width, cwd, operands = [] } = options;
  const pathOf = pathsFrom(cwd, report.trees);
  const total = tally(report.findings);
  const describe = (finding: Finding): Line => [
    span(`${pathOf(finding)}:${finding.line}:${finding.column}: `, "strong"),
    span(`${finding.severity}: `, finding.severity === "error" ? "bad" : "warning"),
    span(finding.message),
    // The message of a finding without a fix says so itself.
    span(
      ` [${finding.rule}${finding.fix === "none" ? "" : `, ${FIX_NAMES[finding.fix]}`}]`,
      "faint",
    ),
  ];
  const findings = [
    findingsByFile(report.findings).flatMap(([, inFile]) => inFile.map(describe)),
    [heading(describeTally(total))],
  ];
  if (options.brief) return paintBlocks(findings, color);
  const blocks = [
    ...findings,
    fixSection(report, width),
    proofSection(report, width),
    nextSection(fixSteps(commandLine("lint", ...operands), total), width),
  ];
  return paintBlocks(blocks, color);
}
