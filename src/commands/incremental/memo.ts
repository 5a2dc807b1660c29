import { deserialize, serialize } from "node:v8";
import { toolchainOf } from "../../dialect/registry.ts";
import { habitOf, styleOf } from "../../engine/habit.ts";
import { rawListingSlack } from "../../engine/raw-listing.ts";
import { type BuiltTree, isBuilt } from "../../engine/tree.ts";
import type { Workspace } from "../../engine/workspace.ts";
import type { Style } from "../../model/syntax.ts";
import { cached } from "../../source/collections.ts";
import type { Job } from "../job.ts";
import { attempt, CacheFolder } from "./cache-folder.ts";
import { type FindingTable, tabulate } from "./finding-table.ts";
import { markLines } from "./line-marks.ts";
import type { Identify, Observation, Observer } from "./observer.ts";
import { hasKnownReach } from "./rule-reach.ts";
import { findTwinFiles, type TwinFiles } from "./twin-files.ts";

export interface MemoFile {
  readonly content: Uint8Array;
  /** A `LineMark` for each line. Absent for a file that is more than a source, or none. */
  readonly marks?: Uint8Array;
}

export interface MemoTree {
  readonly name: string;
  readonly release: string | undefined;
  readonly files: readonly { readonly path: string; readonly lineCount: number }[];
  /** In lower case. */
  readonly macros: ReadonlySet<string>;
  readonly style: Style;
  readonly usesDump: boolean;
  /** How many labels may change before the tree could become a raw listing, or cease to be one. */
  readonly slack: number;
}

/** What a whole run leaves behind, by which a later one can tell that an edit changes nothing. */
export interface Memo<Result = unknown> {
  readonly settings: string;
  readonly observations: readonly Observation[];
  /** Whatever the builds read, other than binary files. */
  readonly files: ReadonlyMap<string, MemoFile>;
  readonly trees: readonly MemoTree[];
  readonly lead: string;
  readonly twins: readonly TwinFiles[];
  readonly boundNames: readonly string[];
  readonly findings: FindingTable;
  readonly result: Result;
}

/** A memo that may apply, with the source files that differ from it. */
export interface Recollection<Result> {
  readonly memo: Memo<Result>;
  readonly changed: ReadonlyMap<string, Uint8Array>;
}

export interface WholeRun<Result> {
  readonly workspace: Workspace;
  /** All that the run read. */
  readonly observer: Observer;
  readonly result: Result;
  /** Whether the memo is to serve for edits to twins that differ, which takes longer to prepare. */
  readonly withStretches: boolean;
}

const MEMOS_KEPT = 4;
/** The edit that led to the newest may have been taken back. */
const MEMOS_TRIED = 2;
/** Twice what a pair of four million lines a tree takes. */
const LARGEST_MEMO = 256 * 2 ** 20;

/** The memos of one job. */
export class Memos<Result> {
  private readonly settings: string;
  private readonly folder: CacheFolder;
  private readonly isPossible: boolean;

  /** `extras` is whatever the result depends on besides the job and the files. */
  constructor(
    folder: string,
    private readonly job: Job,
    extras: unknown,
    private readonly identify?: Identify,
  ) {
    const { named, siblings, witnesses, rules, lead, isLeadChosen, notes } = job;
    const specs = [named, siblings, witnesses.map(({ spec }) => spec)];
    const options = rules.map(({ rule, ...rest }) => [rule.id, rest]);
    const dialects = new Set(specs.flat().map((spec) => toolchainOf(spec).dialect));
    const variables = [...dialects].flatMap(({ locality }) => locality?.environment ?? []);
    const environment = variables.map((name) => process.env[name]);
    this.settings = JSON.stringify([
      specs,
      options,
      lead,
      isLeadChosen,
      notes,
      environment,
      extras,
    ]);
    this.folder = new CacheFolder(folder, [this.settings, process.versions.v8], MEMOS_KEPT);
    this.isPossible =
      dialects.size === 1 &&
      [...dialects].every(({ locality }) => locality) &&
      rules.every(hasKnownReach);
  }

  /** The latest memos from which these files differ in nothing but the content of sources. */
  *recall(files: Observer): Generator<Recollection<Result>> {
    let tries = 0;
    for (const entry of this.isPossible ? this.folder.entries() : []) {
      const memo = deserialize(entry) as Memo<Result>;
      const changed = attempt(() => this.changedSources(memo, files));
      if (changed) yield { memo, changed };
      if (++tries === MEMOS_TRIED) return;
    }
  }

  /** Only trees that build leave a memo. */
  store(run: WholeRun<Result>): void {
    const { workspace, observer, result, withStretches } = run;
    const { trees, analysis } = workspace;
    if (!this.isPossible || !trees.every(isBuilt)) return;
    const files = textsOf(workspace, [...trees, ...this.job.witnesses]);
    const { locality } = toolchainOf(trees[0].spec).dialect;
    const texts = new Map(
      trees.flatMap((tree) => tree.files).map((file) => [files.get(file.path)?.content, file.text]),
    );
    const memo: Memo<Result> = {
      settings: this.settings,
      observations: observer.observations(this.identify),
      files,
      trees: trees.map(describeTree),
      lead: workspace.lead.spec.name,
      twins: findTwinFiles(analysis, withStretches),
      boundNames: [
        ...new Set([...texts.values()].flatMap((text) => locality?.boundNames(text) ?? [])),
      ],
      findings: tabulate(workspace.findings),
      result,
    };
    const entry = serialize(memo);
    if (entry.length <= LARGEST_MEMO) this.folder.add(entry);
  }

  private changedSources(memo: Memo, files: Observer): Map<string, Uint8Array> | undefined {
    const changed = new Map<string, Uint8Array>();
    for (const observation of memo.observations) {
      if (files.confirms(observation, this.identify)) continue;
      const [question, path] = observation;
      const content = question === "read" && memo.files.get(path)?.marks && files.read(path);
      if (!content) return undefined;
      changed.set(path, content);
    }
    return changed;
  }
}

function describeTree(tree: BuiltTree): MemoTree {
  const { spec, files, program } = tree;
  const habit = habitOf(tree);
  return {
    name: spec.name,
    release: program.release ?? spec.release,
    files: files.map(({ path, lineStarts }) => ({ path, lineCount: lineStarts.length })),
    macros: habit.macros,
    style: styleOf(habit),
    usesDump: program.dumpBytes > 0,
    slack: rawListingSlack(program),
  };
}

function textsOf(
  { sources, analysis }: Workspace,
  trees: readonly BuiltTree[],
): Map<string, MemoFile> {
  const marks = new Map([...markLines(analysis)].map(([{ path }, lines]) => [path, lines]));
  const blobs = new Set(
    trees.flatMap(({ program }) => [...program.blobs.values()].map(({ path }) => path)),
  );
  const files = new Map<string, MemoFile>();
  // Most files have an identical twin, and one content is stored once.
  const byLength = new Map<number, Uint8Array[]>();
  for (const path of new Set(trees.flatMap(({ inputs = [] }) => [...inputs]))) {
    const own = sources.bytes(path);
    if (!own || (blobs.has(path) && !marks.has(path))) continue;
    const alike = cached(byLength, own.length, () => []);
    const content = alike.find((each) => Buffer.compare(each, own) === 0) ?? own;
    if (content === own) alike.push(own);
    files.set(path, { content, marks: blobs.has(path) ? undefined : marks.get(path) });
  }
  return files;
}
