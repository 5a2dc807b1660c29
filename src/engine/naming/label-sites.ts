import { Unit } from "../../compare/framing.ts";
import { fileOf, lineAt } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import type { Edit, LabelEdit } from "../edit.ts";
import type { Permissions } from "../permissions.ts";
import type { Counterparts, View } from "../view.ts";

/** Stands for a new name in a question about scopes. */
export const UNUSED_NAME = "Label_Not_Yet_Named";

/** The kinds of line that can be written as two, with a label between. */
export const DIVISIBLE: ReadonlySet<Kind> = new Set([
  Kind.Bytes,
  Kind.Words,
  Kind.String,
  Kind.Fill,
  Kind.Blob,
  Kind.Instruction,
]);

/** The line before or within which a label at `offset` would stand; at the image's end, the last. */
export function hostLine({ program }: Pick<View, "program">, offset: number): number {
  return lineAt(program, offset === program.image.length ? offset - 1 : offset);
}

/** Why no label can be put at `offset`, if that is so. */
export function whyNoLabel(
  view: View,
  offset: number,
  permissions: Permissions,
): string | undefined {
  const { program, framing } = view;
  const line = hostLine(view, offset);
  if (line === NONE) return "no source line makes the target's bytes";
  const refusal = permissions.whyNotEditable(fileOf(program, line));
  if (refusal) return `the target needs a label, but ${refusal.replace("the file", "its file")}`;
  if (offset === program.lines.offset[line] || offset === program.image.length) return undefined;
  if (framing.units[offset] === Unit.Inside) return "the target lies inside a statement";
  return DIVISIBLE.has(program.lines.kind[line])
    ? undefined
    : "the target lies inside a line that cannot be split";
}

/** The edit that defines `name` at `offset`, if the name is free and the language's scopes allow it there. */
export function labelEdit(
  view: View,
  offset: number,
  name: string,
  permissions: Permissions,
): LabelEdit | undefined {
  if (view.framing.labels.named(name) !== NONE || whyNoLabel(view, offset, permissions))
    return undefined;
  const line = hostLine(view, offset);
  const allowed = view.program.scoping.newLabel(name, line, line)?.definition === name;
  return allowed ? { kind: "label", tree: view.tree, offset, name } : undefined;
}

/** The edits that give a place the label in each of the other versions that has none there. */
export function labelSiblings(
  own: View,
  place: Counterparts,
  name: string,
  permissions: Permissions,
): Edit[] {
  const edits: Edit[] = [];
  for (const [view, offset] of place) {
    if (view === own || view.framing.labels.at(offset).length > 0) continue;
    const edit = labelEdit(view, offset, name, permissions);
    if (edit) edits.push(edit);
  }
  return edits;
}
