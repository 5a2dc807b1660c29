import { fileOf } from "../../model/lookup.ts";
import type { Pair } from "../analysis.ts";
import type { Fix } from "../edit.ts";
import { RESTATES } from "../gate/claim.ts";
import { removeStatement } from "../naming/aliases.ts";
import type { RuleContext } from "../rule.ts";
import { isLeftover } from "../sharing/leftovers.ts";
import { borrowedComments } from "./comments.ts";
import { areCompared, lessonIn } from "./lesson.ts";
import { borrowedLocals, borrowedValues } from "./names.ts";

export const LESSON_MESSAGES = {
  unnamed: "{sibling} has the name {name} for this",
  uncommented: "{sibling} has a comment on this",
  leftover: "nothing uses this name that a disassembler made up",
};

/** Reports what a raw listing can learn from a finished tree whose files are laid out in another way. */
export function reportLessons(
  context: RuleContext<keyof typeof LESSON_MESSAGES>,
  pair: Pair,
): void {
  const lesson = lessonIn(pair);
  if (!lesson || lesson.listing.tree.spec.readOnly) return;
  const { analysis } = context;
  const { listing, teacher } = lesson;
  const { program, tree } = listing;
  const report = (message: keyof typeof LESSON_MESSAGES, line: number, fix: Fix, name = ""): void =>
    context.report({
      ...{ tree, file: fileOf(program, line), at: program.lines.start[line] },
      ...{ message, values: () => ({ name, sibling: teacher.name }), weight: 0, fix },
    });

  const names = [...borrowedValues(lesson), ...borrowedLocals(analysis, lesson)];
  for (const { name, line, fix } of names) report("unnamed", line, fix, name);
  // A comment finds its column once the operands have their names.
  if (names.length > 0) return;
  for (const { line, edits } of borrowedComments(analysis, lesson))
    report("uncommented", line, { claim: RESTATES, edits: () => edits });
  const isApart = (line: number): boolean =>
    teacher.program.files.every((file) => !areCompared(pair, fileOf(program, line), file));
  for (let line = 0; line < program.lines.count; line++) {
    if (isLeftover(listing, line, analysis.renames) && isApart(line))
      report("leftover", line, { claim: RESTATES, edits: () => [removeStatement(listing, line)] });
  }
}
