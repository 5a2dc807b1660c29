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
import { Permissions } from "./permissions.ts";
import type { ActiveRule } from "./rule.ts";
import { runRules, type RuleInput, type RuleOutput } from "./run-rules.ts";
import { ASSEMBLY_EXTENSIONS, listFiles } from "./source-listing.ts";
import { buildTree, isBuilt, type Tree } from "./tree.ts";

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
  /** The trees that the user has called versions of one program. */
  readonly versions?: readonly string[];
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
    this.lead = trees.find(({ spec }) => spec.name === options.lead) ?? trees[trees.length - 1];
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
        const files = listFiles(sources, spec.root, ASSEMBLY_EXTENSIONS).flatMap(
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
        (this.families ??= findFamilies(built, this.lead.spec.name, this.options.versions)),
        this.sources,
        this.permissions,
        this.annotations,
      );
    }
    return this.analysed;
  }

  get results(): RuleOutput {
    return (this.checked ??= this.check(false));
  }

  get findings(): readonly RuleFinding[] {
    return this.results.findings;
  }

  /** At least the findings whose fixes can land next, which may be far less work than all. */
  nextFindings(): readonly RuleFinding[] {
    const output = this.checked ?? this.check(true);
    if (output.isComplete) this.checked = output;
    return output.findings;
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
    this.analysed = this.checked = undefined;
  }

  /** The workspace after a proven rewrite. */
  next({ trees, sources }: Snapshot, refused: ReadonlyMap<string, string>): Workspace {
    return new Workspace(trees, sources, this.options, new Map(refused), this.families);
  }

  private check(onlyNextFixes: boolean): RuleOutput {
    const { rules, onProgress } = this.options;
    const onRule = (detail: string): void => onProgress?.({ stage: "rules", detail });
    return runRules(rules, this, { onRule, onlyNextFixes });
  }
}
