import { dirname } from "node:path";
import { allRules } from "../../rules/index.ts";
import { Workspace } from "../../src/engine/workspace.ts";
import { buildLintReport, buildReport } from "../../src/report/build-report.ts";
import { checkPair } from "../../src/report/check-pair.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

const ROOT = "/project";

/**
 * Opens files held in memory. Each folder with a main.s is a tree, and the last is the lead.
 * `rules` maps ids to options (or is a list of ids); without it, the default rules run.
 */
export function openProject(
  files,
  { cpu = "tlcs900", rules = undefined, specs = {}, lead = undefined } = {},
) {
  const paths = Object.keys(files);
  const trees = paths.filter((path) => /^[^/]+\/main\.s$/.test(path)).map(dirname);
  const versions = [...new Set([...trees, ...Object.keys(specs)])].map((name) => {
    const folder = specs[name]?.folder ?? name;
    const script = paths.find((path) => dirname(path) === folder && /\.(ld|cfg)$/.test(path));
    const root = `${ROOT}/${folder}`;
    return {
      name,
      root,
      cpu,
      entries: [`${root}/main.s`],
      linkerScript: script && `${ROOT}/${script}`,
      includeDirs: [root],
      binIncludeDirs: [root],
      defines: {},
      era: "current",
      ...specs[name],
    };
  });
  const chosen = Array.isArray(rules) ? Object.fromEntries(rules.map((id) => [id, {}])) : rules;
  const active = allRules
    .filter((rule) => (chosen ? rule.id in chosen : rule.severity !== "off"))
    .map((rule) => ({
      rule,
      severity: undefined,
      isAskedFor: chosen !== undefined,
      options: rule.options.parse(chosen?.[rule.id] ?? {}),
    }));
  const stored = Object.fromEntries(paths.map((path) => [`${ROOT}/${path}`, files[path]]));
  return Workspace.open(versions, new Sources(memoryFileSystem(stored)), {
    rules: active,
    lead: lead ?? trees.at(-1),
    isLeadChosen: lead !== undefined,
  });
}

export function lintProject(files, options = {}) {
  return buildLintReport(openProject(files, options)).findings;
}

/** The report between the first tree and the second. */
export function reportProject(files, options = {}) {
  const workspace = openProject(files, options);
  const [old, next] = workspace.trees.map(({ spec }) => spec.name);
  return buildReport(workspace, checkPair(workspace.analysis.between(old, next)));
}

/** All files after a fix, as binary strings where they were rewritten, with the fix's own result. */
export function fixProject(files, { unsafe = false, ...options } = {}) {
  const result = openProject(files, options).fix({ unsafe });
  const written = result.changes.map(({ path, after }) => [
    path.slice(ROOT.length + 1),
    Buffer.from(after).toString("latin1"),
  ]);
  // A finding leads to whole programs, which jest would print until it runs out of memory.
  const dropped = result.dropped.map(({ finding, reason }) => ({ rule: finding.rule.id, reason }));
  return { ...result, dropped, files: { ...files, ...Object.fromEntries(written) } };
}
