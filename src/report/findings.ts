import { pathInTree } from "../align/file-pairing.ts";
import { messageOf, type RuleFinding } from "../engine/findings.ts";
import { previewEdits } from "../engine/fix/preview.ts";
import type { Tree } from "../engine/tree.ts";
import { cached } from "../source/collections.ts";
import { toDisplay } from "../source/display.ts";
import { isWithin } from "../source/paths.ts";
import { lastAtOrBefore } from "../source/search.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Finding, FixPreview } from "./model.ts";

/** The findings of a workspace as the report shows them, in the same order. */
export function describeFindings(
  findings: readonly RuleFinding[],
  trees: readonly Tree[],
): Finding[] {
  const paths = new Map<Tree, Map<SourceFile, string>>();
  return findings.map((finding, id) => {
    const { tree, file } = finding.problem;
    const path = cached(
      cached(paths, tree, () => new Map<SourceFile, string>()),
      file,
      () => pathInTree(tree.spec.root, file.path),
    );
    return new LazyFinding(id, path, finding, trees);
  });
}

class LazyFinding implements Finding {
  readonly rule: string;
  readonly severity: Finding["severity"];
  readonly tree: string;
  readonly fix: Finding["fix"];
  readonly #source: RuleFinding;
  readonly #trees: readonly Tree[];

  constructor(
    readonly id: number,
    readonly file: string,
    source: RuleFinding,
    trees: readonly Tree[],
  ) {
    this.rule = source.rule.id;
    this.severity = source.severity;
    this.tree = source.problem.tree.spec.name;
    this.fix = typeof source.fix === "string" ? "none" : source.fix.safe ? "safe" : "unsafe";
    this.#source = source;
    this.#trees = trees;
  }

  get line(): number {
    const { file, at } = this.#source.problem;
    return lastAtOrBefore(file.lineStarts, file.lineStarts.length, at) + 1;
  }

  get column(): number {
    const { file, at } = this.#source.problem;
    return at - file.lineStarts[this.line - 1] + 1;
  }

  get message(): string {
    return messageOf(this.#source);
  }

  get evidence(): string | undefined {
    return this.#source.problem.evidence?.();
  }

  get sourceLine(): string {
    return toDisplay(this.#source.problem.file.line(this.line));
  }

  preview(): FixPreview[] {
    const { fix, problem } = this.#source;
    if (typeof fix === "string") return [];
    return previewEdits(fix.edits(), problem.tree, problem.file, problem.at).map(
      ({ path, line, removed, added }) => {
        const { spec } =
          [problem.tree, ...this.#trees].find((tree) => isWithin(tree.spec.root, path)) ??
          problem.tree;
        return {
          tree: spec.name,
          file: pathInTree(spec.root, path),
          line,
          removed: removed.map(toDisplay),
          added: added.map(toDisplay),
        };
      },
    );
  }
}
