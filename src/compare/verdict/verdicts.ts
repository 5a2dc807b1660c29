import type { Formula } from "../../model/formula.ts";
import { NONE } from "../../model/program.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import { storeAlike, twinOf } from "../infer/twins.ts";
import { judge, type Judgement, Verdict } from "./judge.ts";
import { Places } from "./places.ts";

/** One version's fields as a sibling sees them. */
export class Verdicts {
  private readonly twins: Int32Array;
  private readonly verdicts: Uint8Array;
  /** 1 where a value follows only if a run of RAM is assumed to have moved. */
  private readonly assumptions: Uint8Array;

  /** On the old side only, and only for the fields whose bits differ. */
  readonly explained: { field: number; links: Formula<Link> }[] = [];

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
      const { links } = judgement;
      if (links !== undefined && !storeAlike(pair, field, twin))
        old.explained.push({ field, links });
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
  return verdict === Verdict.Follows && assumes(links);
}

function assumes(node: Judgement["links"]): boolean {
  if (typeof node !== "object") return false;
  return "leaf" in node
    ? node.leaf.grounds === "assumed"
    : assumes(node.left) || assumes(node.right);
}
