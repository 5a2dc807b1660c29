import { LESSON_MESSAGES, reportLessons } from "../lessons/report.ts";
import type { RuleContext } from "../rule.ts";
import { ALIAS_MESSAGES, reportDisplacedAliases } from "../sharing/displaced-aliases.ts";
import { DRIFT_MESSAGES, reportDrifts } from "../sharing/drifts.ts";
import { LABEL_MESSAGES, reportLabels } from "../sharing/labels.ts";
import { reportRowsOutOfStep, ROW_MESSAGES } from "../sharing/rows.ts";

export const SHARING_MESSAGES = {
  ...DRIFT_MESSAGES,
  ...LABEL_MESSAGES,
  ...ALIAS_MESSAGES,
  ...ROW_MESSAGES,
  ...LESSON_MESSAGES,
};

/** Reports what siblings write differently for the same bytes. The rule needs `SHARING_MESSAGES`. */
export class Sharing {
  constructor(private readonly context: RuleContext<keyof typeof SHARING_MESSAGES>) {}

  /** What has to agree before lines can be copied: labels, the ends of rows, and aliases. */
  reportStructure(): void {
    const { context } = this;
    reportLabels(context);
    for (const pair of context.analysis.pairs) reportRowsOutOfStep(context, pair);
    reportDisplacedAliases(context);
  }

  reportLines(): void {
    for (const pair of this.context.analysis.pairs) reportDrifts(this.context, pair);
    for (const pair of this.context.analysis.pairs) reportLessons(this.context, pair);
  }
}
