import { basename } from "node:path";
import { build } from "../dialect/registry.ts";
import { fitHeader } from "../dump/header.ts";
import type { Snapshot } from "../engine/fix/proof.ts";
import { lineLocation } from "../model/lookup.ts";
import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import { DiffminError, unlessRefused } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import type { Sources } from "../source/sources.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";
import { Concessions } from "./concessions.ts";
import { fatesOf } from "./doubts.ts";
import { Drafter, type PortedDraft, type Target } from "./drafter.ts";
import { flatDraft } from "./flat.ts";
import { nameNumbers, newNumbers } from "./naming.ts";
import { copyTree, withFolder } from "./new-tree.ts";
import { dropLabels } from "./orphans.ts";
import { comparable, holdsMainOutput } from "./outputs.ts";
import { Doubt } from "./places.ts";
import { settle, type Settled } from "./settle.ts";
import { goalFor } from "./stamping.ts";
import { accountFor, type PortSummary } from "./summary.ts";
import { Survey } from "./survey.ts";
import { setSwitches } from "./switches.ts";
import { carrySymbols } from "./symbol-file.ts";

export type { PortSummary };

export interface PortRequest {
  readonly dump: Uint8Array;
  /** The dump's file, which stands in for the parts of the parent that cannot be built. */
  readonly rom?: string;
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
  const original = build(parent, sources);
  const copy = copyTree(parent, sources, request.name, request.root);
  const spec = {
    ...copy.spec,
    ...standIns(original, parent),
    release: parent.release ?? original.release,
  };
  const ported = portVersion(
    parent,
    { spec, sources: withFolder(sources.fileSystem, request.root, copy.files), isShared: false },
    { ...request, original },
  );
  const changed = ported.sources.changes().map(({ path, after }) => [path, after] as const);
  return { ...ported, files: new Map([...copy.files, ...changed]) };
}

/** The settings through which a tree takes bytes from its dump. Without them, a wrong line is an error and not opaque. */
export function standIns(
  { dumpBytes }: Program,
  { rom, romPart, symbols }: Partial<VersionSpec>,
): Partial<VersionSpec> {
  return dumpBytes > 0
    ? { rom, romPart, symbols }
    : { rom: undefined, romPart: undefined, symbols: undefined };
}

