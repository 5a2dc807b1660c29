import type { Finding } from "../../report/model.ts";
import { type CommitView, onGeneratedBytes } from "./generated.ts";
import { isCommentDrift, isDrift } from "./suspects.ts";

const BLOB_RULES = ["no-code-blob", "no-data-blob"];

/** Field by field, since those of a finding are getters. */
function withSeverity(finding: Finding, severity: Finding["severity"]): Finding {
  if (finding.severity === severity) return finding;
  const { id, rule, tree, file, line, column, fix, message, evidence, sourceLine } = finding;
  const fields = { id, rule, tree, file, line, column, fix, message, evidence, sourceLine };
  return { ...fields, severity, preview: () => finding.preview() };
}

/**
 * Makes errors of the findings that make things worse, and warnings of the rest. It goes by the
 * rule: `lint` is lenient with a finding that has no safe fix, but its author can avoid adding it.
 */
export function weigh(findings: readonly Finding[], view: CommitView): Finding[] {
  const { workspace } = view;
  const strict = workspace.options.rules
    .filter(({ rule, severity }) => (severity ?? rule.severity) === "error")
    .map(({ rule }) => rule.id);
  const isOfForm = (finding: Finding): boolean =>
    isDrift(finding) || BLOB_RULES.includes(finding.rule);
  const isGenerated = findings.some(isOfForm) ? onGeneratedBytes(view) : () => false;
  return findings
    .filter((each) => !isOfForm(each) || !isGenerated(each))
    .map((each) => {
      const isWorse = strict.includes(each.rule) && !isCommentDrift(workspace, each);
      return withSeverity(each, isWorse ? "error" : "warning");
    });
}
