/** Whether what a fix would write is true. Each function gives its doubt, if it has one. */

import { Mark, Unit, isCode } from "../../compare/framing.ts";
import { tableAround } from "../../compare/infer/tables.ts";
import { isSoundCode, startsRoutine } from "../../compare/targets.ts";
import { Verdict } from "../../compare/verdict/judge.ts";
import { Role } from "../../model/cpu.ts";
import { fieldsIn } from "../../model/lookup.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { Analysis } from "../analysis.ts";
import { isReadAsData, isTrueCode } from "../code-or-data.ts";
import { Evidence, isAddress } from "../evidence.ts";
import { isReached } from "../evidence/real-code.ts";
import { doubtAboutRole, SHORTEST_FILL } from "../evidence/role.ts";
import { describeEvidence } from "../evidence-words.ts";
import { enclosingLabel, Quality, qualityOf } from "../naming/names.ts";
import { isChosen } from "../naming/quality.ts";
import type { View } from "../view.ts";
import type { Lines } from "./claim.ts";

/** A routine or table is judged by so many of its first bytes. */
const FURTHEST_EXTENT = 1024;
/** In bytes: a few instructions. */
const NEAR = 8;

export function doubtAboutAddress(
  analysis: Analysis,
  view: View,
  field: number,
): string | undefined {
  const evidence = analysis.evidenceFor(view, field);
  if (evidence === Evidence.Possible && analysis.namer.ram.hasMadeUpName(view, field))
    return undefined;
  if (!isAddress(evidence))
    return describeEvidence(view, field, evidence) ?? "it may be a constant";
  const { fields, marks } = view.framing;
  const target = fields.target[field];
  if (target === NONE) return undefined;
  const idiom = view.framing.idioms.get(field);
  if (idiom?.is === "counted" && !idiom.isSure) return "the offsets may count from another base";
  const doubt = evidence === Evidence.ByRole ? doubtAboutRole(view, field) : undefined;
  if (doubt !== undefined) return doubt;
  const isMisplaced =
    (marks[target] & Mark.Labelled) !== 0 && analysis.labelPlan.hasOnlyMisplacedNames(view, target);
  return isMisplaced ? "the label at its target stands on other code in a sibling" : undefined;
}

export function doubtAboutConstant(
  analysis: Analysis,
  view: View,
  field: number,
): string | undefined {
  if (analysis.evidenceFor(view, field) !== Evidence.Constant)
    return "no version shows that the symbol is false";
  if (isAmongPointers(view, field))
    return "the other entries of its table are labels, so the sibling's number may be a stale pointer";
  const accusers = view.links.filter(({ verdicts }) => verdicts.of(field) === Verdict.Constant);
  return accusers.length > 0 &&
    !accusers.some(({ sibling }) => view.framing.believes(sibling.framing))
    ? "only a raw listing shows that the symbol is false"
    : undefined;
}

/** Whether a chosen name stands in a table that is mostly labels that no version denies. */
export function isAmongPointers(view: View, field: number): boolean {
  const { framing, program } = view;
  const symbol = framing.symbolOf(field);
  if (framing.fields.role[field] !== Role.Data || view.isRawListing) return false;
  if (symbol === NONE || !isChosen(view, program.symbols[symbol])) return false;
  const others = tableAround(framing, field).filter((entry) => entry !== field);
  const labels = others.filter(
    (entry) => view.usesLabel(entry) && view.verdict(entry) !== Verdict.Constant,
  );
  return labels.length > 1 && labels.length * 4 >= others.length * 3;
}

export function doubtAboutCode(view: View, start: number, end: number): string | undefined {
  const { framing } = view;
  for (let offset = start; offset < end; offset++) {
    const field = framing.fieldAt(offset);
    // A branch moves with its target wherever its bytes go, code or not.
    const isAbsolute = field !== NONE && framing.fields.role[field] !== Role.Relative;
    if (isAbsolute && view.verdict(field) === Verdict.Follows) return undefined;
  }
  const isNamedOrReached = ({ framing: each }: View, at: number): boolean =>
    each.marks[at] !== 0 || !startsRoutine(each, at);
  const isEntered =
    isNamedOrReached(view, start) ||
    view.links.some(({ sibling, addresses }) => {
      const twin = addresses.map.toNew(start);
      return isCode(sibling.framing.units[twin]) && isNamedOrReached(sibling, twin);
    });
  if (!isEntered) return "nothing leads to these bytes, in any version";
  const isVouchedFor = view.links.some(({ sibling, addresses }) => {
    const twin = addresses.map.toNew(start);
    return (
      sibling.framing.units[twin] === Unit.Instruction &&
      !sibling.isRawListing &&
      !isReadAsData(sibling, twin) &&
      isTrueCode(sibling, twin)
    );
  });
  if (isVouchedFor) return undefined;
  if (isReadAsData(view, start) || runsIntoTable(view, start, end))
    return "the code reads these bytes as data";
  if (!view.isRawListing && isMostlyOneByte(framing.image.subarray(start, end)))
    return "the bytes are mostly one value, and may be meant as fill";
  return isSoundCode(framing, start) && isReached(view, start)
    ? undefined
    : "no sound code leads here";
}

