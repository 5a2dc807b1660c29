import { kinship } from "../engine/families.ts";
import { plainDiff, totalLines } from "../engine/plain-diff.ts";
import { type BuiltTree, isBuilt } from "../engine/tree.ts";
import type { FixResult, Workspace } from "../engine/workspace.ts";
import { relativeName } from "../project/discover.ts";
import { commandLine } from "../report/formats/next-steps.ts";
import { number } from "../report/formats/wording.ts";
import type { Job } from "./job.ts";
import type { AnalysisOptions, FixOptions } from "./options.ts";

/** The versions that a fix did not write, and whose plain diff against a fixed one has grown. */
export interface LeftBehind {
  readonly trees: readonly {
    readonly name: string;
    /** The fixed tree that it was closest to, of those that it is further from now. */
    readonly from: string;
    readonly linesBefore: number;
    readonly linesAfter: number;
  }[];
  /** The command line that brings them along. */
  readonly command: string;
}

export function findLeftBehind(
  job: Job,
  { before, after }: FixResult,
  options: AnalysisOptions & FixOptions,
): LeftBehind | undefined {
  const [was, is] = [before, after].map((workspace) => builtTrees(job, workspace));
  const named = job.named.filter(({ readOnly }) => !readOnly).map(({ name }) => name);
  const rewritten = named.filter((name) => was.get(name) !== is.get(name));
  const others = [...job.siblings, ...job.witnesses.map(({ spec }) => spec)];

  const trees = others.flatMap(({ name }) =>
    rewritten
      .map((from) => ({
        name,
        from,
        linesBefore: distance(was.get(name), was.get(from)),
        linesAfter: distance(is.get(name), is.get(from)),
      }))
      .filter(({ linesBefore, linesAfter }) => linesAfter > linesBefore)
      .filter(({ from }) => areVersions(is.get(name), is.get(from)))
      .sort((a, b) => a.linesBefore - b.linesBefore)
      .slice(0, 1),
  );
  if (trees.length === 0) return undefined;
  const behind = trees.map(({ name }) => name);
  return { trees, command: familyCommand(job, [...named, ...behind], options) };
}

export function describeLeftBehind({ trees, command }: LeftBehind, { dryRun }: FixOptions): string {
  const growth = trees.map(
    ({ name, from, linesBefore, linesAfter }) =>
      `${name} against ${from} from ${number(linesBefore)} to ${number(linesAfter)} lines`,
  );
  const names = trees.map(({ name }) => name).join(", ");
  return (
    `The fix ${dryRun ? "would leave" : "leaves"} ${names} behind, and takes the plain diff of ${growth.join(", and of ")}. ` +
    `\`${command}\` brings ${trees.length === 1 ? "it" : "them"} along.`
  );
}

function builtTrees({ witnesses }: Job, { trees }: Workspace): Map<string, BuiltTree> {
  return new Map([...trees.filter(isBuilt), ...witnesses].map((tree) => [tree.spec.name, tree]));
}

function distance(a: BuiltTree | undefined, b: BuiltTree | undefined): number {
  return a && b ? totalLines(plainDiff(a.program, b.program)) : 0;
}

function areVersions(a: BuiltTree | undefined, b: BuiltTree | undefined): boolean {
  return a !== undefined && b !== undefined && kinship(a, b) !== undefined;
}

/** The same fix for more trees, which stand in the order of the configuration. */
function familyCommand(
  { project, named, lead }: Job,
  names: readonly string[],
  options: AnalysisOptions & FixOptions,
): string {
  const configured = project.configured().map(({ name }) => name);
  const folders = named.filter(({ name }) => names.includes(name) && !configured.includes(name));
  const flag = (name: string, value: string | undefined): string[] =>
    value === undefined ? [] : [name, value];
  return commandLine(
    "report",
    ...configured.filter((name) => names.includes(name)),
    ...folders.map(({ root }) => relativeName(project.cwd, root)),
    "--fix",
    ...(options.unsafeFixes ? ["--unsafe-fixes"] : []),
    ...(options.rules ?? []).flatMap((rule) => ["--rule", rule]),
    ...flag("--lead", options.lead !== undefined && names.includes(lead) ? lead : undefined),
    ...flag("--config", options.config),
  );
}
