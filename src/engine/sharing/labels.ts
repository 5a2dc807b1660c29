import { isCode, Mark } from "../../compare/framing.ts";
import { isReadAsData, isTrueCode } from "../code-or-data.ts";
import { fileOf, lineText } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { Analysis } from "../analysis.ts";
import { areCompared } from "../lessons/lesson.ts";
import { hostLine, labelEdit, whyNoLabel, UNUSED_NAME } from "../naming/label-sites.ts";
import { Quality, qualityOf } from "../naming/quality.ts";
import type { Problem, RuleContext } from "../rule.ts";
import type { View } from "../view.ts";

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

function isApart(
  analysis: Analysis,
  view: View,
  symbol: number,
  sibling: View,
  offset: number,
): boolean {
  const pair = analysis.pairs.find(({ other, lead }) =>
    [other, lead].every((each) => each === view || each === sibling),
  );
  const line = hostLine(sibling, offset);
  const file = fileOf(view.program, view.program.symbols[symbol].line);
  return (
    pair !== undefined && line !== NONE && !areCompared(pair, file, fileOf(sibling.program, line))
  );
}

/** Reports the labels that the versions name differently, or that only some of them have. */
export function reportLabels(context: RuleContext<keyof typeof LABEL_MESSAGES>): void {
  const { analysis } = context;
  const { labelPlan, renames, permissions } = analysis;
  for (const view of analysis.views) {
    for (const { symbol, cause, sibling } of labelPlan.renamingsOf(view).values()) {
      if (cause === "address") continue;
      const label = view.program.symbols[symbol];
      context.report({
        message: cause === "misplaced" ? "misplaced" : "renamed",
        values: () => ({ name: label.name, sibling: sibling?.name ?? "" }),
        evidence: () => foreignUseEvidence(analysis, view, label.name),
        fix: renames.planned(view, symbol),
        weight: 0,
        ...labelSite(view, symbol),
      });
    }
  }

  for (const { view, symbol, sibling, offset } of labelPlan.oneSided) {
    const { name } = view.program.symbols[symbol];
    if (
      sibling.tree.spec.readOnly ||
      labelPlan.renamingsOf(view).get(symbol)?.cause === "misplaced"
    )
      continue;
    // A disassembler puts labels into data that it took for code.
    const own = view.program.symbols[symbol].offset;
    const isStray =
      isCode(view.framing.units[view.framing.unitStart(own)]) && !isTrueCode(view, own);
    if (
      isStray &&
      isReadAsData(sibling, offset) &&
      !(sibling.framing.marks[offset] & Mark.Labelled)
    )
      continue;
    // In a file that no diff compares, a label is worth adding only for a chosen name at a bare place.
    const addsNothing =
      qualityOf(view, view.program.symbols[symbol]) < Quality.Descriptive ||
      sibling.framing.labels.at(offset).length > 0;
    if (addsNothing && isApart(analysis, view, symbol, sibling, offset)) continue;
    // An alias there becomes a label first, and only then are the two names compared.
    if (analysis.namer.aliasAt(sibling, offset)) continue;
    const finalName = (): string => labelPlan.finalName(view, symbol);
    const trial = labelPlan.getsMintedName(view, symbol) ? UNUSED_NAME : finalName();
    const edit = labelEdit(sibling, offset, trial, permissions);
    const refusal = whyNoLabel(sibling, offset, permissions)?.replace(
      "the target",
      `in ${sibling.name} the place`,
    );
    context.report({
      message: "oneSided",
      values: () => ({ name, sibling: sibling.name }),
      weight: 0,
      fix: edit
        ? {
            claim: { does: "share a name", view, symbol },
            edits: () => [{ ...edit, name: finalName() }],
          }
        : (refusal ?? `in ${sibling.name} the name is taken, or would be in another scope`),
      ...labelSite(view, symbol),
    });
  }
}
