import { createHash } from "node:crypto";
import { readDumpPart } from "../dump/part.ts";
import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import type { Workspace } from "../engine/workspace.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { fromDisplay } from "../source/display.ts";
import type { Sources } from "../source/sources.ts";
import { compareImage, describeMismatch, mainOutput } from "./inspect/image-comparison.ts";

export function imageDigest(program: Program): string {
  return createHash("sha1").update(mainOutput(program)).digest("hex");
}

/** How the image differs from its configured dump or checksum, if it does. A dump may be absent. */
export function dumpMismatch(program: Program, sources: Sources): Diagnostic | undefined {
  const { name, rom, sha1, readOnly } = program.spec;
  const hint = readOnly ? undefined : `\`diffmin verify ${name}\` shows more.`;
  if (rom !== undefined && sources.bytes(rom)) {
    const comparison = compareImage(
      mainOutput(program),
      readDumpPart(rom, program.spec, sources),
      program,
    );
    if (!comparison.identical) {
      const source = comparison.differences.at(0)?.source;
      return {
        message: `the image of ${name} is not that of its dump: ${describeMismatch(comparison)}`,
        location: source && {
          ...source,
          column: source.text.search(/\S|$/) + 1,
          text: fromDisplay(source.text),
        },
        hint,
      };
    }
  }
  if (sha1 === undefined || imageDigest(program) === sha1) return undefined;
  return {
    message: `the image of ${name} has the SHA-1 ${imageDigest(program)}, not ${sha1}`,
    hint,
  };
}

/** What building the named trees brought to light. */
export interface BuildRemarks {
  /** Each image that differs from its configured dump or checksum. */
  readonly mismatches: readonly Diagnostic[];
  /** The assembler's warnings. */
  readonly warnings: readonly Diagnostic[];
}

export function buildRemarks(
  { trees, sources }: Workspace,
  named: readonly VersionSpec[],
): BuildRemarks {
  const programs = trees.flatMap(({ spec, program }) =>
    program && named.includes(spec) ? [program] : [],
  );
  return {
    mismatches: programs.flatMap((program) => dumpMismatch(program, sources) ?? []),
    warnings: programs.flatMap(({ warnings }) => warnings),
  };
}
