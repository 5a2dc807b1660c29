import { NONE } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { twinOf } from "../infer/twins.ts";
import { judge, type Judgement, Verdict } from "./judge.ts";
import { Places } from "./places.ts";

/** One version's fields as a sibling sees them. */
export class Verdicts {
  private readonly twins: Int32Array;
  private readonly verdicts: Uint8Array;
  /** 1 where a value follows only if a run of RAM is assumed to have moved. */
  private readonly assumptions: Uint8Array;

  private constructor(readonly addresses: Correspondence) {
    const { count } = addresses.from.fields;
    this.twins = new Int32Array(count).fill(NONE);
    this.verdicts = new Uint8Array(count);
    this.assumptions = new Uint8Array(count);
  }

  /** Judges every field that has a twin, and gives the outcome as each side sees it. */
  static on(pair: Correspondence): [old: Verdicts, new: Verdicts] {
    const [old, next] = [new Verdicts(pair), new Verdicts(pair.reversed)];
    const places = new Places(pair);
    for (let field = 0; field < old.twins.length; field++) {
      const twin = twinOf(pair, field);
      if (twin === NONE) continue;
      const judgement = judge(pair, places, field, twin);
      old.twins[field] = twin;
      next.twins[twin] = field;
      old.verdicts[field] = next.verdicts[twin] = judgement.verdict;
      old.assumptions[field] = next.assumptions[twin] = Number(isAssumed(judgement));
    }
    return [old, next];
  }

  twin(field: number): number {
    return this.twins[field];
  }

  of(field: number): Verdict {
    return this.verdicts[field];
  }

  isAssumed(field: number): boolean {
    return this.assumptions[field] === 1;
  }
}

function isAssumed({ verdict, links }: Judgement): boolean {
  const assumes = (node: Judgement["links"]): boolean =>
    typeof node === "object" &&
    ("leaf" in node ? node.leaf.grounds === "assumed" : assumes(node.left) || assumes(node.right));
  return verdict === Verdict.Follows && assumes(links);
}
