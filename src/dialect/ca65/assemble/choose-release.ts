import { createHash } from "node:crypto";
import type { Dump } from "../../../dump/dump.ts";
import { readDumpPart } from "../../../dump/part.ts";
import type { Program } from "../../../model/program.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { type Diagnostic, DiffminError } from "../../../source/diagnostic.ts";
import type { Sources } from "../../../source/sources.ts";
import type { Draft } from "../../opaque/draft.ts";
import { buildWithMissingFiles, MissingFiles } from "../../opaque/missing-files.ts";
import { type Cause, causes, type ReleaseName, releaseNames } from "../release.ts";
import { unsupported } from "./options.ts";
import { UNWRITTEN, Workspace } from "./workspace.ts";

type Build = (workspace: Workspace) => Draft;

interface Attempt {
  readonly workspace: Workspace;
  readonly result: Program | DiffminError;
}

/** "either" where the two give the same bytes, and "open" where they do not and nothing decides. */
type Finding = ReleaseName | "either" | "open";

const SETTING = 'Set "release" to "2.19" or "master" in diffmin.json.';

/**
 * What was found for each version before it was rewritten. A rewrite is held to that: its own text
 * is no evidence, and could else be proven with a release that the project does not use.
 */
const findings = new WeakMap<VersionSpec, Finding>();

function attempt(spec: VersionSpec, sources: Sources, name: ReleaseName, build: Build): Attempt {
  let workspace = new Workspace(spec, sources, name, new MissingFiles(spec));
  try {
    const result = buildWithMissingFiles(spec, sources, (missing) =>
      build((workspace = new Workspace(spec, sources, name, missing))),
    );
    return { workspace, result };
  } catch (error) {
    if (error instanceof DiffminError) return { workspace, result: error };
    throw error;
  }
}

function programOf({ result }: Attempt): Program {
  if (result instanceof DiffminError) throw result;
  return result;
}

const mainOutput = ({ image, outputs: [{ offset, size }] }: Program): Uint8Array =>
  image.subarray(offset, offset + size);

/** The commands that need the dump report what is wrong with it. */
function dumpOf(spec: VersionSpec, sources: Sources): Dump | undefined {
  try {
    return spec.rom === undefined ? undefined : readDumpPart(spec.rom, spec, sources);
  } catch (error) {
    if (error instanceof DiffminError) return undefined;
    throw error;
  }
}

/** How many bytes are not the dump's. A dump with addresses may hold only a part of the image. */
function distanceFrom({ bytes, address, gaps }: Dump, program: Program): number {
  const image = mainOutput(program);
  const isWhole = address === undefined || bytes.length === image.length;
  const first = program.regions.at(0);
  const origin = first && !isWhole && address >= first.loadAddress ? first.loadAddress : 0;
  const skipped = isWhole ? 0 : address - origin;
  const differs = bytes.map((byte, index) => Number(byte !== image[skipped + index]));
  for (const { start, end } of gaps) differs.fill(0, start, end);
  const surplus = isWhole ? Math.max(0, image.length - bytes.length) : 0;
  return differs.reduce((sum, each) => sum + each, surplus);
}

/** 0 for a program that has the version's checksum or equals its dump. */
function distance(program: Program, dump: Dump | undefined): number {
  const digest = createHash("sha1").update(mainOutput(program)).digest("hex");
  if (digest === program.spec.sha1?.toLowerCase()) return 0;
  return dump ? distanceFrom(dump, program) : Infinity;
}

function doubt(in219: Workspace, nearer?: ReleaseName): Diagnostic {
  const { firstLines } = in219.release;
  const met = (Object.keys(causes) as Cause[]).filter((cause) => firstLines.has(cause));
  const grounds = nearer ? `${nearer} comes nearer to the dump` : "2.19 is assumed";
  return in219.diagnose(
    `cc65 2.19 and its master branch build ${in219.spec.name} to different bytes, and ${grounds}`,
    { ...UNWRITTEN, line: firstLines.get(met[0]) ?? UNWRITTEN.line },
    `${SETTING} What differs here: ${met.map((cause) => causes[cause]).join("; ")}.`,
  );
}

const warned = (program: Program, warning: Diagnostic): Program => ({
  ...program,
  warnings: [warning, ...program.warnings],
});

/** Decides between two builds that succeeded with different bytes. */
function weigh(in219: Attempt, inMaster: Attempt): [Program, Finding] {
  const dump = dumpOf(in219.workspace.spec, in219.workspace.sources);
  const [old, recent] = [in219, inMaster].map((each) => distance(programOf(each), dump));
  const chosen = recent < old ? inMaster : in219;
  const { name } = chosen.workspace.release;
  if (Math.min(old, recent) === 0) return [programOf(chosen), name];
  const warning = doubt(in219.workspace, old === recent ? undefined : name);
  return [warned(programOf(chosen), warning), old === recent ? "open" : name];
}

const agree = (a: Program, b: Program): boolean => Buffer.compare(a.image, b.image) === 0;

function find(tryWith: (release: ReleaseName) => Attempt): [Program, Finding] {
  const in219 = tryWith("2.19");
  if (!in219.workspace.release.hasMattered) return [programOf(in219), "either"];
  const inMaster = tryWith("master");
  if (in219.result instanceof DiffminError) {
    // Where both fail, the one that got further has the error that the user can mend.
    const isFurther = in219.workspace.progress > inMaster.workspace.progress;
    if (isFurther && inMaster.result instanceof DiffminError) throw in219.result;
    return [programOf(inMaster), "master"];
  }
  if (inMaster.result instanceof DiffminError) return [in219.result, "2.19"];
  return agree(in219.result, inMaster.result) ? [in219.result, "either"] : weigh(in219, inMaster);
}

function holdTo(finding: Finding, tryWith: (release: ReleaseName) => Attempt): Program {
  if (finding === "2.19" || finding === "master") return programOf(tryWith(finding));
  const in219 = tryWith("2.19");
  const program = programOf(in219);
  if (!in219.workspace.release.hasMattered) return program;
  const { result } = tryWith("master");
  if (result instanceof DiffminError) {
    const [first] = result.diagnostics;
    const message = `cc65's master branch would refuse the new text: ${first.message}`;
    throw new DiffminError({ ...first, message, hint: SETTING });
  }
  if (agree(program, result)) return program;
  const warning = doubt(in219.workspace);
  if (finding === "open") return warned(program, warning);
  throw new DiffminError({ ...warning, message: "the new text would depend on cc65's release" });
}

/**
 * Builds with the release that is set; else with the only one that takes the source; else with the
 * one that gives the dump or the checksum; else with 2.19, and a warning. Throws DiffminError.
 */
export function buildWithItsRelease(spec: VersionSpec, sources: Sources, build: Build): Program {
  const tryWith = (name: ReleaseName): Attempt => attempt(spec, sources, name, build);
  if (spec.release !== undefined) {
    const name = releaseNames.find((each) => each === spec.release);
    if (!name) throw unsupported("release of cc65", spec.release, releaseNames);
    return programOf(tryWith(name));
  }
  const earlier = findings.get(spec);
  if (earlier && sources.changes().length > 0) return holdTo(earlier, tryWith);
  const [program, finding] = find(tryWith);
  findings.set(spec, finding);
  return finding === "master" ? { ...program, release: finding } : program;
}
