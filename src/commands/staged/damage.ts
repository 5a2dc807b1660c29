import { readDumpPart } from "../../dump/part.ts";
import type { Tree } from "../../engine/tree.ts";
import type { Workspace } from "../../engine/workspace.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import { dumpMismatch } from "../dump-check.ts";
import { compareImage, mainOutput } from "../inspect/image-comparison.ts";
import type { AbsentFile } from "./absent-files.ts";
import type { StagedCommit } from "./commit.ts";

/** How well one tree builds. */
export interface Health {
  /** How many bytes differ from its dump, and 1 for a wrong checksum; null where it cannot be built. */
  readonly wrongBytes: number | null;
  readonly absentFiles: readonly string[];
}

export type Healths = Readonly<Partial<Record<string, Health>>>;

function wrongBytesOf({ spec, program }: Tree, sources: Sources): number | null {
  if (!program) return null;
  if (!dumpMismatch(program, sources)) return 0;
  if (spec.rom === undefined || !sources.bytes(spec.rom)) return 1;
  const comparison = compareImage(
    mainOutput(program),
    readDumpPart(spec.rom, spec, sources),
    program,
  );
  return Math.max(1, comparison.differingBytes + comparison.surplusBytes + comparison.missingBytes);
}

export function healthsOf({ trees, sources }: Workspace, absent: readonly AbsentFile[]): Healths {
  const healthOf = (tree: Tree): Health => ({
    wrongBytes: wrongBytesOf(tree, sources),
    absentFiles: absent.filter((file) => file.tree === tree.spec.name).map(({ name }) => name),
  });
  return Object.fromEntries(trees.map((tree) => [tree.spec.name, healthOf(tree)]));
}

export interface Damage {
  /** What the commit makes worse. */
  readonly damage: Diagnostic[];
  /** What could not be checked, or was as bad before. */
  readonly warnings: Diagnostic[];
}

/** `before` gives the state of each parent, which is worked out only where something is amiss. */
export function buildDamage(
  { trees, sources }: Workspace,
  now: Healths,
  before: () => readonly Healths[],
): Damage {
  const [damage, warnings]: Diagnostic[][] = [[], []];
  for (const { spec, program, buildError } of trees) {
    const { name, rom, sha1 } = spec;
    const wrongBytes = now[name]?.wrongBytes;
    if (rom !== undefined && sha1 === undefined && !sources.bytes(rom)) {
      warnings.push({
        message: `the image of ${name} was not checked: its dump ${rom} is missing`,
        hint: 'With a "sha1" in diffmin.json, the hook needs no dump.',
      });
    }
    if (wrongBytes === 0) continue;
    const faults = program
      ? [dumpMismatch(program, sources) ?? []].flat()
      : buildError?.diagnostics;
    const [first] = faults ?? [];
    const wasAsBad = before().some(({ [name]: earlier }) => {
      return earlier && (earlier.wrongBytes ?? Infinity) >= (wrongBytes ?? Infinity);
    });
    const excuse = program
      ? "not refused, as it was no better before"
      : `${name} was not checked: it did not build before, and does not now`;
    if (wasAsBad) warnings.push({ ...first, message: `${excuse}: ${first.message}` });
    else damage.push(...(faults ?? []));
  }
  return { damage, warnings };
}

/** The includes that the commit leaves without a file. One that git ignores is generated. */
export function filesLeftOut(
  absent: readonly AbsentFile[],
  commit: StagedCommit,
  before: () => readonly Healths[],
): Diagnostic[] {
  const wasAbsent = ({ tree, name }: AbsentFile): boolean =>
    before().some((healths) => healths[tree]?.absentFiles.includes(name));
  return absent
    .filter((file) => commit.ignoredAmong(file.candidates).size === 0 && !wasAbsent(file))
    .map(({ name, location }) => ({
      message: `the commit lacks "${name}", so only the dump would hold its bytes`,
      location,
      hint: "Add it with `git add`. If it is generated, list it in .gitignore.",
    }));
}
