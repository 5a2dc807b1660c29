import type { AnalysisClient } from "../analysis/channel.ts";

/** What each part of the state needs of the whole. */
export interface Context {
  readonly ask: AnalysisClient["ask"];
  /** Redraws when the work is done, and deals with its failure. */
  background(work: Promise<unknown>): void;
}

/** A line of a tree's file, to open in an editor. */
export interface Place {
  readonly path: string;
  readonly line: number;
}
