import { relativeName } from "../../project/discover.ts";
import type { Finding } from "../../report/model.ts";
import type { Job } from "../job.ts";
import { isDrift, type Twin, type Twins } from "./suspects.ts";

/** Past this, a command for the whole project is more use than one that nobody can read. */
const MOST_FILES = 24;

/** A path in a form that cannot be taken for a flag. */
export function asOperand(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

function leadFlag(tree: string): string[] {
  return tree.startsWith("-") ? [`--lead=${tree}`] : ["--lead", tree];
}

/** The arguments with which `lint --fix` applies these findings' rules to their files and those files' twins. */
export function remedyFor(
  findings: readonly Finding[],
  twins: Twins,
  changed: ReadonlySet<string>,
  { project, lead }: Job,
  configPath: string | undefined,
): string[] | undefined {
  const fixable = findings.filter(({ fix }) => fix !== "none");
  if (fixable.length === 0) return undefined;
  const filesOf = (some: readonly Finding[]): Twin[] => [
    ...new Set(some.flatMap((finding) => twins.of(finding).twins)),
  ];

  // With another lead than the edited tree, the fix for a drift would undo the edit.
  const edited = filesOf(fixable.filter(isDrift)).filter(({ path }) => changed.has(path));
  const needsLead = edited.length > 0 && !edited.some(({ tree }) => tree === lead);
  const files = new Set(
    filesOf(fixable).map(({ path }) => asOperand(relativeName(project.cwd, path))),
  );
  return [
    ...(fixable.some(({ fix }) => fix === "unsafe") ? ["--unsafe-fixes"] : []),
    ...(configPath === undefined ? [] : ["--config", asOperand(configPath)]),
    ...(needsLead ? leadFlag(edited[0].tree) : []),
    ...[...new Set(fixable.map(({ rule }) => rule))].flatMap((rule) => ["--rule", rule]),
    ...(files.size <= MOST_FILES ? files : []),
  ];
}
