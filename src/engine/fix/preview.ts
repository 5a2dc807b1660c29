import type { SourceFile } from "../../source/source-file.ts";
import type { Edit } from "../edit.ts";
import type { Tree } from "../tree.ts";
import { lower, spliced } from "./apply.ts";
import { renameInText } from "./rename.ts";

/** Whole lines of a file, before and after a fix, as binary strings. */
export interface PreviewHunk {
  readonly path: string;
  readonly line: number;
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** What the edits of one fix would do. A rename is shown on the finding's own line only. */
export function previewEdits(
  edits: readonly Edit[],
  tree: Tree,
  file: SourceFile,
  at: number,
): PreviewHunk[] {
  const { texts, created, renames } = lower(edits);
  const linesOf = (text: string): string[] =>
    text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
  const hunks: PreviewHunk[] = [];
  const names = renames.get(tree);
  if (names) {
    const { line, text = "" } = file.locate(at);
    hunks.push({
      path: file.path,
      line,
      removed: [text],
      added: [renameInText(text, names, tree.syntax)],
    });
  }
  for (const [edited, all] of texts) {
    const { path, text } = edited;
    const endOfLine = (offset: number): number => text.indexOf("\n", offset) + 1 || text.length;
    for (let first = 0; first < all.length;) {
      const start = all[first].start === 0 ? 0 : text.lastIndexOf("\n", all[first].start - 1) + 1;
      let [end, next] = [start, first];
      for (; next < all.length && (next === first || all[next].start < end); next++) {
        end = endOfLine(Math.max(all[next].start, all[next].end - 1));
      }
      const added = linesOf(spliced(text, start, end, all.slice(first, next)));
      hunks.push({
        path,
        line: edited.lineAt(start),
        removed: linesOf(text.slice(start, end)),
        added,
      });
      first = next;
    }
  }
  for (const [path, { content }] of created) {
    hunks.push({
      path,
      line: 1,
      removed: [],
      added: typeof content === "string" ? linesOf(content) : [`(${content.length} bytes)`],
    });
  }
  return hunks;
}
