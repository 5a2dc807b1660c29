import type { ByteChange } from "../../compare/verdict/changes.ts";
import { RESTATES } from "../gate/claim.ts";
import { type FilePair, pairFiles } from "../../textdiff/file-pairing.ts";
import { diffLines } from "../../textdiff/line-diff.ts";
import { ChangeIndex } from "../../textdiff/line-pairing.ts";
import { areStrangers } from "../../textdiff/strangers.ts";
import { fileOf, lineAt, linesOver, lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import type { Pair } from "../analysis.ts";
import { commentIn } from "../line-style.ts";
import { linesIn } from "../noise.ts";
import type { RuleContext } from "../rule.ts";
import type { View } from "../view.ts";
import { memoized } from "../../source/collections.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { siteAt, whyNotCarvable } from "../structure/carving.ts";

export const ROW_MESSAGES = {
  rows: "after a change, the rows of bytes are out of step with those of {sibling}",
};

/**
 * Bytes that are added to a table push the rest along its rows, so that every later row differs.
 * Once rows are split where a run of the lead's starts and ends, that run is an ordinary drift.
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
    const stretch = stretchFrom(pair, changes, rowAfter(lead, change));
    if (!stretch) continue;
    const { start, end, rows, models } = stretch;
    // The branches of one file that both versions read are never compared by diff.
    const [file, twin] = [fileOf(program, rows[0]), fileOf(lead.program, models[0])];
    if (file === twin || twinOf(file) !== twin) continue;
    const splits = [start, end].filter((offset) => !isBetweenRows(other, offset));
    // Each split leaves the part of a row that lies outside the stretch.
    if (splits.length === 0 || linesDiffering(pair, stretch) <= splits.length) continue;

    context.report({
      message: "rows",
      values: () => ({ sibling: lead.name }),
      fix: whyNotCarvable(context.analysis, other, start, end) ?? {
        claim: RESTATES,
        edits: () => splits.map((offset) => ({ kind: "split", tree, offset })),
      },
      ...siteAt(other, start),
    });
  }
}

/** Unchanged bytes that the two versions cut into other rows. */
interface Stretch {
  /** In the other version's image. */
  readonly start: number;
  readonly end: number;
  readonly rows: readonly number[];
  /** The lead's rows. */
  readonly models: readonly number[];
}

/** From a row of the lead up to the next change, or to where the rows are in step again. */
function stretchFrom(
  { other, lead, comparison }: Pair,
  changes: ChangeIndex,
  first: number,
): Stretch | undefined {
  const { offset, size } = lead.program.lines;
  const start = first === NONE ? NONE : comparison.map.inverse.toNew(offset[first]);
  if (start === NONE) return undefined;
  const rows = new Set<number>();
  const models: number[] = [];
  let end = start;
  for (let model = first; isPlainRow(lead, model);) {
    const next = offset[model] + size[model];
    const isUnchanged =
      !changes.overlaps("new", offset[model], next) &&
      comparison.map.inverse.toNew(next - 1) === end + size[model] - 1;
    const own = isUnchanged ? linesOver(other.program, end, end + size[model]) : [];
    if (own.length === 0 || !own.every((row) => isPlainRow(other, row))) break;
    for (const row of own) rows.add(row);
    models.push(model);
    end += size[model];
    if (isBetweenRows(other, end)) break;
    model = lineAt(lead.program, next);
  }
  return models.length > 0 ? { start, end, rows: [...rows], models } : undefined;
}

function isBetweenRows({ program }: View, offset: number): boolean {
  return lineAt(program, offset) !== lineAt(program, offset - 1);
}

/** Rows that repeat, such as those of zeros, may be out of step and still read the same. */
function linesDiffering({ other, lead }: Pair, { rows, models }: Stretch): number {
  const hunks = diffLines(
    rows.map((row) => lineText(other.program, row)),
    models.map((row) => lineText(lead.program, row)),
  );
  return hunks.reduce((sum, hunk) => sum + linesIn(hunk), 0);
}

/** The first line that starts after a change. */
function rowAfter({ program }: View, { kind, newEnd }: ByteChange): number {
  const { offset, size } = program.lines;
  const line = kind === "move" || kind === "padding" ? NONE : lineAt(program, newEnd);
  if (line === NONE) return NONE;
  return offset[line] === newEnd ? line : lineAt(program, offset[line] + size[line]);
}

/**
 * A row of numbers that hides neither code nor a pointer, which other rules would cut, and has no
 * comment, which would then speak of other bytes.
 */
function isPlainRow({ program, framing, syntax }: View, line: number): boolean {
  const { kind, offset, size } = program.lines;
  if (line === NONE || kind[line] !== Kind.Bytes) return false;
  return framing.isLoose(offset[line], size[line]) && !commentIn(lineText(program, line), syntax);
}
