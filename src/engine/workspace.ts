import type { VersionSpec } from "../model/version.ts";
import { toolchainOf } from "../dialect/registry.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Sources } from "../source/sources.ts";
import { Analysis } from "./analysis.ts";
import { Annotations } from "./annotations.ts";
import { describeFamilies, type Family, findFamilies } from "./families.ts";
import type { RuleFinding } from "./findings.ts";
import { fixUntilSettled, type FixRequest, type FixResult } from "./fix/loop.ts";
import type { Snapshot } from "./fix/proof.ts";
import type { Gate } from "./gate/gate.ts";
import { Permissions } from "./permissions.ts";
import { isRawListing } from "./raw-listing.ts";
import type { ActiveRule } from "./rule.ts";
import { RuleRun, type RuleInput, type RuleOutput } from "./run-rules.ts";
import { ASSEMBLY_EXTENSIONS, listReadableFiles } from "./source-listing.ts";
import { type BuiltTree, buildTree, isBuilt, type Tree } from "./tree.ts";

export type { FixResult };

export interface Progress {
  readonly stage: "read" | "build" | "align" | "rules" | "fix" | "prove" | "write";
  /** The tree, file or rule at hand. */
  readonly detail: string;
}

export interface WorkspaceOptions {
  readonly rules: readonly ActiveRule[];
  /** The name of the version whose spelling the others take. */
  readonly lead: string;
  /** The user chose it. Otherwise a raw listing gives way to a tree that people have worked on. */
  readonly isLeadChosen?: boolean;
  /** The trees that the user has called versions of one program. */
  readonly versions?: readonly string[];
  /** Further versions, which only give evidence: no rule runs on them, and no fix reaches them. */
  readonly witnesses?: readonly BuiltTree[];
  /** Goes on without a tree that cannot be built, as far as the rules allow. */
  readonly tolerateUnbuilt?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

/** A set of versions at one moment. Each stage runs when its result is first asked for. */
export class Workspace implements RuleInput {
  readonly permissions: Permissions;
  readonly annotations = new Annotations();
  readonly lead: Tree;
  private analysed: Analysis | undefined;
  private started: RuleRun | undefined;
  private checked: RuleOutput | undefined;

  private constructor(
    readonly trees: readonly Tree[],
    readonly sources: Sources,
    readonly options: WorkspaceOptions,
    readonly refused: ReadonlyMap<string, string> = new Map(),
    /** They depend on the images alone, so they outlive every rewrite. */
    private families?: readonly Family[],
  ) {
    this.permissions = new Permissions(trees.map(({ spec }) => spec));
    const given = trees.find(({ spec }) => spec.name === options.lead) ?? trees[trees.length - 1];
    const givesWay = isBuilt(given) && isRawListing(given.program) && !options.isLeadChosen;
    this.lead =
      (givesWay && trees.findLast((tree) => isBuilt(tree) && !isRawListing(tree.program))) || given;
  }

  static open(
    specs: readonly VersionSpec[],
    sources: Sources,
    options: WorkspaceOptions,
  ): Workspace {
    const trees = specs.map((spec): Tree => {
      options.onProgress?.({ stage: "build", detail: spec.name });
      try {
        return buildTree(spec, sources);
      } catch (error) {
        if (!options.tolerateUnbuilt || !(error instanceof DiffminError)) throw error;
        const files = listReadableFiles(sources, spec.root, ASSEMBLY_EXTENSIONS).flatMap(
          (path) => sources.text(path) ?? [],
        );
        const { cpu, syntax } = toolchainOf(spec);
        return { spec, cpu, syntax, files, program: undefined, buildError: error };
      }
    });
    return new Workspace(trees, sources, options);
  }

  /** For trees that are built already. */
  static of(trees: readonly Tree[], sources: Sources, options: WorkspaceOptions): Workspace {
    return new Workspace(trees, sources, options);
  }

  /** Why each tree that could not be built could not, by its name. */
  get buildErrors(): ReadonlyMap<string, DiffminError> {
    return new Map(
      this.trees.flatMap(({ spec, buildError }) => (buildError ? [[spec.name, buildError]] : [])),
    );
  }

  get analysis(): Analysis {
    if (!this.analysed) {
      const built = this.trees.filter(isBuilt);
      this.options.onProgress?.({
        stage: "align",
        detail: built.map(({ spec }) => spec.name).join(", "),
      });
      this.analysed = new Analysis(
        built,
        (this.families ??= findFamilies(
          built,
          this.lead.spec.name,
          this.options.versions,
          worthHearing(this.options.witnesses ?? [], built),
        )),
        this.sources,
        this.permissions,
        this.annotations,
      );
    }
    return this.analysed;
  }

  get results(): RuleOutput {
    return (this.checked ??= this.run.finish());
  }

  get findings(): readonly RuleFinding[] {
    return this.results.findings;
  }

  /** The findings whose fixes land first, which may be far less work than all. */
  get earlyFindings(): readonly RuleFinding[] {
    return this.checked?.findings ?? this.run.early();
  }

  get gate(): Gate {
    return this.run.gate;
  }

  /** What was left unchecked, one sentence each. */
  get notes(): string[] {
    return [...this.results.notes, ...describeFamilies(this.families ?? [])];
  }

  fix(request: FixRequest): FixResult {
    return fixUntilSettled(this, request);
  }

  /** Frees the analysis and the findings, which are worked out again if they are asked for. */
  forget(): void {
    this.analysed = this.started = this.checked = undefined;
  }

  /** The workspace after a proven rewrite. */
  next({ trees, sources }: Snapshot, refused: ReadonlyMap<string, string>): Workspace {
    const options = { ...this.options, lead: this.lead.spec.name, isLeadChosen: true };
    return new Workspace(trees, sources, options, new Map(refused), this.families);
  }

  private get run(): RuleRun {
    const { rules, onProgress } = this.options;
    return (this.started ??= new RuleRun(rules, this, (detail) =>
      onProgress?.({ stage: "rules", detail }),
    ));
  }
}

/** A raw listing has nothing to teach trees that people have worked on. */
function worthHearing(
  witnesses: readonly BuiltTree[],
  trees: readonly BuiltTree[],
): readonly BuiltTree[] {
  const isRaw = ({ program }: BuiltTree): boolean => isRawListing(program);
  return trees.some(isRaw) ? witnesses : witnesses.filter((witness) => !isRaw(witness));
}
