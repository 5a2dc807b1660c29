import { fileOf, lineText } from "../../src/build/lookup.ts";
import { NONE } from "../../src/build/program.ts";
import type { Analysis } from "../../src/engine/analysis.ts";
import { labelEdit, whyNoLabel } from "../../src/engine/naming/label-sites.ts";
import { Quality, qualityOf } from "../../src/engine/naming/names.ts";
import type { Problem, RuleContext } from "../../src/engine/rule.ts";
import type { View } from "../../src/engine/view.ts";

export const LABEL_MESSAGES = {
  renamed: "{name} has another name in {sibling}",
  misplaced:
    "{name} is misplaced: in {sibling} that name stands at a place that does not correspond",
  oneSided: "{sibling} has no label at the place of {name}",
};

/** Where a label is defined. */
export function labelSite(
  { tree, program }: View,
  symbol: number,
): Pick<Problem, "tree" | "file" | "at"> {
  const { name, line } = program.symbols[symbol];
  const column = Math.max(0, lineText(program, line).indexOf(name));
  return { tree, file: fileOf(program, line), at: program.lines.start[line] + column };
}

export function foreignUseEvidence(
  { renames }: Analysis,
  view: View,
  name: string,
): string | undefined {
  const file = renames.foreignUse(view, name);
  return file && `the name is also used in ${file}, which a rename does not reach`;
}

/** Reports the labels that the versions name differently, or that only some of them have. */
export function reportLabels(context: RuleContext<keyof typeof LABEL_MESSAGES>): void {
  const { analysis } = context;
  const { labelPlan, renames, permissions } = analysis;
  for (const view of analysis.views) {
    for (const { symbol, cause, sibling, to } of labelPlan.renamingsOf(view).values()) {
      if (cause === "address") continue;
      const label = view.program.symbols[symbol];
      // A name that someone chose is not moved on the word of the alignment alone.
      const safe = cause === "sibling" || qualityOf(view, label) !== Quality.Descriptive;
      context.report({
        ...labelSite(view, symbol),
        message: cause === "misplaced" ? "misplaced" : "renamed",
        values: () => ({ name: label.name, sibling: sibling?.name ?? "" }),
        evidence: () => foreignUseEvidence(analysis, view, label.name),
        fix: renames.fix(view, symbol, to, safe),
        weight: 0,
      });
    }
  }

  for (const { view, symbol, sibling, offset } of labelPlan.oneSided) {
    const { name } = view.program.symbols[symbol];
    const willBeRenamed = labelPlan.renamingsOf(view).has(symbol);
    if (
      sibling.tree.spec.readOnly ||
      labelPlan.renamingsOf(view).get(symbol)?.cause === "misplaced"
    )
      continue;
    const isTaken = !willBeRenamed && sibling.framing.labels.named(name) !== NONE;
    const refusal = isTaken
      ? `${sibling.name} uses the name for something else`
      : whyNoLabel(sibling, offset, permissions);
    context.report({
      ...labelSite(view, symbol),
      message: "oneSided",
      values: () => ({ name, sibling: sibling.name }),
      weight: 0,
      fix: refusal?.replace("the target", `in ${sibling.name} the place`) ?? {
        safe: true,
        edits() {
          const edit = labelEdit(sibling, offset, labelPlan.finalName(view, symbol), permissions);
          return edit ? [edit] : [];
        },
      },
    });
  }
}
