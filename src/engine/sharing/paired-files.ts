import type { FileRows } from "../../textdiff/file-pairing.ts";
import type { Pair } from "../analysis.ts";
import type { Fix } from "../edit.ts";
import type { Drift } from "../noise.ts";
import type { RuleContext } from "../rule.ts";
import type { BuiltTree } from "../tree.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { unifyLines } from "./single-lines.ts";
import { type Arrivals, type Files, unify } from "./unify.ts";

/** One file in two versions. Findings stand in the one that takes the other's text, unless that is only a witness. */
export class PairedFiles {
  readonly tree: BuiltTree;
  readonly file: SourceFile;
  readonly values: () => { sibling: string };
  private readonly inLead: boolean;
  private readonly files: Files;

  constructor(
    context: RuleContext<never>,
    pair: Pair,
    private readonly old: FileRows,
    private readonly next: FileRows,
    arrivals: Arrivals,
  ) {
    this.files = { context, pair, old, next, arrivals };
    const { other, lead } = pair;
    this.inLead = Boolean(other.tree.spec.readOnly) && !lead.tree.spec.readOnly;
    this.tree = (this.inLead ? lead : other).tree;
    this.file = (this.inLead ? next : old).file;
    this.values = () => ({ sibling: (this.inLead ? other : lead).name });
  }

  offsetOf({ oldStart, newStart }: Drift): number {
    const { rows } = this.inLead ? this.next : this.old;
    return rows.length === 0
      ? 0
      : this.tree.program.lines.start[
          rows[Math.min(this.inLead ? newStart : oldStart, rows.length - 1)]
        ];
  }

  /** The fix that removes a drift, or why there is none. */
  unify(drift: Drift): Fix | string {
    return unifyLines(this.files, drift) ?? unify(this.files, drift);
  }
}
