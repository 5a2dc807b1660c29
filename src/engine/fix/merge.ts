import { append, cached } from "../../source/collections.ts";
import type { CarveEdit, Edit, RenameEdit, TextEdit } from "../edit.ts";

/** A fix whose edits have been worked out. */
export interface Planned {
  readonly edits: readonly Edit[];
}

export function editsOf(fixes: readonly Planned[]): Edit[] {
  const edits: Edit[] = [];
  for (const fix of fixes) for (const edit of fix.edits) edits.push(edit);
  return edits;
}

interface Claim<E> {
  readonly edit: E;
  readonly owner: number;
  readonly start: number;
  readonly end: number;
}

/** The fixes that can land together. Of two that collide, the later waits for the next round. */
export function withoutCollisions<F extends Planned>(fixes: readonly F[]): F[] {
  const texts = new Map<unknown, Claim<TextEdit>[]>();
  const carves = new Map<unknown, Claim<CarveEdit>[]>();
  const renamed = new Map<string, RenameEdit>();
  const labelled = new Map<unknown, Map<string, number>>();
  const deferred = new Uint8Array(fixes.length);

  fixes.forEach(({ edits }, owner) => {
    for (const edit of edits) {
      if (edit.kind === "text")
        append(texts, edit.file.path, { edit, owner, start: edit.start, end: edit.end });
      else if (edit.kind === "carve")
        append(carves, edit.tree, {
          edit,
          owner,
          start: edit.offset,
          end: edit.offset + edit.size,
        });
      else if (edit.kind === "rename" && !claimNames(renamed, edit)) deferred[owner] = 1;
      else if (edit.kind === "label" && !edit.name.startsWith("@")) {
        const offsets = cached(labelled, edit.tree, () => new Map<string, number>());
        if (cached(offsets, edit.name, () => edit.offset) !== edit.offset) deferred[owner] = 1;
      }
    }
  });
  // A new label must not take a name that a rename gives to another.
  const newNames = new Map<string, Set<string>>();
  for (const { tree, to } of renamed.values())
    cached(newNames, tree.spec.root, () => new Set()).add(to);
  fixes.forEach(({ edits }, owner) => {
    for (const edit of edits)
      if (edit.kind === "label" && newNames.get(edit.tree.spec.root)?.has(edit.name))
        deferred[owner] = 1;
  });
  for (const claims of texts.values()) deferOverlaps(claims, deferred, (a, b) => a.text === b.text);
  for (const claims of carves.values()) {
    deferOverlaps(
      claims,
      deferred,
      (a, b) => JSON.stringify(a.statement) === JSON.stringify(b.statement),
    );
  }
  return fixes.filter((_, index) => !deferred[index]);
}

/** One name becomes only one other, and only one becomes each. */
function claimNames(renamed: Map<string, RenameEdit>, edit: RenameEdit): boolean {
  const keys = [
    `${edit.tree.spec.root}\0from\0${edit.from}`,
    `${edit.tree.spec.root}\0to\0${edit.to}`,
  ];
  const rivals = keys.flatMap((key) => renamed.get(key) ?? []);
  if (rivals.some(({ from, to }) => from !== edit.from || to !== edit.to)) return false;
  for (const key of keys) renamed.set(key, edit);
  return true;
}

function deferOverlaps<E>(
  claims: Claim<E>[],
  deferred: Uint8Array,
  areSame: (a: E, b: E) => boolean,
): void {
  claims.sort((a, b) => a.start - b.start || a.end - b.end || a.owner - b.owner);
  let open: Claim<E>[] = [];
  // Thousands of fixes may share one edit. Each is compared only with the claims before the first.
  let rivals = 0;
  let reach = 0;
  let previous: Claim<E> | undefined;
  for (const claim of claims) {
    if (!previous || !isRepeat(previous, claim)) {
      if (reach <= claim.start) open.length = 0;
      else open = open.filter(({ end }) => end > claim.start);
      rivals = open.length;
    }
    for (let at = 0; at < rivals; at++) {
      const other = open[at];
      if (deferred[other.owner] || deferred[claim.owner] || isRepeat(other, claim)) continue;
      deferred[Math.max(other.owner, claim.owner)] = 1;
    }
    if (claim.end > claim.start) open.push(claim);
    reach = Math.max(reach, claim.end);
    previous = claim;
  }

  function isRepeat(a: Claim<E>, b: Claim<E>): boolean {
    return a.start === b.start && a.end === b.end && areSame(a.edit, b.edit);
  }
}
