import type { View } from "../view.ts";

/** Some lines of one version, as rows of its program. */
export interface Lines {
  readonly view: View;
  readonly rows: readonly number[];
}

/** What a fix does to the source. */
export type Claim =
  /** Writes a value as the name of a place. */
  | { readonly does: "name an address"; readonly view: View; readonly field: number }
  /** Writes a label as a number. */
  | { readonly does: "unname a constant"; readonly view: View; readonly field: number }
  /** Writes a range of the image as instructions. */
  | { readonly does: "decode"; readonly view: View; readonly start: number; readonly end: number }
  /** Puts a traced reading in the place of a disassembler's. Other fixes wait, as they would build on that. */
  | { readonly does: "reframe" }
  /** Gives some lines the words that a sibling has for the same bytes. */
  | { readonly does: "copy"; readonly from: Lines; readonly to: Lines }
  /** Takes the name of one version's label to the same place in another. */
  | { readonly does: "share a name"; readonly view: View; readonly symbol: number }
  /** Changes how a line looks, and nothing that it says. */
  | { readonly does: "restyle" }
  /** Says in a better way what the source or its siblings say already, as a rule of the guidebook asks. */
  | { readonly does: "restate" }
  /** Keeps the bytes, but rests on too little. */
  | { readonly does: "guess"; readonly doubt: string };

export const RESTYLES: Claim = { does: "restyle" };
export const RESTATES: Claim = { does: "restate" };
