import { gzipSync } from "node:zlib";
import type { Finding, NoiseHunk, Report, ShownLine } from "../../model.ts";
import { hunkOfPreview } from "../hunks.ts";
import { displayed } from "../printable.ts";
import { findingsByFile, findingsByRule } from "../tally.ts";
import { addressAndBytes, FIX_NAMES, NO_EDIT_YET } from "../wording.ts";
import { element, type Markup } from "./markup.ts";

/** Previews are the dearest part of the page. Past this many, each file keeps its first few. */
const MOST_PREVIEWS = 20_000;
const LEFT_OUT = "No preview, to keep this page small.";

/** Data that the page's script unpacks when a view first needs it. */
function packed(id: string, data: unknown): Markup {
  const base64 = gzipSync(JSON.stringify(data)).toString("base64");
  return element("script", { id, type: "application/gzip" }, { html: base64 });
}

export function packedFindings({ findings, rules }: Report): Markup {
  const groups = findingsByRule(findings).map(([rule, all]) => ({
    rule,
    files: findingsByFile(all),
  }));
  const fileCount = groups.reduce((sum, { files }) => sum + files.length, 0);
  const previews =
    findings.length > MOST_PREVIEWS ? Math.ceil(MOST_PREVIEWS / fileCount) : Infinity;
  const data = groups.map(({ rule, files }) => ({
    rule,
    summary: rules[rule] ?? "",
    files: files.map(([path, inFile]) => ({
      path: displayed(path),
      findings: inFile.map((finding, index) => findingRow(finding, index < previews)),
    })),
  }));
  return packed("finding-data", data);
}

function findingRow(finding: Finding, withPreview: boolean): unknown[] {
  const { line, severity, fix, message, evidence = "", sourceLine } = finding;
  const previews = (withPreview ? finding.preview() : []).map((preview) => {
    const { removed, added } = hunkOfPreview(preview);
    return [displayed(`${preview.tree}/${preview.file}`), removed.map(lineRow), added.map(lineRow)];
  });
  const texts = [message, evidence, sourceLine].map(displayed);
  const isMissing = fix !== "none" && previews.length === 0;
  const remark = isMissing ? (withPreview ? NO_EDIT_YET : LEFT_OUT) : "";
  return [line, severity, FIX_NAMES[fix], ...texts, previews, remark];
}

export function packedNoise(report: Report): Markup {
  const row = ({ label, reason, old, new: now }: NoiseHunk): unknown[] => [
    ...[label, reason, now.lines.length > 0 ? now.file : old.file].map(displayed),
    old.lines.map(lineRow),
    now.lines.map(lineRow),
  ];
  return packed("noise-data", report.noiseHunks().map(row));
}

function lineRow(shown: ShownLine): unknown[] {
  return [shown.line, displayed(shown.text), addressAndBytes(shown)];
}
