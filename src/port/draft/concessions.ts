import type { Bound } from "../survey/bounds.ts";
import type { Survey } from "../survey/survey.ts";

/** How far a version's line has been given up. */
export enum Yield {
  No,
  /** Its values are written as numbers. */
  Numbers,
  /** It is left out, and its bytes are written afresh. */
  Line,
}

/** How far the reading of some new bytes has been given up. */
export enum Plainness {
  /** They may be written in the words of a line like them. */
  Any,
  Decoded,
  Bytes,
}

/** What is given up throughout, when a failure points at no line. */
export enum Caution {
  None,
  /** Equates and variables keep the parent's values. */
  Symbols,
  /** Only instructions and bytes are written where the parent's lines do not fit. */
  Borrowing,
}

/** What has been given up of one version's source. */
export class Yielded {
  readonly lines = new Map<number, Yield>();
  /** The fields whose expression is wrong: by how much, or undefined where correcting it did not help. */
  readonly fields = new Map<number, number | undefined>();
  /** The labels that cannot be written at their new place. */
  readonly labels = new Set<number>();

  of(line: number): Yield {
    return this.lines.get(line) ?? Yield.No;
  }
}

/** All that earlier drafts have shown not to work. It only ever grows, so the drafts come to an end. */
export class Concessions {
  caution = Caution.None;
  /** By offset in the dump. */
  readonly plainness = new Map<number, Plainness>();
  /** The parent's lines without bytes, such as assertions, that do not hold any more. */
  readonly disabled = new Set<number>();
  /** The bounds before which the fill is written out. */
  readonly unpadded = new Set<Bound>();
  /** By how much the room before a variable changes, by its label. */
  readonly room = new Map<number, number>();
  private readonly versions = new Map<Survey, Yielded>();

  of(survey: Survey): Yielded {
    let yielded = this.versions.get(survey);
    if (!yielded) this.versions.set(survey, (yielded = new Yielded()));
    return yielded;
  }

  plainnessAt(offset: number): Plainness {
    const least = this.caution >= Caution.Borrowing ? Plainness.Decoded : Plainness.Any;
    return Math.max(least, this.plainness.get(offset) ?? least);
  }
}
