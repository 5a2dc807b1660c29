import { NONE } from "../../../model/program.ts";
import { Follower } from "./follow.ts";
import { type Terrain, vectorsOf } from "./run.ts";
import { searchGaps } from "./search.ts";
import { Survey } from "./survey.ts";

/** A range of an image of which something is known from outside. */
export interface Hint {
  readonly offset: number;
  readonly size: number;
  readonly is:
    | "code"
    | "data"
    /** It was seen to be read and never to run, as code is too when it is copied or summed. */
    | "read"
    | "pointers"
    /** Addresses of code, to be pushed for a return. */
    | "returns"
    /** A place that someone has named, which may be code. */
    | "start"
    /** A routine that takes `size` bytes from behind its call. */
    | "taker";
  /** For code: the CPU's mode, where it is known. */
  readonly mode?: number;
}

/**
 * Finds an image's code: all that the hints and the vectors lead to, or without any the first byte,
 * and then what in the rest has the habits of that code.
 */
export function trace(terrain: Terrain, hints: readonly Hint[] = []): Survey {
  const survey = new Survey(terrain);
  const follower = new Follower(survey);
  for (const { offset, size, is } of hints) if (is === "data") survey.addData(offset, size);
  const vectors = vectorsOf(terrain);
  for (const { offset, width, target } of vectors)
    if (width > 0) survey.addPointer(offset, { width, target });
  for (const { offset, size, is } of hints) {
    if (is === "pointers" || is === "returns")
      follower.takePointers(offset, size, is === "returns");
    if (is === "taker") survey.inline.declare(offset, size);
  }
  const code = hints.filter(({ is }) => is === "code");
  for (const hint of code) follower.takeRange(hint.offset, hint.size, hint.mode);
  for (const { target } of vectors) follower.enter(target, 0);
  const first = terrain.memory.regions.at(0)?.offset ?? NONE;
  if (vectors.length + code.length === 0 && first !== NONE) follower.enter(first, 0);
  follower.follow();
  for (const { offset, size, is } of hints) {
    for (let at = offset; is === "read" && at < offset + size; at++)
      if (survey.isFree(at, 1)) survey.addData(at, 1);
  }
  const pointedAt = [...survey.pointers.values()].map(({ target }) => target);
  const starts = hints.filter(({ is }) => is === "start").map(({ offset }) => offset);
  searchGaps(survey, follower, [...starts, ...pointedAt]);
  return survey;
}