/** Rewrites the parent's source, as it lies at `start`, until it builds to the dump. */
export function portVersion(
  parent: VersionSpec,
  start: Target,
  { original, ...request }: PortRequest & { readonly original: Program },
): PortedVersion {
  const { bytes } = fitHeader(request.dump, original.image);
  if (bytes.length === 0) throw new DiffminError({ message: "the dump is empty" });
  const {
    parent: copied,
    image: dump,
    toolFlags,
  } = goalFor({ ...start.spec, name: parent.name }, start.sources, bytes);
  const surveyOf = (program: Program): Survey =>
    Survey.of(comparable(program, dump.length), dump, start.sources);

  const { survey, sources, switches } = setSwitches(surveyOf(copied), start.sources);
  const siblings = (survey.distance === 0 ? [] : (request.family ?? []))
    .flatMap((program) => unlessRefused(() => surveyOf(program)) ?? [])
    .filter(({ kinship }) => kinship >= LEAST_KINSHIP);
  if (!request.force && survey.kinship < LEAST_KINSHIP && siblings.length === 0) {
    throw new DiffminError({
      message: `the dump seems to be of another program than ${parent.name}: they have only ${Math.floor(100 * survey.kinship)}% in common`,
      hint: "Name a nearer version, or use `diffmin port --force`.",
    });
  }

  const symbolFile = parent.symbols === undefined ? undefined : sources.text(parent.symbols);
  const withSymbols = (given: Sources, built?: Program): [Sources, readonly string[]] => {
    if (!symbolFile || request.symbols === undefined) return [given, []];
    const { content, lost } = carrySymbols(symbolFile, survey, built);
    return [given.with(new Map([[request.symbols, content]])), lost];
  };
  const own = { rom: request.rom, symbols: symbolFile && request.symbols };
  const target: Target = {
    spec: {
      ...start.spec,
      defines: survey.program.spec.defines,
      toolFlags: copied.spec.toolFlags,
      ...standIns(original, own),
    },
    sources: original.dumpBytes > 0 ? withSymbols(sources)[0] : sources,
    isShared: start.isShared,
  };
  const notes: string[] = [];
  const settled = draftUntilSettled(survey, siblings, target, notes);
  const { draft, lines } = settled;

  const { doubts, orphans } = fatesOf(survey, settled);
  const whole = holdsMainOutput(original, dump.length)
    ? build(draft.spec, draft.sources)
    : settled.program;
  const builtOf = (symbol: number): number => settled.symbols.get(symbol) ?? NaN;
  const cleared = dropLabels(whole, draft.sources, orphans.map(builtOf));
  const programOf = ({ trees }: Snapshot): Program => trees[0].program ?? whole;
  const family = [original, ...siblings.map(({ program }) => program)];
  const named = nameNumbers(
    programOf(cleared),
    cleared.sources,
    newNumbers(settled.program, lines),
    family,
  );
  const spec = { ...draft.spec, toolFlags };
  const program =
    toolFlags === draft.spec.toolFlags ? programOf(named) : build(spec, named.sources);
  if (Buffer.compare(program.image.subarray(0, bytes.length), bytes) !== 0)
    throw new DiffminError({
      message: "the toolchain does not write the dump's header, so nothing was written",
    });
  for (const [tool, words = []] of Object.entries(toolFlags ?? {}))
    if (words !== parent.toolFlags?.[tool])
      notes.push(
        `${tool} has to be given ${words.map((word) => (/\s/.test(word) ? `"${word}"` : word)).join(" ")}.`,
      );
  const [result, lost] = withSymbols(named.sources, program);

  for (const symbol of orphans)
    if (!cleared.dropped.has(builtOf(symbol))) doubts.set(symbol, Doubt.gone);
  const nameOf = (symbol: number): string => toDisplay(survey.program.symbols[symbol].name);
  if (lost.length > 0)
    notes.push(
      `These names have no place here, and are left out of the symbol file: ${lost.map(toDisplay).join(", ")}.`,
    );
  if (whole !== settled.program)
    notes.push(
      "The dump holds only the first file that the link writes. The others are the parent's, and unchecked.",
    );
  if (program.dumpBytes > 0)
    notes.push(
      `${program.dumpBytes} bytes cannot be built from source, and come from the dump as the parent's do from its own.`,
    );
  const summarise = (final: Program): PortSummary => ({
    ...accountFor(final, lines, survey),
    doubtfulNames: [...doubts]
      .map(([symbol, reason]) => ({
        name: nameOf(symbol),
        address: whole.symbols[builtOf(symbol)].value,
        reason,
      }))
      .filter(({ name }) => name !== ":")
      .sort((a, b) => a.address - b.address || (a.name < b.name ? -1 : 1))
      // Each module that reads a header has its own copy of the names.
      .filter(
        ({ name, address }, at, all) =>
          name !== all[at - 1]?.name || address !== all[at - 1].address,
      ),
    droppedNames: orphans
      .filter((symbol) => cleared.dropped.has(builtOf(symbol)))
      .map(nameOf)
      .filter((name) => name !== ":"),
    switches,
    notes,
  });
  return { spec: { ...spec, symbols: own.symbols }, sources: result, program, summarise };
}

/** From the parent's source if that can be made to work, and else as one flat file. */
function draftUntilSettled(
  survey: Survey,
  siblings: readonly Survey[],
  target: Target,
  notes: string[],
): Settled<PortedDraft> {
  const concessions = new Concessions();
  const drafter = new Drafter(survey, siblings, target, concessions);
  const settled = settle(survey, concessions, () => drafter.draft());
  if (typeof settled !== "string") {
    const { spec, sources } = settled.draft;
    const script = spec.linkerScript;
    if (
      script !== undefined &&
      sources.text(script)?.text !== target.sources.text(target.spec.linkerScript ?? script)?.text
    )
      notes.push(`The link script ${basename(script)} has the dump's addresses and sizes.`);
    if (spec.startAddress !== target.spec.startAddress)
      notes.push(`The image starts at 0x${spec.startAddress?.toString(16)}.`);
    for (const line of concessions.disabled) {
      const { file, text = "" } = lineLocation(survey.program, line);
      notes.push(
        `A line of ${pathInTree(spec.root, file)} does not hold for this version, and is a comment now: ${toDisplay(text.trim())}`,
      );
    }
    return settled;
  }
  const fresh = new Concessions();
  const flat = target.isShared
    ? settled
    : settle(survey, fresh, () => flatDraft(survey, target, fresh));
  if (typeof flat === "string") {
    throw new DiffminError({
      message: `the parent's source cannot be made to give the dump, so nothing was written: ${settled}`,
      hint: target.isShared ? "Port it to a folder of its own, with -o." : undefined,
    });
  }
  notes.push(
    `The parent's files cannot give the dump's layout (${settled}). The source is one new file, ${basename(flat.draft.spec.entries[0])}, with a new link script.`,
  );
  return flat;
}
