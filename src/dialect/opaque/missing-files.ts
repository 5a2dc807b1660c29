import { fitHeader } from "../../dump/header.ts";
import { readDumpPart } from "../../dump/part.ts";
import { staleSymbols } from "../../dump/stale-symbols.ts";
import { limits } from "../../model/limits.ts";
import { Kind, type Program } from "../../model/program.ts";
import type { VersionSpec } from "../../model/version.ts";
import { type Diagnostic, DiffminError } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import type { Draft, MissingFile } from "./draft.ts";
import { fitDraft } from "./fit.ts";
import { differenceFrom, DUMP_REMEDY, GUESSED } from "./messages.ts";

/** By the name as written, for each time that it is included. */
type Contents = ReadonlyMap<string, readonly Uint8Array[]>;

const ROUGH = "The sizes of some missing files are guesses, so no assertion was checked.";

interface Given {
  readonly contents?: Contents;
  /** The contents are parted otherwise than an assertion says. */
  readonly isRough?: boolean;
  readonly placeholderSize?: number;
}

/** Stands in for the missing includes of one build. */
export class MissingFiles {
  readonly files: MissingFile[] = [];
  hasPlaceholders = false;
  dumpBytes = 0;
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly spec: VersionSpec,
    private readonly given: Given = {},
  ) {}

  /** Whether sizes may be wrong, so that no assertion or range of a value may be held to. */
  get isDraft(): boolean {
    return this.hasPlaceholders || this.given.isRough === true;
  }

  /** What to emit, as a statement of kind Opaque. Throws the cause where the version has no dump. */
  bytesFor(file: MissingFile): Uint8Array {
    const { written, size, cause } = file;
    if (this.spec.rom === undefined || (size ?? 0) > limits.imageSize)
      throw new DiffminError({ ...cause, hint: `${cause.hint ?? ""} ${DUMP_REMEDY}`.trim() });
    this.files.push(file);
    const count = this.counts.get(written) ?? 0;
    this.counts.set(written, count + 1);
    const known = this.given.contents?.get(written)?.at(count);
    if (known && known.length === (size ?? known.length)) {
      this.dumpBytes += known.length;
      return known;
    }
    this.hasPlaceholders = true;
    return new Uint8Array(size ?? this.given.placeholderSize ?? 1);
  }
}

/** What was found for each version before it was rewritten. A rewrite cannot change a file's bytes. */
const found = new WeakMap<VersionSpec, Given>();

/**
 * Builds a version, and takes each missing include from its dump. A draft with placeholders
 * is held against the dump, and the version is then built as if the files were there.
 */
export function buildWithMissingFiles(
  spec: VersionSpec,
  sources: Sources,
  build: (missing: MissingFiles) => Draft,
): Program {
  const earlier = found.has(spec) && sources.changes().length > 0 ? found.get(spec) : undefined;
  let missing = new MissingFiles(spec, earlier);
  let draft = blamingSources(missing, build);
  if (!missing.hasPlaceholders || spec.rom === undefined) return draft.program;
  if (earlier) draft = build((missing = new MissingFiles(spec)));

  const { image, outputs } = draft.program;
  const whole = readDumpPart(spec.rom, spec, sources).bytes;
  const dump = fitHeader(whole, image.subarray(0, outputs[0].size)).bytes;
  const finish = (padding: ReadonlySet<number>): Finished | DiffminError => {
    const fit = outcomeOf(() => fitDraft(draft, missing.files, padding, dump, sources));
    if (fit instanceof DiffminError) return fit;
    const buildWith = (given: Given): Finished => {
      const { program } = build(new MissingFiles(spec, given));
      const difference = differenceFrom(dump, program)?.warning;
      return { program, given, doubts: doubts(fit.guessed), difference };
    };
    const strict = outcomeOf(() => buildWith({ contents: fit.contents }));
    if (!(strict instanceof DiffminError) || fit.guessed.length === 0) return strict;
    const rough = outcomeOf(() => buildWith({ contents: fit.contents, isRough: true }));
    if (rough instanceof DiffminError) return strict;
    return { ...rough, doubts: [...rough.doubts, { ...strict.diagnostics[0], hint: ROUGH }] };
  };

  let result = finish(new Set());
  if (result instanceof DiffminError || result.difference) {
    const padding = paddingLines(
      draft.program,
      build(new MissingFiles(spec, { placeholderSize: 2 })).program,
    );
    if (padding.size > 0) result = finish(padding);
  }
  if (result instanceof DiffminError) throw result;
  const { program, given, difference } = result;
  if (!earlier) found.set(spec, given);
  const disagreements = difference ? [difference] : staleSymbols(program, sources);
  return { ...program, warnings: [...disagreements, ...result.doubts, ...program.warnings] };
}

function outcomeOf<T>(action: () => T): T | DiffminError {
  try {
    return action();
  } catch (error) {
    if (error instanceof DiffminError) return error;
    throw error;
  }
}

/** An error after a missing source most likely comes of what that would have defined. */
function blamingSources(missing: MissingFiles, build: (missing: MissingFiles) => Draft): Draft {
  try {
    return build(missing);
  } catch (error) {
    const source = missing.files.find(({ isSource }) => isSource);
    if (!source || !missing.hasPlaceholders || !(error instanceof DiffminError)) throw error;
    throw new DiffminError(source.cause, ...error.diagnostics.slice(0, 1));
  }
}

interface Finished {
  readonly program: Program;
  readonly given: Given;
  readonly doubts: readonly Diagnostic[];
  readonly difference: Diagnostic | undefined;
}

/** The lines whose fill absorbs a shift, as two drafts with other placeholders show. */
function paddingLines(a: Program, b: Program): Set<number> {
  const { count, kind, line } = a.statements;
  const lines = new Set<number>();
  for (let row = 0; row < count; row++) {
    if (kind[row] === Kind.Fill && b.lines.size[line[row]] < a.lines.size[line[row]])
      lines.add(line[row]);
  }
  return lines;
}

/** A tree may lack thousands of files, so one warning speaks for all. */
function doubts(guessed: readonly MissingFile[]): Diagnostic[] {
  const others = guessed.length > 1 ? `, or ${guessed.length - 1} more like it` : "";
  return guessed
    .slice(0, 1)
    .map(({ cause }) => ({ ...cause, message: GUESSED.message + others, hint: GUESSED.hint }));
}
