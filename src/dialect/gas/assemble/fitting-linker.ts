import { createHash } from "node:crypto";
import { findMismatch } from "../../../dump/compare.ts";
import { readDump } from "../../../dump/dump.ts";
import type { Program } from "../../../model/program.ts";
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
  let best: { program: Program; choice: LinkerChoice; misfit: number | undefined } | undefined;
  let failure: unknown;
  for (const linker of LINKERS) {
    const choice = new LinkerChoice(linker);
    try {
      const program = build(choice);
      const misfit = choice.doubts.size === 0 && !best ? 0 : misfitOf(program, sources);
      if (misfit === 0) return program;
      if (!best || Number(misfit) < Number(best.misfit)) best = { program, choice, misfit };
      if (misfit === undefined) break;
    } catch (error) {
      if (!(error instanceof DiffminError) || (choice.doubts.size === 0 && !best))
        throw failure ?? error;
      failure ??= error;
    }
  }
  if (!best) throw failure;

  const { program, choice, misfit } = best;
  const remedy =
    misfit === undefined
      ? `With a "rom" or a "sha1" for ${spec.name} in diffmin.json, it follows the linker that gives them.`
      : "No other linker gives the tree's dump or checksum either.";
  const hint = `diffmin follows ${choice.linker.name} here. ${remedy}`;
  const doubts = [...choice.doubts].map(([message, location]) => ({ message, location, hint }));
  return { ...program, warnings: [...program.warnings, ...doubts] };
}

/** How far an image is from the tree's dump or checksum. Undefined where it has neither. */
function misfitOf(program: Program, sources: Sources): number | undefined {
  const { image, spec } = program;
  if (spec.rom !== undefined && sources.bytes(spec.rom)) {
    const { differingBytes, surplusBytes, missingBytes } = findMismatch(
      image,
      readDump(spec.rom, sources),
      program,
    );
    return differingBytes + surplusBytes + missingBytes;
  }
  if (spec.sha1 === undefined) return undefined;
  return Number(createHash("sha1").update(image).digest("hex") !== spec.sha1.toLowerCase());
}
