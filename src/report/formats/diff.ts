import type { Report } from "../model.ts";
import { hunksOf, signedLines } from "./hunks.ts";
import { paintUnified, range } from "./unified.ts";
import { assumptions } from "./wording.ts";

/** The real changes as a unified diff. It is for reading: its context leaves the noise out. */
export function reportDiff(report: Report, color: boolean): string {
  const { trees, changes } = report;
  const blocks = [assumptions(report).map((text) => `# ${text}`)];
  let lastHeader = "";
  for (const change of changes) {
    for (const hunk of hunksOf(change)) {
      const isMove = change.kind === "move";
      const old = isMove && hunk.removed.length === 0 ? change.new : change.old;
      const now = isMove && hunk.added.length === 0 ? change.old : change.new;

      const header = [`--- ${trees[0].name}/${old.file}`, `+++ ${trees[1].name}/${now.file}`];
      if (header.join("\n") !== lastHeader) blocks.push(header);
      lastHeader = header.join("\n");

      const context = hunk.before.length + hunk.after.length;
      const start = (line: number): number => Math.max(1, line - hunk.before.length);
      const from = range(start(old.line), context + hunk.removed.length);
      const to = range(start(now.line), context + hunk.added.length);
      blocks.push([`@@ -${from} +${to} @@ ${change.label}`.trimEnd()], signedLines(hunk));
    }
  }
  return paintUnified(blocks.flat(), color);
}