/** Whether code falls into bytes that someone has labelled, and that are pointed at but never jumped to. */
function runsIntoTable({ framing, isRawListing }: View, start: number, end: number): boolean {
  const named: number = Mark.Labelled | Mark.PointedAt;
  const isTable = (mark: number, at: number): boolean =>
    (mark & (named | Mark.JumpedTo)) === named && !startsRoutine(framing, start + at);
  return !isRawListing && framing.marks.subarray(start, end).some(isTable);
}

function isMostlyOneByte(bytes: Uint8Array): boolean {
  const run = bytes.findIndex((byte) => byte !== bytes[0]);
  const length = run < 0 ? bytes.length : run;
  return length >= SHORTEST_FILL && 2 * length > bytes.length;
}

/** The sibling's labels and instructions must be true where these lines have numbers and data. */
export function doubtAboutCopy(analysis: Analysis, from: Lines, to: Lines): string | undefined {
  const [source, target] = [from.view, to.view];
  const { kind, offset, size } = source.program.lines;
  const origin = (lines: Lines): number => lines.view.program.lines.offset[lines.rows[0]];
  for (const row of from.rows) {
    if (size[row] === 0) continue;
    const shift = origin(to) - origin(from);
    const there = offset[row] + shift;
    if (kind[row] === Kind.Instruction && target.framing.units[there] !== Unit.Instruction) {
      const isCodeThere =
        target.framing.units[there] === Unit.Decoded &&
        !doubtAboutCode(target, there, there + size[row]);
      if (!isCodeThere) return `nothing shows that ${source.name}'s instructions are code`;
    }
    for (const field of fieldsIn(source.program, offset[row], offset[row] + size[row])) {
      if (source.program.fields.form[field] !== Form.Label) continue;
      const twin = target.framing.fieldAt(source.program.fields.offset[field] + shift);
      if (twin !== NONE && target.usesLabel(twin)) continue;
      if (twin === NONE || !isAddress(analysis.evidenceFor(target, twin)))
        return `${source.name}'s label here may be a false symbol`;
    }
  }
  return undefined;
}

/** A name that someone chose says what its code does, so most of that code must be the same. */
export function doubtAboutName(analysis: Analysis, view: View, symbol: number): string | undefined {
  const label = view.program.symbols[symbol];
  if (qualityOf(view, label) !== Quality.Descriptive) return undefined;
  if (changedShare(analysis, view, label.offset, endOfRoutine(view, label.offset)) > 0.5)
    return `most of ${label.name} differs between the versions`;
  // A label that only a patch needs, or that took the place of another, tells of its own version.
  for (const [sibling, offset] of view.place(label.offset)) {
    if (sibling === view) continue;
    // Where this version has the sibling's chosen names for the place.
    const namesakes = sibling.framing.labels.at(offset).flatMap((own) => {
      const theirs = sibling.program.symbols[own];
      const namesake = view.framing.labels.named(theirs.name);
      const isChosen = namesake !== NONE && qualityOf(sibling, theirs) === Quality.Descriptive;
      return isChosen ? view.program.symbols[namesake].offset : [];
    });
    if (namesakes.some((at) => at !== label.offset))
      return `${sibling.name} has a name there that means other code in ${view.name}`;
    const isUsedThere =
      namesakes.length === 0 &&
      ((sibling.framing.marks[offset] & (Mark.JumpedTo | Mark.PointedAt | Mark.Labelled)) !== 0 ||
        startsRoutine(sibling.framing, offset));
    if (!isUsedThere && isNearChange(analysis, view, label.offset))
      return `${label.name} stands beside a change, and ${sibling.name} has no use for it`;
  }
  return undefined;
}

export function isNearChange(analysis: Analysis, view: View, offset: number): boolean {
  return changedShare(analysis, view, offset - NEAR, offset + NEAR) > 0;
}

/** Where the next label whose name someone chose stands. */
export function endOfRoutine(view: View, start: number): number {
  const { marks, image } = view.framing;
  const limit = Math.min(image.length, start + FURTHEST_EXTENT);
  let end = start + 1;
  while (end < limit && !(marks[end] & Mark.Labelled && enclosingLabel(view, end)?.offset === end))
    end++;
  return end;
}

const changedBytes = new WeakMap<View, Uint8Array>();

/** The share of a range that is a real change against some sibling. Where bytes were inserted, one counts. */
export function changedShare({ pairs }: Analysis, view: View, start: number, end: number): number {
  const isChanged = cached(changedBytes, view, () => {
    const marks = new Uint8Array(view.framing.image.length + 1);
    for (const { other, lead, comparison } of pairs) {
      for (const { kind, oldStart, oldEnd, newStart, newEnd } of comparison.changes) {
        if (kind === "move" || kind === "padding") continue;
        if (view === other) marks.fill(1, oldStart, Math.max(oldEnd, oldStart + 1));
        if (view === lead) marks.fill(1, newStart, Math.max(newEnd, newStart + 1));
      }
    }
    return marks;
  });
  let count = 0;
  for (let at = Math.max(0, start); at < end && at < isChanged.length; at++) count += isChanged[at];
  return count / (end - start);
}
