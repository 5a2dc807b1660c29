import { basename, dirname, join } from "node:path";
import { readDump } from "../dump/dump.ts";
import { withFolder } from "../port/new-tree.ts";
import { portTree } from "../port/port.ts";
import type { Project } from "../project/project.ts";
import { planJob, type Job } from "./job.ts";
import { openProject } from "./open.ts";
import type { AnalysisOptions } from "./options.ts";

/** Settles what two operands mean, and which other versions bear witness. */
export function openPair(oldOperand: string, newOperand: string, options: AnalysisOptions): Job {
  const project = openProject(options);
  const dumps = [oldOperand, newOperand].filter((operand) => project.isDump(operand));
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
  const spec = { ...ported.spec, readOnly: true };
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
