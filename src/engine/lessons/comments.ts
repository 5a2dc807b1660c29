import { fileOf, lineAt, lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import { fitsEncoding } from "../../source/encoding.ts";
import type { Analysis } from "../analysis.ts";
import { type Edit, replaceText } from "../edit.ts";
import { changedShare, endOfRoutine, isNearChange } from "../gate/truth.ts";
import { commentIn } from "../line-style.ts";
import { insertLine } from "../naming/sites.ts";
import { isVersionSpecific } from "../sharing/comments.ts";
import type { View } from "../view.ts";
import type { Lesson } from "./lesson.ts";

/** The teacher's comments on and above one statement, for the listing's `line`. */
export interface Remarks {
  readonly line: number;
  readonly edits: readonly Edit[];
}

/** Comments cross only between statements that are the same, and away from any change. */
export function borrowedComments(analysis: Analysis, lesson: Lesson): Remarks[] {
  const { listing, teacher, addresses, areApart } = lesson;
  const [own, other] = [listing.program.lines, teacher.program.lines];
  const found: Remarks[] = [];
  for (let model = 0; model < other.count; model++) {
    const start = other.offset[model];
    const offset = other.size[model] === 0 ? NONE : addresses.map.inverse.toNew(start);
    const line = offset === NONE ? NONE : lineAt(listing.program, offset);
    if (line === NONE || own.offset[line] !== offset || !areApart(line, model)) continue;
    const file = fileOf(listing.program, line);
    const holds = (text: string): boolean =>
      !text.includes("diffmin") &&
      !isVersionSpecific(teacher, text) &&
      fitsEncoding(text, fileOf(teacher.program, model), file, listing.program.files);
    const [heading, present] = [headingOf(teacher, model), headingOf(listing, line)];
    const remark = commentOn(teacher, model);
    if ((heading.texts.length === 0 && !remark) || isNearChange(analysis, teacher, start)) continue;

    const edits: Edit[] = [];
    const tellsOfChange =
      teacher.framing.labels.at(start).length > 0 &&
      changedShare(analysis, teacher, start, endOfRoutine(teacher, start)) > 0;
    const isNew = heading.texts.some((text) => !present.texts.includes(text));
    if (isNew && !tellsOfChange && heading.texts.every(holds))
      edits.push(
        insertLine(listing, { line: present.labelled, after: false }, heading.texts.join("\n")),
      );
    if (
      remark &&
      holds(remark.text) &&
      own.size[line] === other.size[model] &&
      !commentOn(listing, line)
    ) {
      const code = lineText(listing.program, line).trimEnd();
      const gap = " ".repeat(Math.max(1, remark.column - code.length));
      edits.push(
        replaceText(file, own.start[line] + code.length, own.end[line], gap + remark.text),
      );
    }
    if (edits.length > 0) found.push({ line, edits });
  }
  return found;
}

function commentOn(
  { program, syntax }: View,
  line: number,
): { text: string; column: number } | undefined {
  const text = lineText(program, line);
  const span = commentIn(text, syntax);
  return span && { text: text.slice(span.start).trimEnd(), column: span.start };
}

/** The comments above a statement and on its labels, up to a blank line, and the first line of those labels. */
function headingOf(view: View, line: number): { texts: string[]; labelled: number } {
  const { program, syntax } = view;
  const { kind, file } = program.lines;
  const texts: string[] = [];
  let labelled = line;
  for (
    let row = line - 1;
    row >= 0 && kind[row] === Kind.Empty && file[row] === file[line];
    row--
  ) {
    const text = lineText(program, row).trimEnd();
    if (text === "") break;
    const hasLabel = syntax.splitLine(text).labels.length > 0;
    if (hasLabel) labelled = row;
    const comment = commentOn(view, row);
    if (comment) texts.unshift(hasLabel ? comment.text : text);
  }
  return { texts, labelled };
}
