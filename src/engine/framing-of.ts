import { Framing } from "../compare/framing.ts";
import { knownOf } from "../compare/infer/code/known.ts";
import { retrace } from "../compare/infer/code/retrace.ts";
import { romStart } from "../dump/header.ts";
import type { Program } from "../model/program.ts";
import type { Sources } from "../source/sources.ts";
import { noClues } from "./clues/clues.ts";
import { readClues } from "./clues/read.ts";
import { isToolMade, STRUCTURAL } from "./naming/quality.ts";
import { isRawListing } from "./raw-listing.ts";

/** How a version reads by its source and its files of evidence, before any sibling is heard. */
export function framingOf(program: Program, sources?: Sources): Framing {
  const framing = new Framing(program, isRawListing(program));
  const { terrain, names } = knownOf(framing);
  const { evidence } = program.spec;
  const { hints, labels } =
    evidence && sources
      ? readClues(evidence, { ...terrain, romStart: romStart(program) }, sources)
      : noClues();
  for (const [offset, { name }] of labels) if (isUsableName(name, program)) names.set(offset, name);
  retrace(framing, hints, {
    isChosen: ({ name }) => !isToolMade(name) && !STRUCTURAL.test(name),
    isToolMade: ({ name }) => isToolMade(name),
  });
  return framing;
}

export function isUsableName(
  name: string,
  { syntax, cpu }: Pick<Program, "syntax" | "cpu">,
): boolean {
  return syntax.isSymbolName(name) && !cpu.isReservedName(name) && !isToolMade(name);
}
