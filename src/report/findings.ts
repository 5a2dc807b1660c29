import { pathInTree } from "../textdiff/file-pairing.ts";
import { messageOf, type RuleFinding, hasSafeFix } from "../engine/findings.ts";
import { previewEdits } from "../engine/fix/preview.ts";
import type { Problem } from "../engine/rule.ts";
import type { Tree } from "../engine/tree.ts";
import { cached } from "../source/collections.ts";
import { toDisplay } from "../source/display.ts";
import { isWithin } from "../source/paths.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Finding, FixPreview } from "./model.ts";

/** The findings of a workspace as the report shows them, in the same order. */
export function describeFindings(
  findings: readonly RuleFinding[],
  trees: readonly Tree[],
): Finding[] {
  const paths = new Map<Tree, Map<SourceFile, string>>();
  const pathOf = ({ tree, file }: Problem): string =>
    cached(
      cached(paths, tree, () => new Map<SourceFile, string>()),
      file,
      () => pathInTree(tree.spec.root, file.path),
    );
  const shared = { trees, pathOf };
  return findings.map((finding, id) => new LazyFinding(id, finding, shared));
}

interface Shared {
  readonly trees: readonly Tree[];
  pathOf(problem: Problem): string;
}

class LazyFinding implements Finding {
  readonly #source: RuleFinding;
  readonly #shared: Shared;

  constructor(
    readonly id: number,
    source: RuleFinding,
    shared: Shared,
  ) {
    this.#source = source;
    this.#shared = shared;
  }

  get rule(): string {
    return this.#source.rule.id;
  }

  get severity(): Finding["severity"] {
    return this.#source.severity;
  }

  get tree(): string {
    return this.#source.problem.tree.spec.name;
  }

  get file(): string {
    return this.#shared.pathOf(this.#source.problem);
  }

  get fix(): Finding["fix"] {
    const { fix } = this.#source;
    return typeof fix === "string" ? "none" : hasSafeFix(this.#source) ? "safe" : "unsafe";
  }

  get waits(): boolean {
    return this.#source.waits;
  }

  toJSON(): object {
    const { rule, severity, tree, file, line, column, message, fix } = this;
    return { rule, severity, tree, file, line, column, message, fix };
  }

  get line(): number {
    const { file, at } = this.#source.problem;
    return file.lineAt(at);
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
          [problem.tree, ...this.#shared.trees].find((tree) => isWithin(tree.spec.root, path)) ??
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
