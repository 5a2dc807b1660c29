import type { FamilyReport } from "../../family.ts";
import type { Report } from "../../model.ts";
import { familyTitle, STEP_COLUMNS, stepFigures, stepTitle } from "../family.ts";
import { number, realChanges } from "../wording.ts";
import { changeViews } from "./changes.ts";
import { element, type Markup, tag } from "./markup.ts";
import { card, overview, proofCard } from "./overview.ts";
import { htmlPage } from "./page.ts";

/** One page without a script: the figures of each step, and then each version with its changes. */
export function familyHtml(family: FamilyReport): string {
  const { steps } = family;
  const title = familyTitle(family);
  const link = (index: number, ...content: (string | Markup)[]): Markup =>
    element("a", { href: `#step-${index}` }, content);
  const banner = tag(
    "header.banner",
    tag("h1", tag("span.faint", "diffmin "), title),
    tag(
      "nav",
      steps.map((step, index) =>
        link(index, step.trees[1].name, tag("small", number(realChanges(step).length))),
      ),
    ),
  );
  const figures = tag(
    "table",
    tag(
      "tr.faint",
      tag("th"),
      STEP_COLUMNS.map((column) => tag("th.figure", column)),
    ),
    steps.map((step, index) =>
      tag(
        "tr",
        tag("th.wide.accent", link(index, stepTitle(step))),
        stepFigures(step).map((figure) => tag("td.figure", figure)),
      ),
    ),
  );
  const main = tag("main", card("Versions", figures), steps.map(stepView), proofCard(family));
  return htmlPage(title, banner, main);
}

function stepView(step: Report, index: number): Markup {
  const [old, next] = step.trees;
  const [diff, ...details] = overview(step);
  const { bodies } = changeViews(step, `step-${index}-change`);
  return element(
    "section.step",
    { id: `step-${index}` },
    tag("h2", `In ${next.name} `, tag("span.faint", `since ${old.name}`)),
    diff,
    bodies,
    tag("details", tag("summary", "Images, score and noise"), details),
  );
}
