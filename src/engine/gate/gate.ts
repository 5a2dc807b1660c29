/**
 * The one place that calls a fix safe. It must keep the bytes, which the proof shows afterwards; be
 * true; lose nothing that the source knew; and earn its place.
 */

import type { SourceFile } from "../../source/source-file.ts";
import type { Analysis } from "../analysis.ts";
import { groundsOfEvidence } from "../evidence-words.ts";
import type { RuleFinding } from "../findings.ts";
import type { Problem } from "../rule.ts";
import type { Claim } from "./claim.ts";
import { lossInCopy, lossInDecoding } from "./loss.ts";
import {
  doubtAboutAddress,
  doubtAboutCode,
  doubtAboutConstant,
  doubtAboutCopy,
  doubtAboutName,
} from "./truth.ts";
import { respeltLines } from "./worth-restyling.ts";

/** An unsafe fix is offered with its doubt. A harmful one is not offered. */
export type Ruling = { readonly doubt: string } | { readonly harm: string } | undefined;

const ONLY_RESTYLES = {
  doubt: "it only restyles, and shortens no diff; name the rule to apply it",
};

export class Gate {
  private respelt: Map<SourceFile, Uint8Array> | undefined;

  constructor(private readonly workspace: { readonly analysis: Analysis }) {}

  /** `isAskedFor` says that the user has named the rule. */
  rule(claim: Claim, problem: Problem, isAskedFor: boolean): Ruling {
    const harm = harmOf(claim);
    if (harm !== undefined) return { harm };
    if (claim.does === "restyle")
      return isAskedFor || this.shortensDiff(problem) ? undefined : ONLY_RESTYLES;
    const doubt = this.doubtAbout(claim);
    return doubt === undefined ? undefined : { doubt };
  }

  /** What a fix rests on, for the summary. */
  groundsOf({ fix, doubt }: RuleFinding): string {
    if (typeof fix === "string" || doubt !== undefined) return GROUNDS.guess;
    const { claim } = fix;
    if (claim.does !== "name an address") return GROUNDS[claim.does];
    return groundsOfEvidence(
      claim.view,
      claim.field,
      this.workspace.analysis.evidenceFor(claim.view, claim.field),
    );
  }

  private doubtAbout(claim: Claim): string | undefined {
    switch (claim.does) {
      case "name an address":
        return doubtAboutAddress(this.workspace.analysis, claim.view, claim.field);
      case "unname a constant":
        return doubtAboutConstant(this.workspace.analysis, claim.view, claim.field);
      case "decode":
        return doubtAboutCode(claim.view, claim.start, claim.end);
      case "copy":
        return doubtAboutCopy(this.workspace.analysis, claim.from, claim.to);
      case "share a name":
        return doubtAboutName(this.workspace.analysis, claim.view, claim.symbol);
      case "guess":
        return claim.doubt;
      case "reframe":
      case "restyle":
      case "restate":
        return undefined;
    }
  }

  private shortensDiff({ file, at }: Problem): boolean {
    this.respelt ??= respeltLines(this.workspace.analysis);
    return this.respelt.get(file)?.[file.lineAt(at)] === 1;
  }
}

const GROUNDS = {
  "unname a constant": "a value that stayed while its place moved",
  decode: "code that is reached, or that a sibling has",
  reframe: "data that no code leads to",
  copy: "a sibling's words for the same bytes",
  "share a name": "a sibling's name for matched code",
  restyle: "the tree's own style",
  restate: "what the source said already",
  guess: "a guess",
};

function harmOf(claim: Claim): string | undefined {
  if (claim.does === "decode") return lossInDecoding(claim.view, claim.start, claim.end);
  return claim.does === "copy" ? lossInCopy(claim.from, claim.to) : undefined;
}
