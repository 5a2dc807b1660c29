import type { ByteChange } from "../../src/compare/verdict/changes.ts";
import { RESTATES } from "../../src/engine/gate/claim.ts";
import { type FilePair, pairFiles } from "../../src/textdiff/file-pairing.ts";
import { ChangeIndex } from "../../src/textdiff/line-pairing.ts";
import { areStrangers } from "../../src/textdiff/strangers.ts";
import { fileOf, lineAt } from "../../src/model/lookup.ts";
import { Kind, NONE } from "../../src/model/program.ts";
import type { Pair } from "../../src/engine/analysis.ts";
import type { RuleContext } from "../../src/engine/rule.ts";
import type { View } from "../../src/engine/view.ts";
import { memoized } from "../../src/source/collections.ts";
import type { SourceFile } from "../../src/source/source-file.ts";
import { siteAt, whyNotCarvable } from "../structure/carving.ts";

export const ROW_MESSAGES = {
  rows: "after a change, the rows of bytes are out of step with those of {sibling}",
};

/**
 * Bytes that are added to a table push the rest along its rows, so that every later row differs.
 * Once a row is split where one of the lead's starts, the rest is an ordinary drift.
 */
export function reportRowsOutOfStep(
  context: RuleContext<keyof typeof ROW_MESSAGES>,
  pair: Pair,
): void {
  const { other, lead, comparison } = pair;
  const { tree, program } = other;
  const changes = new ChangeIndex(comparison.changes);
  let pairs: FilePair[] | undefined;
  const twinOf = memoized((file: SourceFile): SourceFile | null => {
    pairs ??= pairFiles(program, lead.program);
    const { old, new: next } = pairs.find((each) => each.old?.file === file) ?? {};
    return old && next && !areStrangers(comparison, old, next) ? next.file : null;
  });
  for (const change of comparison.changes) {
    const model = rowAfter(lead, change);
    if (model === NONE) continue;
    const { offset, size } = lead.program.lines;
    if (changes.overlaps("new", offset[model], offset[model] + size[model])) continue;

    const start = comparison.map.inverse.toNew(offset[model]);
    const row = start === NONE ? NONE : lineAt(program, start);
    if (!isPlainRow(other, row) || program.lines.offset[row] === start) continue;
    // The branches of one file that both versions read are never compared by diff.
    const [file, twin] = [fileOf(program, row), fileOf(lead.program, model)];
    if (file === twin || twinOf(file) !== twin) continue;

    context.report({
      message: "rows",
      values: () => ({ sibling: lead.name }),
      fix: whyNotCarvable(context.analysis, other, start, start + 1) ?? {
        claim: RESTATES,
        edits: () => [{ kind: "split", tree, offset: start }],
      },
      ...siteAt(other, start),
    });
  }
}

/** The first line that starts after a change, if it is a plain row. */
function rowAfter(lead: View, { kind, newEnd }: ByteChange): number {
  const { program } = lead;
  const { offset, size } = program.lines;
  const line = kind === "move" || kind === "padding" ? NONE : lineAt(program, newEnd);
  if (line === NONE) return NONE;
  const row = offset[line] === newEnd ? line : lineAt(program, offset[line] + size[line]);
  return isPlainRow(lead, row) ? row : NONE;
}

/** A row of numbers that hides neither code nor a pointer, which other rules would cut. */
function isPlainRow({ program, framing }: View, line: number): boolean {
  const { kind, offset, size } = program.lines;
  if (line === NONE || kind[line] !== Kind.Bytes) return false;
  return framing.isLoose(offset[line], size[line]);
}
