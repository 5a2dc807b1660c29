import { fileOf, linesOver } from "../../model/lookup.ts";
import { append } from "../../source/collections.ts";
import type { Location } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import type { Edit } from "../edit.ts";
import { hostLine } from "../naming/label-sites.ts";
import type { Permissions } from "../permissions.ts";
import { contentsAfter, lower, type Lowered } from "./apply.ts";
import { editsOf, type Planned } from "./merge.ts";
import { prove, type Refusal, type Snapshot } from "./proof.ts";

export interface RoundResult<F> extends Snapshot {
  readonly applied: readonly F[];
  readonly refused: ReadonlyMap<F, string>;
}

/** Applies fixes that do not collide and proves the result. Where that fails, it finds the guilty and keeps the rest. */
export function applyProven<F extends Planned>(
  start: Snapshot,
  fixes: readonly F[],
  permissions: Permissions,
  onTree?: (name: string) => void,
): RoundResult<F> {
  const { allowed, refused } = permitted(fixes, start.sources, permissions);
  let applied: readonly F[] = [];
  let reached = start;

  /** Adds as many of `group` to the applied fixes as can be proven. */
  function admit(group: readonly F[]): void {
    if (group.length === 0) return;
    const together = applied.concat(group);
    const lowered = lower(editsOf(together));
    const outcome = prove(start, contentsAfter(lowered, permissions), onTree);
    if ("trees" in outcome) {
      [applied, reached] = [together, outcome];
    } else if (group.length === 1) refused.set(group[0], outcome.reason);
    else {
      const isSuspect = suspicion(outcome, lowered);
      const suspects = group.filter((fix) => fix.edits.some(isSuspect));
      if (suspects.length > 0 && suspects.length < group.length) {
        const named = new Set(suspects);
        admit(group.filter((fix) => !named.has(fix)));
        admit(suspects);
      } else {
        admit(group.slice(0, group.length >> 1));
        admit(group.slice(group.length >> 1));
      }
    }
  }

  admit(allowed);
  return { ...reached, applied, refused };
}

/** Sets apart the fixes that would write where none may. */
export function permitted<F extends Planned>(
  fixes: readonly F[],
  sources: Sources,
  permissions: Permissions,
): { allowed: F[]; refused: Map<F, string> } {
  const refused = new Map<F, string>();
  const allowed = fixes.filter((fix) => {
    for (const edit of fix.edits) {
      const forbidden = whyForbidden(edit, sources, permissions);
      if (forbidden === undefined) continue;
      refused.set(fix, forbidden);
      return false;
    }
    return true;
  });
  return { allowed, refused };
}

function whyForbidden(edit: Edit, sources: Sources, permissions: Permissions): string | undefined {
  switch (edit.kind) {
    case "text":
      return permissions.whyNotEditable(edit.file);
    case "label":
    case "split":
    case "carve":
      return permissions.whyNotEditable(
        fileOf(edit.tree.program, hostLine(edit.tree, edit.offset)),
      );
    case "create":
    case "extract":
      return sources.bytes(edit.path)
        ? "a file of that name exists already"
        : permissions.whyNotWritable(edit.path);
    case "rename":
      return undefined;
  }
}

/** Tells the edits that lie where a refusal points. A wrong guess costs only time. */
function suspicion({ tree, errors, ranges }: Refusal, lowered: Lowered): (edit: Edit) => boolean {
  const { program } = tree;
  const spots = new Map<string, [start: number, end: number][]>();
  for (const location of errors) {
    const spot = spotBefore(location, lowered);
    if (spot) append(spots, location.file, spot);
  }
  for (const line of ranges.flatMap(([start, end]) => linesOver(program, start, end))) {
    append(spots, fileOf(program, line).path, [program.lines.start[line], program.lines.end[line]]);
  }
  const touches = (path: string, start: number, end: number): boolean =>
    spots.get(path)?.some(([from, to]) => start <= to && from <= end) ?? false;
  const mentions = (name: string): boolean => errors.some(({ text }) => text?.includes(name));
  return (edit) => {
    if (edit.kind === "text") return touches(edit.file.path, edit.start, edit.end);
    if (edit.kind === "rename") return mentions(edit.from) || mentions(edit.to);
    if (edit.kind === "create") return false;
    const { lines } = edit.tree.program;
    const line = hostLine(edit.tree, edit.offset);
    return touches(fileOf(edit.tree.program, line).path, lines.start[line], lines.end[line]);
  };
}

/** The range of the text before the rewrite from which a line after it came. */
function spotBefore(
  { file: path, line }: Location,
  { texts }: Lowered,
): [number, number] | undefined {
  const [file, edits] = [...texts].find(([each]) => each.path === path) ?? [];
  if (!file || !edits) return undefined;
  const countLines = (text: string): number => text.split("\n").length - 1;
  let gained = 0;
  for (const { start, end, text } of edits) {
    const first = file.lineAt(start) + gained;
    if (first > line) break;
    if (line <= first + countLines(text))
      return [file.lineStarts[first - gained - 1], file.text.indexOf("\n", end) + 1 || end];
    gained += countLines(text) - countLines(file.text.slice(start, end));
  }
  return undefined;
}
