import type { FamilyReport } from "../family.ts";
import type { LintReport, Report } from "../model.ts";
import { reportDiff } from "./diff.ts";
import { familyText } from "./family.ts";
import { lintGithub } from "./github.ts";
import { familyHtml } from "./html/family.ts";
import { reportHtml } from "./html/page.ts";
import { familyJson, lintJson, reportJson } from "./json.ts";
import { lintText } from "./lint-text.ts";
import { familyMarkdown, reportMarkdown } from "./markdown.ts";
import type { FormatOptions, LintFormatOptions } from "./options.ts";
import { lintSarif } from "./sarif.ts";
import { reportText } from "./text.ts";

export type { FormatOptions, LintFormatOptions } from "./options.ts";
export { formatPatch, showPatch } from "./patch.ts";
export { fixSummaryText } from "./text.ts";
export { printable } from "./printable.ts";

export const reportFormats = ["text", "json", "diff", "markdown", "html"] as const;
export const lintFormats = ["text", "json", "sarif", "github"] as const;

export type ReportFormat = (typeof reportFormats)[number];
export type LintFormat = (typeof lintFormats)[number];

export function formatReport(report: Report, format: ReportFormat, options: FormatOptions): string {
  switch (format) {
    case "text":
      return reportText(report, options);
    case "json":
      return reportJson(report);
    case "diff":
      return reportDiff(report, options.color);
    case "markdown":
      return reportMarkdown(report);
    case "html":
      return reportHtml(report);
  }
}

export function formatFamily(
  family: FamilyReport,
  format: ReportFormat,
  options: FormatOptions,
): string {
  switch (format) {
    case "text":
      return familyText(family, options);
    case "json":
      return familyJson(family);
    case "diff":
      return family.steps.map((step) => reportDiff(step, options.color)).join("");
    case "markdown":
      return familyMarkdown(family);
    case "html":
      return familyHtml(family);
  }
}

export function formatLint(
  report: LintReport,
  format: LintFormat,
  options: LintFormatOptions,
): string {
  switch (format) {
    case "text":
      return lintText(report, options);
    case "json":
      return lintJson(report);
    case "sarif":
      return lintSarif(report, options.cwd);
    case "github":
      return lintGithub(report, options.cwd);
  }
}
