import { toolchainOf } from "../dialect/registry.ts";
import type { VersionSpec } from "../model/version.ts";
import type { ActiveRule } from "../engine/rule.ts";
import { type BuiltTree, buildTree } from "../engine/tree.ts";
import { Workspace } from "../engine/workspace.ts";
import { relativeName } from "../project/discover.ts";
import type { Project } from "../project/project.ts";
import { mayRead } from "../project/reach.ts";
import { activeRules } from "../project/rule-settings.ts";
import { suggest } from "../project/suggest.ts";
import { resolveTree, type TreeRequest } from "../project/version-spec.ts";
import { DiffminError, unlessRefused } from "../source/diagnostic.ts";
import { isWithin } from "../source/paths.ts";
import { Sources } from "../source/sources.ts";
import { openRequests } from "./open.ts";
import type { AnalysisOptions } from "./options.ts";

/** What an analysis is to cover, settled before any named tree is built. */
export interface Job {
  readonly project: Project;
  /** The trees that the user asked about. Only they are reported on and written to. */
  readonly named: readonly VersionSpec[];
  /** Other configured versions that the rules compare the named with, and that are proven with them. */
  readonly siblings: readonly VersionSpec[];
  /** The remaining configured versions, which no fix can reach. They only give evidence. */
  readonly witnesses: readonly BuiltTree[];
  readonly sources: Sources;
  readonly rules: readonly ActiveRule[];
  readonly lead: string;
  /** The user named it, on the command line or in the configuration. */
  readonly isLeadChosen: boolean;
  readonly notes: readonly string[];
  readonly onProgress: AnalysisOptions["onProgress"];
}

/**
 * Which of the other configured versions are siblings. "sharing" are those that may read the named
 * trees, and makes witnesses of the rest.
 */
export type Siblings = "all" | "sharing" | "none";

export function planJob(
  project: Project,
  requests: readonly TreeRequest[],
  wanted: Siblings,
  options: AnalysisOptions,
): Job {
  const rules = activeRules(project.config, options.rules);
  const { specs: named, notes } = openRequests(project, requests, options);
  const editable = named.filter(({ readOnly }) => !readOnly).map(({ root }) => root);

  const { sources, onProgress } = narrated(project, options);
  const leaveOut = (name: string): void =>
    void notes.push(`${name} was left out: \`diffmin build ${name}\` says why it cannot be read.`);

  const siblings: VersionSpec[] = [];
  const onlookers: VersionSpec[] = [];
  for (const request of wanted === "none" ? [] : project.configured()) {
    if (named.some(({ name }) => name === request.name)) continue;
    try {
      const { spec } = resolveTree(project.survey, { ...request, readOnly: true }, project.config);
      if (wanted === "all" || mayRead(project.survey, spec, editable)) siblings.push(spec);
      else if (named.some((each) => dialectOf(each) === dialectOf(spec))) onlookers.push(spec);
    } catch (error) {
      const folder = project.resolve(request.folder);
      const overlaps = editable.some((root) => isWithin(root, folder) || isWithin(folder, root));
      if (overlaps || !(error instanceof DiffminError)) throw error;
      leaveOut(request.name);
    }
  }
  const candidates = wanted === "all" ? [...siblings, ...named] : named;
  const lead = chooseLead(project, candidates, options.lead);
  const isLeadChosen = options.lead !== undefined || lead === project.config?.lead;

  const witnesses = onlookers.flatMap((spec) => {
    onProgress?.({ stage: "build", detail: spec.name });
    const tree = unlessRefused(() => buildTree(spec, sources));
    if (!tree) leaveOut(spec.name);
    return tree ?? [];
  });
  const others = [...siblings, ...witnesses.map(({ spec }) => spec)].map(({ name }) => name);
  if (others.length > 0)
    notes.push(`Also built, as witnesses and to prove fixes: ${others.join(", ")}.`);
  return {
    project,
    named,
    siblings,
    witnesses,
    sources,
    rules,
    lead,
    isLeadChosen,
    notes,
    onProgress,
  };
}

function dialectOf(spec: VersionSpec): string {
  return toolchainOf(spec).dialect.name;
}

/** The builders know nothing of progress, but they read each file as they reach it. */
function narrated(
  { fileSystem, cwd }: Project,
  { onProgress }: AnalysisOptions,
): Pick<Job, "sources" | "onProgress"> {
  if (!onProgress) return { sources: new Sources(fileSystem), onProgress };
  let isBuilding = false;
  const read = (path: string): Uint8Array | undefined => {
    const content = fileSystem.read(path);
    if (content && isBuilding) onProgress({ stage: "build", detail: relativeName(cwd, path) });
    return content;
  };
  return {
    sources: new Sources({ ...fileSystem, read }),
    onProgress(progress) {
      isBuilding = progress.stage === "build";
      onProgress(progress);
    },
  };
}

/** --lead, else the configuration's if it takes part, else the last tree. */
function chooseLead(
  project: Project,
  specs: readonly VersionSpec[],
  given: string | undefined,
): string {
  const names = specs.map(({ name }) => name);
  if (given === undefined)
    return names.find((name) => name === project.config?.lead) ?? names[names.length - 1];
  if (names.includes(given)) return given;

  const folder = project.resolve(given);
  const there = specs.filter(({ root }) => isWithin(folder, root));
  if (there.length === 1) return there[0].name;
  throw new DiffminError({
    message: `the lead "${given}" is not one of the trees`,
    hint: suggest(given, names),
  });
}

/** A sibling that cannot be built never stops the run; a named tree does, unless tolerated. */
export function assembleTrees(
  { named, siblings, witnesses, sources, rules, lead, isLeadChosen, onProgress }: Job,
  options: { readonly tolerateUnbuilt?: boolean; readonly areVersions?: boolean } = {},
): Workspace {
  const settings = {
    rules,
    lead,
    isLeadChosen,
    witnesses,
    versions: options.areVersions ? named.map(({ name }) => name) : [],
    tolerateUnbuilt: options.tolerateUnbuilt === true || siblings.length > 0,
    onProgress,
  };
  const workspace = Workspace.open([...named, ...siblings], sources, settings);
  const broken = workspace.trees.find(({ spec, buildError }) => buildError && named.includes(spec));
  if (broken?.buildError && !options.tolerateUnbuilt) throw broken.buildError;
  return workspace;
}
