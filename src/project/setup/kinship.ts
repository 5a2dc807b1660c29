import { posix } from "node:path";
import { Kind, type Program, SymbolKind } from "../../model/program.ts";
import type { TreeSettings } from "../config-schema.ts";

export interface Candidate {
  readonly name: string;
  readonly settings: TreeSettings;
  /** Undefined for a tree that cannot be built yet. */
  readonly program?: Program;
}

/** Programs of one project may share a library. Versions share at least this much. */
const LEAST_SHARE = 1 / 3;
const MOST_SAMPLES = 65_536;

export const hasCode = ({ statements }: Program): boolean =>
  statements.kind.subarray(0, statements.count).includes(Kind.Instruction);

/** A sample of the image's runs of four bytes. The choice depends on the bytes, not on their place. */
function runsOf({ image }: Program, step: number): Set<number> {
  const runs = new Set<number>();
  for (let at = 0, run = 0; at < image.length; at++) {
    run = (run << 8) | image[at];
    if (at >= 3 && (Math.imul(run, 0x9e3779b1) >>> 8) % step === 0) runs.add(run);
  }
  return runs;
}

function overlap<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): boolean {
  const shared = [...a].filter((each) => b.has(each)).length;
  return shared > 0 && shared >= LEAST_SHARE * Math.max(a.size, b.size);
}

/** Groups trees into the versions of one program each, by their bytes and labels or else their files' names. */
export function familiesOf<T extends Candidate>(trees: readonly T[]): T[][] {
  const largest = Math.max(1, ...trees.map(({ program }) => program?.image.length ?? 0));
  const traits = trees.map(
    ({ program, settings: { path = "", linkerScript, entry = "", modules = [entry] } }) => ({
      runs: program && runsOf(program, Math.ceil(largest / MOST_SAMPLES)),
      labels: new Set(
        program?.symbols
          .filter(({ kind, local }) => kind !== SymbolKind.Constant && !local)
          .map(({ name }) => name),
      ),
      files: new Set(modules.map((name) => posix.join(path, name))),
      shape: [...modules, linkerScript].join().replace(/\d+/g, "#"),
    }),
  );
  const areKin = (a: (typeof traits)[number], b: typeof a): boolean =>
    a.runs?.size && b.runs?.size
      ? overlap(a.runs, b.runs) || overlap(a.labels, b.labels)
      : overlap(a.files, b.files) || a.shape === b.shape;

  let families: number[][] = [];
  for (const [index, own] of traits.entries()) {
    const related = families.filter((family) => family.some((other) => areKin(own, traits[other])));
    const joined = [...related.flat(), index].sort((a, b) => a - b);
    families = [...families.filter((family) => !related.includes(family)), joined];
  }
  return families.map((family) => family.map((index) => trees[index]));
}
