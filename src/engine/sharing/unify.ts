import { type Claim, RESTATES } from "../gate/claim.ts";
import { shortfall, worthsOf } from "../gate/loss.ts";
import type { RuleContext } from "../rule.ts";
import { type FileRows, rowsBetween } from "../../textdiff/file-pairing.ts";
import { fieldsIn, lineText } from "../../model/lookup.ts";
import { Form, Kind, SymbolKind } from "../../model/program.ts";
import type { Pair } from "../analysis.ts";
import { replaceText, type Edit, type Fix } from "../edit.ts";
import type { Renames } from "../naming/renames.ts";
import { type Drift, equateName } from "../noise.ts";
import type { View } from "../view.ts";
import { fits, mergeComments, type PlacedSide, type Side } from "./comments.ts";
import { isLeftover } from "./leftovers.ts";
import { isNearby } from "./nearby.ts";
import { holdsMovedNumber, isEquatePortable, MOVED_NUMBER, whyNotPortable } from "./portability.ts";

/** One file in two versions. */
export interface Files {
  readonly context: RuleContext<never>;
  readonly pair: Pair;
  readonly old: FileRows;
  readonly next: FileRows;
  readonly arrivals: Arrivals;
}

/** The fix that makes both sides of a drift read the same, or why none can. */
export function unify({ context, pair, old, next, arrivals }: Files, drift: Drift): Fix | string {
  if (drift.passage === "astray") return "the other version keeps these bytes in another file";
  const others = sideOf(pair.other, old, drift.oldStart, drift.oldEnd);
  const leads = sideOf(pair.lead, next, drift.newStart, drift.newEnd);
  if (drift.kind === "address" && holdsMovedNumber(others) && holdsMovedNumber(leads))
    return MOVED_NUMBER;
  const fixOf = (claim: Claim, edits: readonly Edit[]): Fix | string =>
    edits
      .map((edit) => (edit.kind === "text" ? context.whyNotEditable(edit.file) : undefined))
      .find(Boolean) ?? { claim, edits: () => edits };

  if (drift.kind === "equate") {
    const copied = exchangeEquates(leads, others);
    if (copied.length > 0) return fixOf(RESTATES, copied);
    const pruned = [leads, others].flatMap((side) =>
      withoutLeftovers(side, context.analysis.renames),
    );
    if (pruned.length > 0) return fixOf(RESTATES, pruned);
  }
  let [winner, loser] =
    drift.passage === "same" && isBetter(others, leads) ? [others, leads] : [leads, others];
  const definitions = new Set<readonly Edit[]>();
  const isArriving = (name: string): boolean => {
    const edits = arrivals(loser.view, name);
    if (edits) definitions.add(edits);
    return edits !== undefined;
  };
  const refusal = whyNotPortable(winner, loser, drift);
  if (refusal) {
    // The lead's words may not work in the other tree, while the other's work in both.
    if (drift.passage !== "same") return refusal;
    if (!isBetter(winner, loser) && !whyNotPortable(loser, winner, drift))
      [winner, loser] = [loser, winner];
    else if (whyNotPortable(winner, loser, drift, isArriving)) return refusal;
  }
  if (drift.passage === "notes" && (isNearby(winner, loser) || isNearby(loser, winner))) {
    return "the other version has this comment a few lines away";
  }
  const merged = mergeComments(winner, loser, context.analysis);
  const edits = [...rewrite(winner, merged.winner), ...rewrite(loser, merged.loser)];
  if (edits.length === 0) return merged.remaining ?? "the lines cannot be merged";
  return fixOf({ does: "copy", from: winner, to: loser }, edits.concat(...definitions));
}

/** The edits that are about to give a version a constant that it lacks, if any are. */
export type Arrivals = (view: View, name: string) => readonly Edit[] | undefined;

