import { Compiled, CompiledPlaces, fileBehind, isMadeFromC } from "../../engine/compiled.ts";
import type { Workspace } from "../../engine/workspace.ts";
import type { Program } from "../../model/program.ts";
import type { Finding } from "../../report/model.ts";
import type { AbsentFile } from "./absent-files.ts";
import type { StagedCommit } from "./commit.ts";

export interface CommitView {
  readonly commit: StagedCommit;
  readonly workspace: Workspace;
  readonly absent: readonly AbsentFile[];
}

/** Tells the findings on bytes that some tree takes from a compiler, or from a file that git ignores. */
export function onGeneratedBytes(view: CommitView): (finding: Finding) => boolean {
  const { trees, sources, findings } = view.workspace;
  const programs = trees.flatMap(({ program }) => program ?? []);
  const ignored = new Set(programs.flatMap((program) => ignoredFiles(program, view)));
  const isCompiled = isMadeFromC(sources);
  const places = new CompiledPlaces(
    programs,
    (program, path) => ignored.has(path) || isCompiled(program, path),
  );
  return ({ id }) => {
    const { tree, file, at } = findings[id].problem;
    return tree.program !== undefined && places.at(tree.program, file, at) !== Compiled.Nowhere;
  };
}

function ignoredFiles(program: Program, { commit, absent }: CommitView): string[] {
  const { spec, blobs, files } = program;
  const missing = absent.filter(
    ({ tree, candidates }) => tree === spec.name && commit.ignoredAmong(candidates).size > 0,
  );
  return [
    ...commit.ignoredAmong([...blobs.values(), ...files].map(({ path }) => path)),
    ...missing.map(({ row }) => fileBehind(program, row)),
  ];
}
