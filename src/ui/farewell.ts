import { commandLine, fixSteps, nextSection } from "../report/formats/next-steps.ts";
import { diffSection, firstFitting, heading, scoreHeading } from "../report/formats/sections.ts";
import { gap, type Line, paragraph, span } from "../report/formats/styled.ts";
import { count } from "../report/formats/wording.ts";
import type { AppState } from "./state/app.ts";

/** The short summary that stays on the screen when the interface closes. */
export function farewell(app: AppState, width: number): Line[][] {
  const { summary, events, findings } = app;
  const written = events.flatMap((sentence) => paragraph(sentence, width, "good", 0));
  // Figures from before a write would be wrong.
  if (!summary || app.isOutdated) return [written];
  const standing = findings.decisions.standing();
  const unwritten = `Not written: ${count(standing.accepted, "accepted fix", "accepted fixes")}.`;
  const score = [gap(2), ...scoreHeading(summary)];
  const total = [gap(2), span(count(findings.decisions.fixes.length, "finding"), "faint")];
  return [
    [
      heading(summary.trees.map(({ name }) => name).join(" → ")),
      ...diffSection(summary, width),
      ...firstFitting(width, [[...score, ...total]], [score, total]),
    ],
    [...written, ...(standing.accepted > 0 ? paragraph(unwritten, width, "warning", 0) : [])],
    nextSection(fixSteps(commandLine("report", ...app.operands), standing), width),
  ];
}
