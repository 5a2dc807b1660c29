import type { Terrain } from "../../compare/infer/code/run.ts";
import type { Hint } from "../../compare/infer/code/trace.ts";

export interface Name {
  readonly name: string;
  readonly comment?: string;
}

/** What files that users keep beside an image say of it. */
export interface Clues {
  readonly hints: Hint[];
  /** By image offset. */
  readonly labels: Map<number, Name>;
  /** By address, outside the image. */
  readonly variables: Map<number, Name>;
}

/** An image, and the offset at which its chips begin behind any header. */
export interface Subject extends Terrain {
  readonly romStart: number;
}

export const noClues = (): Clues => ({ hints: [], labels: new Map(), variables: new Map() });
