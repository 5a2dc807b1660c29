import { basename, join } from "node:path";
import { build } from "../dialect/registry.ts";
import { fitHeader } from "../dump/header.ts";
import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import { DiffminError, unlessRefused } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import type { Sources } from "../source/sources.ts";
import type { Target } from "./draft/drafter.ts";
import { findDraft } from "./draft/find-draft.ts";
import { settleNames } from "./finish/names.ts";
import { accountFor, type PortSummary } from "./finish/summary.ts";
import { carrySymbols } from "./finish/symbol-file.ts";
import { copyTree, withFolder } from "./new-tree.ts";
import { comparable, holdsMainOutput } from "./survey/outputs.ts";
import { goalFor } from "./survey/stamping.ts";
import { Survey } from "./survey/survey.ts";
import { setSwitches } from "./survey/switches.ts";

export type { PortSummary };

export interface PortRequest {
  readonly dump: Uint8Array;
  /** The dump's file, which stands in for the parts of the parent that cannot be built. */
  readonly rom?: string;
  readonly romPart?: VersionSpec["romPart"];
  /** The new version's name. */
  readonly name: string;
  /** Where the new version's symbol file goes, if the parent has one. */
  readonly symbols?: string;
  /** The other versions, whose lines may fit where the parent's do not. */
  readonly family?: readonly Program[];
  /** Goes on although the dump seems to be of another program. */
  readonly force?: boolean;
}

/** A version that builds to the dump. Its files are in `sources`, and nothing is written. */
export interface PortedVersion {
  readonly spec: VersionSpec;
  readonly sources: Sources;
  readonly program: Program;
  /** With the lines of this program, or of one that has the same bytes in other words. */
  summarise(program: Program): PortSummary;
}

export interface PortedTree extends PortedVersion {
  /** Every file of the new tree, by path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** Programs that only link the same library can have a third in common. */
const LEAST_KINSHIP = 0.5;

/** Makes, in memory, a tree in a new folder that builds to exactly the dump. */
export function portTree(
  parent: VersionSpec,
  sources: Sources,
  request: PortRequest & { readonly root: string },
): PortedTree {
  const { name, root, dump } = request;
  const original = build(parent, sources);
  const { spec, files } = copyTree(parent, sources, name, root);
  // A tree that is only compared has its stand-ins within it.
  const needsStandIns = original.dumpBytes > 0 && request.rom === undefined;
  const own = needsStandIns
    ? { rom: join(root, name), symbols: parent.symbols && join(root, basename(parent.symbols)) }
    : undefined;
  if (own) files.set(own.rom, dump);
  const start = { spec, sources: withFolder(sources.fileSystem, root, files), isShared: false };
  const ported = portVersion(original, start, { ...request, ...own });
  const changed = ported.sources.changes().map(({ path, after }) => [path, after] as const);
  return { ...ported, files: new Map([...files, ...changed]) };
}

/** Rewrites the parent's source, as it lies at `start`, until it builds to the dump. */
export function portVersion(original: Program, start: Target, request: PortRequest): PortedVersion {
  const parent = original.spec;
  const { bytes } = fitHeader(request.dump, original.image);
  if (bytes.length === 0) throw new DiffminError({ message: "the dump is empty" });
  const base = { ...start.spec, release: parent.release ?? original.release };
  const goal = goalFor(
    { ...base, ...standIns(original, parent), name: parent.name },
    start.sources,
    bytes,
  );
  const surveyOf = (program: Program): Survey =>
    Survey.of(comparable(program, bytes.length), goal.image, start.sources);
  const { survey, sources, switches } = setSwitches(surveyOf(goal.parent), start.sources);
  const siblings = (survey.distance === 0 ? [] : (request.family ?? []))
    .flatMap((program) => unlessRefused(() => surveyOf(program)) ?? [])
    .filter(({ kinship }) => kinship >= LEAST_KINSHIP);
  if (!request.force && siblings.length === 0) refuseStranger(survey);

  const symbolFile = parent.symbols === undefined ? undefined : sources.text(parent.symbols);
  const symbols = symbolFile && request.symbols;
  const withSymbols = (
    given: Sources,
    built?: Program,
  ): { sources: Sources; lost: readonly string[] } => {
    if (!symbolFile || symbols === undefined) return { sources: given, lost: [] };
    const { content, lost } = carrySymbols(symbolFile, survey, built);
    return { sources: given.with(new Map([[symbols, content]])), lost };
  };
  const { defines, toolFlags } = survey.program.spec;
  const found = findDraft(survey, siblings, {
    spec: { ...base, defines, toolFlags, ...standIns(original, { ...request, symbols }) },
    sources: original.dumpBytes > 0 ? withSymbols(sources).sources : sources,
    isShared: start.isShared,
  });
  const {
    program: named,
    sources: finished,
    ...names
  } = settleNames(survey, found, [original, ...siblings.map(({ program }) => program)]);

  const spec = { ...found.draft.spec, toolFlags: goal.toolFlags };
  const program = goal.toolFlags === toolFlags ? named : build(spec, finished);
  if (Buffer.compare(comparable(program, bytes.length).image, bytes) !== 0)
    throw new DiffminError({
      message: "the toolchain does not write the dump's header, so nothing was written",
    });
  const carried = withSymbols(finished, program);
  const notes = [...found.notes, ...notesOn(program, parent, bytes.length, carried.lost)];
  return {
    spec: { ...spec, symbols },
    sources: carried.sources,
    program,
    summarise: (final) => ({
      ...accountFor(final, found.lines, survey),
      ...names,
      switches,
      notes,
    }),
  };
}

/** The settings through which a tree takes bytes from its dump. Without them, a wrong line is an error and not opaque. */
function standIns(
  { dumpBytes }: Program,
  given: Pick<VersionSpec, "rom" | "romPart" | "symbols">,
): Partial<VersionSpec> {
  const { rom, romPart, symbols } = dumpBytes > 0 ? given : {};
  return { rom, romPart, symbols };
}

function refuseStranger({ kinship, program }: Survey): void {
  if (kinship >= LEAST_KINSHIP) return;
  throw new DiffminError({
    message: `the dump seems to be of another program than ${program.spec.name}: they have only ${Math.floor(100 * kinship)}% in common`,
    hint: "Name a nearer version, or use `diffmin port --force`.",
  });
}

function notesOn(
  program: Program,
  parent: VersionSpec,
  size: number,
  lost: readonly string[],
): string[] {
  const quoted = (word: string): string => (/\s/.test(word) ? `"${word}"` : word);
  const notes = Object.entries(program.spec.toolFlags ?? {})
    .filter(([tool, words]) => words !== parent.toolFlags?.[tool])
    .map(([tool, words = []]) => `${tool} has to be given ${words.map(quoted).join(" ")}.`);
  if (lost.length > 0)
    notes.push(
      `These names have no place here, and are left out of the symbol file: ${lost.map(toDisplay).join(", ")}.`,
    );
  if (holdsMainOutput(program, size))
    notes.push(
      "The dump holds only the first file that the link writes. The others are the parent's, and unchecked.",
    );
  if (program.dumpBytes > 0)
    notes.push(
      `${program.dumpBytes} bytes cannot be built from source, and come from the dump as the parent's do from its own.`,
    );
  return notes;
}
