import type { Area } from "../../../model/areas.ts";
import type { Merging } from "./merge/entries.ts";
import type { Fill, Place } from "./script.ts";

export interface SectionFlags {
  readonly allocated: boolean;
  readonly writable: boolean;
  readonly executable: boolean;
  /** It takes up addresses, but has no bytes in the image. */
  readonly noBits: boolean;
  /** Set where the linker keeps only one of equal entries, or of equal strings of such entries. */
  readonly merge?: Merging;
}

export interface InputSection {
  readonly name: string;
  /** The source file that it was assembled from. */
  readonly file: string;
  readonly flags: SectionFlags;
  readonly size: number;
  readonly alignment: number;
}

/** The value of a global symbol of the sources: a number, or an offset in a section. */
export interface SourceSymbol {
  readonly section: InputSection | undefined;
  readonly offset: number;
}

export interface OutputSection {
  readonly name: string;
  readonly place: Place;
  readonly flags: SectionFlags;
  readonly address: number;
  readonly loadAddress: number;
  readonly size: number;
  /** Offsets count from the start of the output section. */
  readonly inputs: readonly { readonly section: InputSection; readonly offset: number }[];
  readonly data: readonly {
    readonly offset: number;
    readonly width: number;
    readonly value: bigint;
  }[];
  /** Where each assignment to `.` leads, since GNU ld starts a pattern anew there. */
  readonly skips: readonly number[];
  /** In the order of the script, in which `=fill` comes last. */
  readonly fills: readonly PlacedFill[];
}

export interface PlacedFill extends Pick<Fill, "place" | "digits"> {
  /** Undefined for `=fill`. */
  readonly offset: number | undefined;
  readonly value: bigint;
}

export interface LinkerSymbol {
  readonly value: number;
  /** Whether it was derived from a place in a section, as opposed to plain numbers. */
  readonly isAddress: boolean;
}

export interface Layout {
  readonly sections: readonly OutputSection[];
  readonly symbols: ReadonlyMap<string, LinkerSymbol>;
  readonly areas: readonly Area[];
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}
