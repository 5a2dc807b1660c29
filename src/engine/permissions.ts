import { relative, sep } from "node:path";
import type { VersionSpec } from "../build/version.ts";
import { cached } from "../source/collections.ts";
import { isWithin } from "../source/paths.ts";
import type { SourceFile } from "../source/source-file.ts";

const GENERATED_NOTICE =
  /^\W*(this file (is|was) )?(auto-?|automatically )?generated\b|do not (hand-)?edit/i;

/** Decides which files a fix may write. */
export class Permissions {
  private readonly roots: readonly string[];
  private readonly reasons = new Map<SourceFile, string>();

  constructor(specs: readonly VersionSpec[]) {
    this.roots = specs.filter(({ readOnly }) => !readOnly).map(({ root }) => root);
  }

  whyNotWritable(path: string): string | undefined {
    const root = this.roots.find((each) => isWithin(each, path));
    if (root === undefined) return "the file lies outside the folders that may be fixed";
    return relative(root, path).split(sep).includes("generated")
      ? "the file is generated"
      : undefined;
  }

  whyNotEditable(file: SourceFile): string | undefined {
    const reason = cached(this.reasons, file, () => {
      const firstLine = file.text.slice(0, 200).split("\n")[0];
      return (
        this.whyNotWritable(file.path) ??
        (GENERATED_NOTICE.test(firstLine) ? "the file is generated" : "")
      );
    });
    return reason || undefined;
  }
}
