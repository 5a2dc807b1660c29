import { createHash } from "node:crypto";
import { build } from "../dialect/registry.ts";
import { readDumpPart } from "../dump/part.ts";
import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import type { Dump } from "../dump/dump.ts";
import { staleSymbols } from "../dump/stale-symbols.ts";
import { DiffminError, type Diagnostic } from "../source/diagnostic.ts";
import type { Sources } from "../source/sources.ts";
import { buildExternally, requireExternal } from "./external.ts";
import { compareImage, mainOutput, type ImageComparison } from "./inspect/image-comparison.ts";
import { laterSteps } from "./later-steps.ts";
import { openTrees } from "./open.ts";
import type { TreeOptions } from "./options.ts";
import { compareOutputs } from "./output-dumps.ts";

export interface VerifyOptions extends TreeOptions {
  /** Also run each tree's own build command, and compare its output. */
  readonly external?: boolean;
}

export type Check =
  | ({
      readonly against: "dump" | "external";
      readonly file: string;
      /** Of the output, for a further one. */ readonly size?: number;
    } & ImageComparison)
  | {
      readonly against: "sha1";
      readonly identical: boolean;
      readonly expected: string;
      readonly actual: string;
    };

export interface Verification {
  readonly tree: string;
  /** "external" where only the tree's own command can build it. */
  readonly builtBy: "diffmin" | "external";
  readonly size: number;
  /** How many of its bytes were taken from the dump, and so prove nothing. */
  readonly dumpBytes: number;
  /** Empty for a tree that has nothing to be checked against. */
  readonly checks: readonly Check[];
  readonly warnings: readonly Diagnostic[];
}

/** Compares each tree's image with its dump and its checksum. Without names, all trees. */
export function verify(trees: readonly string[] = [], options: VerifyOptions = {}): Verification[] {
  const { project, specs, sources, notes } = openTrees(trees, options);
  for (const note of notes) options.onNotice?.(note);
  if (options.external) requireExternal(specs);
  const isCheckable = ({ rom, outputRoms, sha1, external }: VersionSpec): boolean =>
    Boolean(rom ?? outputRoms ?? sha1 ?? (options.external && external));
  const unchecked = specs.filter((spec) => !isCheckable(spec));
  if (unchecked.length === specs.length || (unchecked.length > 0 && trees.length > 0)) {
    throw new DiffminError({
      message: `there is nothing to check ${unchecked.map(({ name }) => name).join(", ")} against`,
      hint: unchecked.some(({ external }) => external)
        ? 'Add --external, or give the tree a "rom" or a "sha1" in diffmin.json.'
        : 'Give the tree a "rom" or a "sha1" in diffmin.json; `diffmin init` looks for dumps.',
    });
  }

  // First, since these commands may generate files that the sources include.
  const outputs = options.external ? buildExternally(specs, options.onNotice) : undefined;
  return specs.map((spec) => {
    if (!isCheckable(spec))
      return {
        tree: spec.name,
        builtBy: "diffmin",
        size: 0,
        dumpBytes: 0,
        checks: [],
        warnings: [],
      };
    const result = verifyTree(spec, sources, outputs?.get(spec));
    if (result.builtBy === "external" || result.checks.every(({ identical }) => identical))
      return result;
    return { ...result, warnings: [...result.warnings, ...laterSteps(project, spec)] };
  });
}

function verifyTree(spec: VersionSpec, sources: Sources, output: Dump | undefined): Verification {
  let program: Program;
  try {
    program = build(spec, sources);
  } catch (error) {
    if (!(error instanceof DiffminError) || !output || !(spec.rom ?? spec.sha1)) throw error;
    const checks = referenceChecks(spec, sources, output.bytes);
    const warnings = error.diagnostics.slice(0, 1);
    return {
      tree: spec.name,
      builtBy: "external",
      size: output.bytes.length,
      dumpBytes: 0,
      checks,
      warnings,
    };
  }

  const image = mainOutput(program);
  const checks = referenceChecks(spec, sources, image, program);
  for (const each of compareOutputs(program, sources)) checks.push({ against: "dump", ...each });
  if (output && spec.external) {
    checks.push({
      against: "external",
      file: spec.external.output,
      ...compareImage(image, output, program),
    });
  }
  const warnings = [...program.warnings];
  const isChecked = (name: string, index: number): boolean =>
    index === 0 ? Boolean(spec.rom ?? spec.sha1 ?? output) : spec.outputRoms?.[name] !== undefined;
  const others = program.outputs
    .filter(({ name, size }, index) => size > 0 && !isChecked(name, index))
    .map(({ name }) => (name === "%O" ? "the main one" : name));
  if (others.length > 0)
    warnings.push({
      message: `only some outputs of ${spec.name} were checked, not ${others.join(", ")}`,
    });
  // A build that took bytes from the dump has already checked the symbol file.
  if (program.dumpBytes === 0 && checks.every(({ identical }) => identical))
    warnings.push(...staleSymbols(program, sources));
  return {
    tree: spec.name,
    builtBy: "diffmin",
    size: image.length,
    dumpBytes: program.dumpBytes,
    checks,
    warnings,
  };
}

function referenceChecks(
  spec: VersionSpec,
  sources: Sources,
  image: Uint8Array,
  program?: Program,
): Check[] {
  const { rom, sha1 } = spec;
  const checks: Check[] = [];
  if (rom !== undefined) {
    checks.push({
      against: "dump",
      file: rom,
      ...compareImage(image, readDumpPart(rom, spec, sources), program),
    });
  }
  if (sha1 !== undefined) {
    const expected = sha1.toLowerCase();
    const actual = createHash("sha1").update(image).digest("hex");
    checks.push({ against: "sha1", identical: actual === expected, expected, actual });
  }
  return checks;
}
