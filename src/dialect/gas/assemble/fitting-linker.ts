import { createHash } from "node:crypto";
import { findMismatch } from "../../../dump/compare.ts";
import { readDumpPart } from "../../../dump/part.ts";
import type { Program, Scoping } from "../../../model/program.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import type { Sources } from "../../../source/sources.ts";
import { LINKERS, LinkerChoice } from "../link/linkers.ts";

/**
 * Builds as the first linker does. Where that meets something on which linkers differ, the tree's
 * dump or checksum says which one it was made with; and where they cannot, a warning says so.
 */
export function buildByFittingLinker(
  spec: VersionSpec,
  sources: Sources,
  build: (choice: LinkerChoice) => Program,
): Program {
  const misfits: { program: Program; choice: LinkerChoice; distance: number }[] = [];
  const failures: DiffminError[] = [];
  const isCheckable =
    spec.sha1 !== undefined || (spec.rom !== undefined && !!sources.bytes(spec.rom));
  for (const linker of LINKERS) {
    const choice = new LinkerChoice(linker);
    let program: Program;
    try {
      program = build(choice);
    } catch (error) {
      if (!(error instanceof DiffminError) || choice.doubts.size === 0) throw error;
      failures.push(error);
      continue;
    }
    if (choice.doubts.size === 0) return program;
    if (!isCheckable) {
      const remedy = `With a "rom" or a "sha1" for ${spec.name} in diffmin.json, it follows the linker that gives them.`;
      return withDoubts(program, choice, remedy);
    }
    const distance = distanceOf(program, sources);
    if (distance === 0) return program;
    misfits.push({ program, choice, distance });
  }
  const nearest = misfits.sort((a, b) => a.distance - b.distance).at(0);
  if (!nearest) throw failures[0];
  return withDoubts(
    nearest.program,
    nearest.choice,
    "No other linker gives the tree's dump or checksum either.",
  );
}

function withDoubts(program: Program, choice: LinkerChoice, remedy: string): Program {
  const hint = `diffmin follows ${choice.linker.name} here. ${remedy}`;
  const doubts = [...choice.doubts].map(([message, location]) => ({ message, location, hint }));
  const scoping = namingOnlyBefore(program, choice.firstMerged);
  return { ...program, scoping, warnings: [...program.warnings, ...doubts] };
}

/** A name for a place that the real linker may put elsewhere would change the real image. */
function namingOnlyBefore({ scoping, symbols, lines }: Program, offset: number): Scoping {
  return {
    spell: (symbol, fromLine) =>
      symbols[symbol].offset < offset ? scoping.spell(symbol, fromLine) : undefined,
    newLabel: (name, atLine, fromLine) =>
      lines.offset[atLine] < offset ? scoping.newLabel(name, atLine, fromLine) : undefined,
  };
}

/** How far an image is from the tree's dump, or failing that its checksum. */
function distanceOf(program: Program, sources: Sources): number {
  const { image, spec } = program;
  if (spec.rom !== undefined && sources.bytes(spec.rom)) {
    const { differingBytes, surplusBytes, missingBytes } = findMismatch(
      image,
      readDumpPart(spec.rom, spec, sources),
      program,
    );
    return differingBytes + surplusBytes + missingBytes;
  }
  return Number(createHash("sha1").update(image).digest("hex") !== spec.sha1?.toLowerCase());
}
