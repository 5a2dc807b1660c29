import type { SourceFile } from "../../source/source-file.ts";
import type { Pair } from "../analysis.ts";
import type { Fix } from "../edit.ts";
import { type Drift, linesIn, type NoiseKind } from "../noise.ts";
import type { Problem, RuleContext } from "../rule.ts";
import type { BuiltTree } from "../tree.ts";
import { arrivalsOf } from "./arrivals.ts";
import { PairedFiles } from "./paired-files.ts";

export const DRIFT_MESSAGES = {
  address: "{sibling} writes this address differently",
  framing: "{sibling} frames the same bytes differently",
  name: "{sibling} uses other names here",
  spelling: "{sibling} spells the same bytes differently",
  comment: "{sibling} has other comments or blank lines here",
  equate: "{sibling} has other equates here",
  lineEnds: "{sibling} ends the lines of this file differently",
  other: "{sibling} has other directives here",
};

/** Reports each difference of text that the bytes do not call for. */
export function reportDrifts(context: RuleContext<keyof typeof DRIFT_MESSAGES>, pair: Pair): void {
  const arrivals = arrivalsOf(context, pair);
  for (const { old, new: next, drifts, lineEndLines } of context.analysis.noiseOf(pair)) {
    if (!old || !next) continue;
    const files = new PairedFiles(context, pair, old, next, arrivals);
    for (const drift of drifts) {
      if (!drift.necessary) context.report(new DriftProblem(files, drift));
    }
    if (lineEndLines === 0) continue;
    const { tree, file, values } = files;
    context.report({
      tree,
      file,
      values,
      at: 0,
      message: "lineEnds",
      weight: lineEndLines,
      fix: "a fix keeps each file's line ends",
    });
  }
}

/** A class, since a pair can have a hundred thousand. */
class DriftProblem implements Problem<NoiseKind> {
  constructor(
    private readonly files: PairedFiles,
    private readonly drift: Drift,
  ) {}

  get fix(): Fix | string {
    return this.files.unify(this.drift);
  }

  get mayBeMended(): boolean {
    return this.drift.kind !== "comment";
  }

  get tree(): BuiltTree {
    return this.files.tree;
  }

  get file(): SourceFile {
    return this.files.file;
  }

  get at(): number {
    return this.files.offsetOf(this.drift);
  }

  get message(): NoiseKind {
    return this.drift.kind;
  }

  get values(): PairedFiles["values"] {
    return this.files.values;
  }

  get weight(): number {
    return linesIn(this.drift);
  }
}
