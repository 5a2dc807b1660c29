import type { Line, Word } from "./line.ts";

export const TAIL_TAGS = ["tail_jump", "tail_branch", "fall_through"] as const;
export const KNOWN_TAGS: readonly string[] = [...TAIL_TAGS, "code_label", "data_label"];

/** `text` is the name as written; the span includes the brackets. */
export interface Tag extends Word {
  readonly name: string;
}

/** A known name in brackets anywhere in a comment, or any name that is the whole comment. */
export function tagsOf({ comment }: Line): Tag[] {
  if (!comment) return [];
  const isAlone = /^;+\s*\[\w+\]\s*$/.test(comment.text);
  return Array.from(comment.text.matchAll(/\[([A-Za-z_]\w*)\]/g), (match) => {
    const start = comment.start + match.index;
    return { start, end: start + match[0].length, text: match[1], name: match[1].toLowerCase() };
  }).filter(({ name }) => isAlone || KNOWN_TAGS.includes(name));
}