/** The constants that a drift of equates passes on, each with the version that gets it. */
export function arrivalsIn(
  { other, lead }: Pair,
  oldFile: FileRows,
  newFile: FileRows,
  drift: Drift,
): [View, string][] {
  const others = sideOf(other, oldFile, drift.oldStart, drift.oldEnd);
  const leads = sideOf(lead, newFile, drift.newStart, drift.newEnd);
  return [
    [leads, others],
    [others, leads],
  ].flatMap(([{ view, rows }, to]) =>
    rows.flatMap((row): [View, string][] => {
      const name = equateName(view, row);
      if (name === undefined || !isEquatePortable(view, row, to.view)) return [];
      const { kind } = view.program.symbols[view.framing.labels.named(name)];
      return kind === SymbolKind.Constant ? [[to.view, name]] : [];
    }),
  );
}

function sideOf(view: View, file: FileRows, start: number, end: number): PlacedSide {
  const rows = rowsBetween(file, start, end);
  return { view, file, start, rows, texts: rows.map((row) => lineText(view.program, row)) };
}

/** The form that knows more is better. Between two that know as much, structure is better than bytes. */
function isBetter(side: Side, than: Side): boolean {
  const [own, other] = worthsOf(side, than);
  const [falls, exceeds] = [shortfall(own, other), shortfall(other, own)];
  if (falls || exceeds) return !falls;
  if (side.view.isRawListing !== than.view.isRawListing) return than.view.isRawListing;
  const [a, b] = [meritsOf(side), meritsOf(than)];
  return (
    (a.map((merit, index) => merit - b[index]).find((difference) => difference !== 0) ?? 0) > 0
  );
}

function meritsOf({ view: { program, framing }, rows }: Side): number[] {
  const { kind, offset, size } = program.lines;
  let [structured, named, macros] = [0, 0, 0];
  for (const row of rows.filter((each) => size[each] > 0)) {
    // An instruction that nothing reaches, and that its twin has as data, is data that was decoded.
    const isRaw =
      kind[row] === Kind.Bytes ||
      kind[row] === Kind.Blob ||
      (kind[row] === Kind.Instruction && !framing.isReached(offset[row]));
    structured += isRaw ? 0 : 1;
    macros += Number(kind[row] === Kind.MacroCall);
    named += fieldsIn(program, offset[row], offset[row] + size[row]).filter(
      (field) => program.fields.form[field] !== Form.Number,
    ).length;
  }
  const hasText = rows.some(
    (row) => kind[row] === Kind.String || kind[row] === Kind.Words || kind[row] === Kind.MacroCall,
  );
  const isOnlyBytes = rows.every((row) => kind[row] === Kind.Empty || kind[row] === Kind.Bytes);
  return [named, Number(macros > 0), isOnlyBytes ? 0 : structured > 0 || hasText ? 1 : -1];
}

/** Gives each side the other's equates that hold in both, in one order: the lead's first. */
function exchangeEquates(leads: PlacedSide, others: PlacedSide): Edit[] {
  const portable = (from: Side, to: Side): string[] =>
    from.texts.filter(
      (text, at) =>
        from.view.program.lines.kind[from.rows[at]] === Kind.Equate &&
        isEquatePortable(from.view, from.rows[at], to.view) &&
        fits(text, from, to),
    );
  return [
    ...rewrite(leads, [...leads.texts, ...portable(others, leads)]),
    ...rewrite(others, [...portable(leads, others), ...others.texts]),
  ];
}

function withoutLeftovers(side: PlacedSide, renames: Renames): Edit[] {
  return rewrite(
    side,
    side.texts.filter((_, at) => !isLeftover(side.view, side.rows[at], renames)),
  );
}

/** The edit that gives a side new lines, if they differ from what it has. */
function rewrite(
  { view, file: { file, rows: fileRows }, start, rows, texts }: PlacedSide,
  lines: readonly string[],
): Edit[] {
  if (lines.length === texts.length && lines.every((line, index) => line === texts[index]))
    return [];
  const { lines: table } = view.program;
  const text = lines.join("\n");
  if (rows.length > 0) {
    const end = table.end[rows[rows.length - 1]];
    const nextLine = file.text.indexOf("\n", end) + 1 || end;
    return [replaceText(file, table.start[rows[0]], lines.length > 0 ? end : nextLine, text)];
  }
  const at = start < fileRows.length ? table.start[fileRows[start]] : file.text.length;
  return [
    replaceText(file, at, at, at === 0 || file.text[at - 1] === "\n" ? `${text}\n` : `\n${text}`),
  ];
}
