import { compareOrRecall } from "../../src/commands/incremental/recalled-report.ts";
import { openPair } from "../../src/commands/open-pair.ts";
import { comparePair } from "../../src/commands/report.ts";
import { unlessRefused } from "../../src/source/diagnostic.ts";
import { EditedProject, EVERYDAY_EDITS, seeds } from "../support/incremental.ts";
import { scratch } from "../support/scratch.ts";
import { SYNTAXES } from "./cases.ts";

/** All of a report that can be had without a whole run. */
function reportOn(cwd: string, folder?: string) {
  let isRecalled = true;
  const compare = (job) => ((isRecalled = false), comparePair(job));
  const cache = folder && { folder, leastLines: 0 };
  const result = unlessRefused(() =>
    compareOrRecall(openPair("v9", "v10", { cwd }), compare, cache),
  );
  if (!result) return { isRecalled: false, shown: undefined };
  const findings = result.report.findings.map(
    ({ id, rule, severity, tree, file, line, column, fix, sourceLine }) =>
      [id, rule, severity, tree, file, line, column, fix, sourceLine].join(" "),
  );
  const shown = JSON.parse(JSON.stringify({ ...result.report, findings, ...result.remarks }));
  return { isRecalled, shown };
}

test.each(SYNTAXES)("after random edits to %s, a recalled report is the fresh one", (syntax) => {
  const recalledAfter = new Set<string>();
  for (const seed of seeds(4)) {
    const [project, folder] = [new EditedProject(syntax, seed), scratch()];
    reportOn(project.cwd, folder);
    for (let step = 0; step < 30; step++) {
      const kind = project.edit();
      if (!kind) continue;
      const { isRecalled, shown } = reportOn(project.cwd, folder);
      if (isRecalled) {
        recalledAfter.add(kind);
        const context = { seed, step, kind };
        expect({ context, shown }).toEqual({ context, shown: reportOn(project.cwd).shown });
      } else if (shown?.mismatches.length !== 0 || project.random.chance(0.7)) {
        project.undo();
        reportOn(project.cwd, folder);
      }
    }
  }
  expect([...recalledAfter]).toEqual(expect.arrayContaining(EVERYDAY_EDITS));
});
