import type { Pair } from "../analysis.ts";
import type { Edit } from "../edit.ts";
import type { RuleContext } from "../rule.ts";
import { PairedFiles } from "./paired-files.ts";
import { type Arrivals, arrivalsIn } from "./unify.ts";

/**
 * The constants that one version is about to get from the other. A line that uses one is copied
 * together with it, where it would otherwise cost a round of its own.
 */
export function arrivalsOf(context: RuleContext<never>, pair: Pair): Arrivals {
  let found: Map<string, readonly Edit[]> | undefined;
  return (view, name) => (found ??= findArrivals(context, pair)).get(`${view.name} ${name}`);
}

function findArrivals(context: RuleContext<never>, pair: Pair): Map<string, readonly Edit[]> {
  const found = new Map<string, readonly Edit[]>();
  for (const { old, new: next, drifts } of context.analysis.noiseOf(pair)) {
    if (!old || !next) continue;
    const files = new PairedFiles(context, pair, old, next, () => undefined);
    for (const drift of drifts.filter(({ kind, necessary }) => kind === "equate" && !necessary)) {
      const { file, tree } = files;
      if (context.isSilenced({ tree, file, at: files.offsetOf(drift) })) continue;
      const fix = context.whyNotEditable(file) ?? files.unify(drift);
      if (typeof fix === "string") continue;
      const edits = fix.edits();
      for (const [view, name] of arrivalsIn(pair, old, next, drift))
        found.set(`${view.name} ${name}`, edits);
    }
  }
  return found;
}
