import { basename, dirname, join } from "node:path";
import { readDump } from "../dump/dump.ts";
import { withFolder } from "../port/new-tree.ts";
import { portTree } from "../port/port.ts";
import type { Project } from "../project/project.ts";
import { activeRules } from "../project/rule-settings.ts";
import { suggest } from "../project/suggest.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { importInMemory } from "./import.ts";
import { planJob, type Job } from "./job.ts";
import { openProject } from "./open.ts";
import type { AnalysisOptions, DumpOptions, FixOptions } from "./options.ts";

/** Settles what two operands mean, and which other versions bear witness. */
export function openPair(
  oldOperand: string,
  newOperand: string,
  options: AnalysisOptions & DumpOptions & FixOptions,
): Job {
  const project = openProject(options);
  const dumps = [oldOperand, newOperand].filter((operand) => project.isDump(operand));
  if (dumps.length === 2) return planWithDumps(project, dumps, options);
  refuseDumpOptions(options);
  if (dumps.length === 1) return planWithDump(project, oldOperand, newOperand, options);
  return planJob(project, project.requests([oldOperand, newOperand]), "sharing", options);
}

/** A comparison of a tree with a bare dump, in either order. The dump is ported in memory. */
function planWithDump(
  project: Project,
  oldOperand: string,
  newOperand: string,
  options: AnalysisOptions,
): Job {
  const dumpIsNew = project.isDump(newOperand);
  const [tree, dump] = dumpIsNew ? [oldOperand, newOperand] : [newOperand, oldOperand];
  const job = planJob(project, project.requests([tree]), "sharing", {
    ...options,
    lead: undefined,
  });
  const {
    named: [parent],
    sources,
    notes,
  } = job;
  const name = basename(dump);
  const root = join(dirname(parent.root), `${name} (ported)`);
  const { bytes } = readDump(project.resolve(dump), sources);
  const ported = portTree(parent, sources, { dump: bytes, name, root });
  const spec = { ...ported.spec, readOnly: true, isDump: true };
  return {
    ...job,
    named: dumpIsNew ? [parent, spec] : [spec, parent],
    sources: withFolder(sources.fileSystem, root, ported.files),
    notes: [
      ...notes,
      `The source of ${name} was ported from ${parent.name} in memory; \`diffmin port\` writes it.`,
    ],
  };
}

/** A tree has these settings in diffmin.json, and a dump beside a tree takes the tree's. */
export function refuseDumpOptions({ cpu, startAddress }: DumpOptions): void {
  if (cpu === undefined && startAddress === undefined) return;
  throw new DiffminError({
    message: "--cpu and --start-addr are only for bare dumps, with no tree beside them",
    hint: 'For a tree, set "cpu" and "startAddress" in diffmin.json.',
  });
}

/** A comparison of bare dumps, which are imported in memory. */
export function planWithDumps(
  project: Project,
  operands: readonly string[],
  options: AnalysisOptions & DumpOptions & FixOptions,
): Job {
  if (options.fix) {
    throw new DiffminError({
      message: "there is nothing to fix: dumps are compared, never edited",
      hint: "`diffmin import` writes a tree for each.",
    });
  }
  const rules = activeRules(project.config, options.rules);
  const names = distinctNames(operands);
  const { lead = names[names.length - 1], onProgress } = options;
  if (!names.includes(lead)) {
    throw new DiffminError({
      message: `the lead "${lead}" is not one of the dumps`,
      hint: suggest(lead, names),
    });
  }
  const requests = operands.map((operand, index) => ({
    operand,
    name: names[index],
    root: join(project.cwd, `${names[index]} (imported)`),
  }));
  const { trees, sources, notes } = importInMemory(project, requests, {
    ...options,
    lead,
    isForReport: true,
  });
  return {
    project,
    named: trees.map(({ spec }) => ({ ...spec, readOnly: true, isDump: true })),
    siblings: [],
    witnesses: [],
    sources,
    rules,
    lead,
    isLeadChosen: true,
    notes: [
      ...notes,
      "The sources were made from the dumps in memory; `diffmin import` writes them.",
    ],
    onProgress,
  };
}

function distinctNames(operands: readonly string[]): string[] {
  const short = operands.map((operand) => basename(operand));
  const names = new Set(short).size === short.length ? short : operands;
  return names.map((name, index) =>
    names.indexOf(name) < index ? `${name} (${index + 1})` : name,
  );
}
