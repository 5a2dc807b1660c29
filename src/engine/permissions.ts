import { relative, sep } from "node:path";
import type { VersionSpec } from "../model/version.ts";
import { isWithin } from "../source/paths.ts";
import type { SourceFile } from "../source/source-file.ts";

const GENERATED_NOTICE =
  /^\W*(this file (is|was) )?(auto-?|automatically )?generated\b|do not (hand-)?edit/i;

export function isMarkedGenerated({ text }: SourceFile): boolean {
  return GENERATED_NOTICE.test(text.slice(0, 200).split("\n")[0]);
}

/** Decides which files a fix may write. */
export class Permissions {
  private readonly roots: readonly string[];
  private readonly generated: ReadonlySet<string>;
  private readonly readOnlyPaths: readonly string[];
  private readonly reasons = new Map<SourceFile, string>();

  constructor(specs: readonly VersionSpec[]) {
    this.roots = specs.filter(({ readOnly }) => !readOnly).map(({ root }) => root);
    this.generated = new Set(specs.flatMap(({ generated = {} }) => Object.keys(generated)));
    this.readOnlyPaths = specs.flatMap(({ readOnlyPaths = [] }) => readOnlyPaths);
  }

  whyNotWritable(path: string): string | undefined {
    const root = this.roots.find((each) => isWithin(each, path));
    if (root === undefined) return "the file lies outside the folders that may be fixed";
    if (this.readOnlyPaths.some((each) => isWithin(each, path)))
      return "diffmin.json makes the file read-only";
    return this.generated.has(path) || relative(root, path).split(sep).includes("generated")
      ? "the file is generated"
      : undefined;
  }

  whyNotEditable(file: SourceFile): string | undefined {
    let reason = this.reasons.get(file);
    if (reason === undefined) {
      const isMarked = isMarkedGenerated(file);
      reason = this.whyNotWritable(file.path) ?? (isMarked ? "the file is generated" : "");
      this.reasons.set(file, reason);
    }
    return reason || undefined;
  }
}
