import type { FamilyReport } from "../family.ts";
import type { Report } from "../model.ts";
import { commandLine, fixSteps, nextSection, type Step } from "./next-steps.ts";
import type { FormatOptions } from "./options.ts";
import * as sections from "./sections.ts";
import { type Line, paintBlocks, paragraph, span, table } from "./styled.ts";
import { tally } from "./tally.ts";
import { changeBlock } from "./text.ts";
import * as say from "./wording.ts";

export function stepTitle({ trees }: Report): string {
  return trees.map(({ name }) => name).join(" → ");
}

/** As in "v7 → v9 → v10; sub1 → sub2". */
export function familyTitle({ steps }: FamilyReport): string {
  return steps
    .map((step, index) => {
      if (index === 0) return stepTitle(step);
      const [old, next] = step.trees;
      return steps[index - 1].trees[1].name === old.name
        ? ` → ${next.name}`
        : `; ${stepTitle(step)}`;
    })
    .join("");
}

export const STEP_COLUMNS = ["Changes", "Real diff", "Plain diff", "Findings", "Score"];

/** A step's figures under `STEP_COLUMNS`. */
export function stepFigures(step: Report): string[] {
  const { diff, findings, score } = step;
  const changes = say.realChanges(step).length;
  return [changes, diff.minimizedLines, diff.rawLines, findings.length, score.total].map(
    say.number,
  );
}

/** The figures of each step, and then the changes under the version that brought them. */
export function familyText(family: FamilyReport, options: FormatOptions): string {
  const { color, width, operands = [], steps: further = [] } = options;
  const { steps } = family;
  const figures = table(
    [
      ["", ...STEP_COLUMNS].map((title) => span(title.toLowerCase(), "faint")),
      ...steps.map((step) => [stepTitle(step), ...stepFigures(step)].map((text) => span(text))),
    ],
    "lrrrrr",
  );
  const noisiest = steps.reduce((a, b) => (b.diff.rawLines > a.diff.rawLines ? b : a));
  // A version between two others is in two steps, and so are its findings.
  const findings = new Map(
    steps
      .flatMap((step) => step.findings)
      .map((each) => [[each.rule, each.tree, each.file, each.line, each.column].join("\0"), each]),
  );
  const next: Step[] = [
    ...further,
    ...fixSteps(commandLine("report", ...operands), tally([...findings.values()])),
    [
      commandLine("report", ...noisiest.trees.map(({ name }, side) => operandOf(name, side))),
      "one step in full",
    ],
  ];
  const blocks = [
    [sections.heading(familyTitle(family)), ...figures],
    ...steps.flatMap((step) => stepBlocks(step, width)),
    sections.fixSection({ ...steps[0], fixed: family.fixed, proof: family.proof }, width),
    sections.proofSection({ ...steps[0], notes: family.notes, proof: family.proof }, width),
    nextSection(next, width),
  ];
  return paintBlocks(blocks, color);

  function operandOf(name: string, side: number): string {
    return operands.at(steps.indexOf(noisiest) + side) ?? name;
  }
}

function stepBlocks(step: Report, width: number): Line[][] {
  const [old, next] = step.trees;
  return [
    [
      sections.heading(`In ${next.name}`, `since ${old.name}`),
      ...paragraph(say.verdict(step), width),
    ],
    ...step.changes.map((change) => changeBlock(change, width)),
    sections.assumptionSection(step, width),
  ];
}
