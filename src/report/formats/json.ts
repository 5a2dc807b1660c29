import type { FamilyReport } from "../family.ts";
import type { ChangeSide, LintReport, Report } from "../model.ts";

// Every field is named here, so that nothing added to the model becomes a promise by accident.

const SCHEMA_VERSION = 1;

export function reportJson(report: Report): string {
  return `${serialize(pairFields(report))}\n`;
}

export function familyJson(family: FamilyReport): string {
  const steps = family.steps.map((step) => serialize(pairFields(step)).replaceAll("\n", "\n    "));
  const rest = serialize({ schemaVersion: SCHEMA_VERSION, ...proofFields(family) }).slice(0, -2);
  return `${rest},\n  "steps": [\n    ${steps.join(",\n    ")}\n  ]\n}\n`;
}

function pairFields(report: Report): object {
  const { diff, changes, shifts, noise, score } = report;
  return {
    schemaVersion: SCHEMA_VERSION,
    trees: report.trees.map(({ name }) => name),
    diff: { rawLines: diff.rawLines, minimizedLines: diff.minimizedLines },
    changes: changes.map(({ kind, label, old, new: now, note }) => ({
      kind,
      label,
      old: side(old),
      new: side(now),
      note,
    })),
    shifts: shifts.map(({ oldAddress, size, by, space, grounds, uses }) => ({
      oldAddress,
      size,
      by,
      space,
      grounds,
      uses: uses?.map(({ label, file, line }) => ({ label, file, line })),
    })),
    checksums: report.checksums?.map(({ name, address, old, new: now }) => ({
      name,
      address,
      old,
      new: now,
    })),
    noise: noise.map(({ kind, lines }) => ({ kind, lines })),
    score: {
      total: score.total,
      afterFix: score.afterFix,
      criteria: score.criteria.map(({ id, score, good, total, afterFix }) => ({
        id,
        score,
        good,
        total,
        afterFix,
      })),
    },
    ...lintFields(report),
  };
}

export function lintJson(report: LintReport): string {
  return `${serialize({ schemaVersion: SCHEMA_VERSION, ...lintFields(report) })}\n`;
}

function side({ address, size, file, line }: ChangeSide): object {
  return { address, size, file, line };
}

function proofFields({ proof, notes, fixed }: Omit<FamilyReport, "steps">): object {
  const { identical, sourceBytes, dumpBytes } = proof;
  return {
    proof: { identical, sourceBytes, dumpBytes },
    notes,
    fixed: fixed && {
      written: fixed.written,
      applied: fixed.applied,
      grounds: fixed.grounds,
      leftAlone: fixed.leftAlone,
      rawLinesBefore: fixed.rawLinesBefore,
      files: fixed.files,
      dropped: fixed.dropped.map(({ rule, tree, file, line, reason }) => ({
        rule,
        tree,
        file,
        line,
        reason,
      })),
    },
  };
}

function lintFields(report: LintReport): object {
  return {
    ...proofFields(report),
    findings: report.findings.map(({ rule, severity, tree, file, line, column, message, fix }) => ({
      rule,
      severity,
      tree,
      file,
      line,
      column,
      message,
      fix,
    })),
  };
}

/** JSON that is safe on a terminal too: `JSON.stringify` leaves these characters raw. */
export function stringify(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** One line for each field and for each item of a list: small, and fit for grep and diff. */
function serialize(document: object): string {
  const fields = Object.entries(document)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      Array.isArray(value) && value.length > 0
        ? `  "${name}": [\n    ${value.map(stringify).join(",\n    ")}\n  ]`
        : `  "${name}": ${stringify(value)}`,
    );
  return `{\n${fields.join(",\n")}\n}`;
}
