import { Decision, FixKind } from "../analysis/protocol.ts";

export interface Standing {
  safe: number;
  unsafe: number;
  accepted: number;
  skipped: number;
}

/** Which fixes the user has accepted or skipped, by finding id. */
export class Decisions {
  constructor(
    readonly fixes: Uint8Array = new Uint8Array(),
    readonly values: Uint8Array = new Uint8Array(),
  ) {}

  /** Of these findings, or of all. */
  standing(ids?: Int32Array): Standing {
    const standing = { safe: 0, unsafe: 0, accepted: 0, skipped: 0 };
    for (let index = 0; index < (ids ?? this.fixes).length; index++) {
      const id = ids ? ids[index] : index;
      if (this.fixes[id] === FixKind.Safe) standing.safe++;
      if (this.fixes[id] === FixKind.Unsafe) standing.unsafe++;
      if (this.values[id] === Decision.Accepted) standing.accepted++;
      if (this.values[id] === Decision.Skipped) standing.skipped++;
    }
    return standing;
  }

  /**
   * Accepts the fixes that are still open, so that one skipped before stays skipped. Where none is
   * open, the skipped ones are meant. Returns how many were accepted.
   */
  accept(ids: Int32Array, withUnsafe: boolean): number {
    const eligible = this.fixable(ids).filter(
      (id) => withUnsafe || this.fixes[id] === FixKind.Safe,
    );
    const having = (decision: Decision): Int32Array =>
      eligible.filter((id) => this.values[id] === decision);
    const open = having(Decision.Open);
    return this.set(open.length > 0 ? open : having(Decision.Skipped), Decision.Accepted);
  }

  skip(ids: Int32Array): number {
    return this.set(this.fixable(ids), Decision.Skipped);
  }

  private fixable(ids: Int32Array): Int32Array {
    return ids.filter((id) => this.fixes[id] !== FixKind.None);
  }

  private set(ids: Int32Array, decision: Decision): number {
    for (const id of ids) this.values[id] = decision;
    return ids.length;
  }
}
