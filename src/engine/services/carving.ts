import type { Sources } from "../../source/sources.ts";
import type { Analysis } from "../analysis.ts";
import type { CarveEdit, Edit, ExtractEdit } from "../edit.ts";
import type { Wording } from "../naming/expression.ts";
import { withPart } from "../naming/numeric-addresses.ts";
import { carvePointer, hiddenDataFields, whyNotCarvable, wordingOf } from "../structure/carving.ts";
import { decodeRange } from "../structure/decoding.ts";
import { type Misreading, misreadings, readAgain } from "../structure/false-code.ts";
import { filesInBlob } from "../structure/included-files.ts";
import { dataLikeSibling } from "../structure/sibling-data.ts";
import type { View } from "../view.ts";

/** Writing what hides in bytes as statements. */
export class Carving {
  constructor(
    private readonly analysis: Analysis,
    private readonly sources: Sources,
  ) {}

  whyNot(view: View, start: number, end: number): string | undefined {
    return whyNotCarvable(this.analysis, view, start, end);
  }

  /** The inferred fields that only a data directive can write, in the order of the image. */
  hiddenFields(view: View): number[] {
    return hiddenDataFields(view);
  }

  /** How to write an inferred field's address as a name; undefined unless there are grounds to. */
  wordingOf(view: View, field: number): Wording | undefined {
    return wordingOf(this.analysis, view, field);
  }

  /** The expression for a field, given that for its whole address. */
  withPart(view: View, field: number, whole: string): string {
    return withPart(view, field, whole);
  }

  /** The edits that write an inferred pointer as data, or why there are none. */
  pointer(view: View, field: number, wording: Wording): (() => Edit[]) | string {
    return carvePointer(this.analysis, view, field, wording);
  }

  /** Frames a range as a sibling does, around the fields in `pointers`. */
  likeSibling(view: View, start: number, end: number, pointers: ReadonlySet<number>): CarveEdit[] {
    return dataLikeSibling(view, start, end, pointers);
  }

  /** The edits that write a range as the instructions that were found there. */
  decode(view: View, start: number, end: number): Edit[] {
    return decodeRange(this.analysis, view, start, end);
  }

  /** The stretches in which a disassembler took data for instructions. */
  misreadings(view: View): Misreading[] {
    return misreadings(this.analysis, view);
  }

  /** The edits that write such stretches of one file as what they are. */
  readAgain(view: View, stretches: readonly Misreading[]): Edit[] {
    return readAgain(this.analysis, view, stretches);
  }

  /** The source files that a sibling includes where this version has the blob of `line`. */
  filesIn(view: View, line: number): ExtractEdit[] {
    return filesInBlob(view, line, this.sources);
  }
}
