import { Framing } from "../compare/framing.ts";
import { retrace } from "../compare/infer/code/retrace.ts";
import type { Program } from "../model/program.ts";
import { isToolMade, STRUCTURAL } from "./naming/quality.ts";
import { isRawListing } from "./raw-listing.ts";

/** How a version reads before any sibling is heard. */
export function framingOf(program: Program): Framing {
  const framing = new Framing(program, isRawListing(program));
  retrace(framing, [], ({ name }) => !isToolMade(name) && !STRUCTURAL.test(name));
  return framing;
}
