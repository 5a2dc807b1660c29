import { fileOf, lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import { replaceText, type Edit } from "../edit.ts";
import type { View } from "../view.ts";

/** A place for a new line. */
export interface Site {
  readonly line: number;
  readonly after: boolean;
}

export function insertLine({ program }: View, { line, after }: Site, text: string): Edit {
  const at = after ? program.lines.end[line] : program.lines.start[line];
  return replaceText(fileOf(program, line), at, at, after ? `\n${text}` : `${text}\n`);
}

/** The first line of the entry file through which `line` was read. */
export function moduleStart({ program: { lines } }: View, line: number): number {
  while (lines.parent[line] !== NONE) line = lines.parent[line];
  while (lines.number[line] > 1) {
    do line--;
    while (lines.parent[line] !== NONE);
  }
  return line;
}

/** Below the opening comment of the entry file through which `line` was read. */
export function topOfModule(view: View, line: number): Site {
  const { program, syntax } = view;
  let top = moduleStart(view, line);
  const isComment = (at: number): boolean => {
    const { labels, word, comment } = syntax.splitLine(lineText(program, at));
    return labels.length === 0 && !word && comment !== undefined;
  };
  while (top < line && (program.lines.kind[top] === Kind.Inactive || isComment(top))) top++;
  return { line: top, after: false };
}
