import { symbolFileAfter, symbolFileCopies } from "../engine/fix/symbol-files.ts";
import type { FixResult } from "../engine/workspace.ts";
import type { VersionSpec } from "../model/version.ts";
import { relativeName } from "../project/discover.ts";
import { resolvePath } from "../project/version-spec.ts";
import { isWithin } from "../source/paths.ts";
import type { FileChange } from "../source/sources.ts";
import type { Job } from "./job.ts";

/**
 * The copies of a named tree's symbol file: the twins that change with it, and a sentence for each
 * that is left to go stale. The file of a version in another folder is no copy, whatever it lists.
 */
export function copiesOf(
  { project, sources, named, siblings }: Job,
  spec: VersionSpec,
): { twins: string[]; notes: string[] } {
  const { twins, others } = symbolFileCopies(spec, sources);
  const configured = project
    .configured()
    .flatMap(({ base, settings }) => (settings.symbols ? resolvePath(base, settings.symbols) : []))
    .map((path) => sources.canonical(path));
  const isLoose = (path: string): boolean => !configured.includes(sources.canonical(path));
  const isWritable = (path: string): boolean =>
    !spec.readOnlyPaths?.some((each) => isWithin(each, path));
  const stale = [...others, ...twins.filter((path) => !isWritable(path))];
  const ofSharers = siblings.flatMap(({ root, symbols }) =>
    root === spec.root && symbols && !named.some((each) => each.symbols === symbols) ? symbols : [],
  );
  return {
    twins: twins
      .filter(isLoose)
      .filter(isWritable)
      .map((path) => sources.canonical(path)),
    notes: [...stale.filter(isLoose), ...ofSharers].map(
      (path) =>
        `${relativeName(project.cwd, path)} lists the labels of ${spec.name} too, and was not updated.`,
    ),
  };
}

/** Gives the twins of each rewritten symbol file the same update. */
export function withSymbolTwins(
  job: Job,
  result: FixResult,
): { result: FixResult; twins: string[]; notes: string[] } {
  const { sources } = job;
  const changes = new Map<string, FileChange>();
  const notes = new Set<string>();
  result.before.trees.forEach(({ spec, program }, index) => {
    const rebuilt = result.after.trees[index].program;
    const own = spec.symbols && sources.canonical(spec.symbols);
    if (!program || !rebuilt || spec.readOnly || !result.changes.some(({ path }) => path === own))
      return;
    const copies = copiesOf(job, spec);
    for (const note of copies.notes) notes.add(note);
    for (const twin of copies.twins) {
      const [path, after] = symbolFileAfter(program, rebuilt, sources, twin) ?? [];
      if (path && after) changes.set(path, { path, before: sources.bytes(path), after });
    }
  });
  return {
    result: { ...result, changes: [...result.changes, ...changes.values()] },
    twins: [...changes.keys()],
    notes: [...notes],
  };
}
