import { couldBeAddress, isLandmark } from "../compare/targets.ts";
import { Verdict } from "../compare/verdict/judge.ts";
import { isCode, Unit } from "../compare/framing.ts";
import { tableAround } from "../compare/infer/tables.ts";
import { fileOf, lineAt, regionAt } from "../model/lookup.ts";
import { Form, NONE } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import type { Annotations } from "./annotations.ts";
import type { View } from "./view.ts";

/** What a field is taken to be, and on what grounds. The first five are grounds for a label. */
export enum Evidence {
  /** A comment says so. */
  Declared,
  /** It moved with its target. */
  Witnessed,
  /** The instruction jumps there or accesses it. */
  ByRole,
  /** A sibling writes the same field as a label. */
  Inherited,
  InTable,
  /** It lies in the image's range, and nothing more is known. */
  Possible,
  /** It stayed while the place it would mean moved, or a comment says so. */
  Constant,
  Number,
}

export function isAddress(evidence: Evidence): boolean {
  return evidence <= Evidence.InTable;
}

/** In an image that starts near 0, every count and flag would be a possible address. */
const SMALLEST_POSSIBLE = 0x100;

export function evidenceOf(view: View, field: number, annotations: Annotations): Evidence {
  const { framing } = view;
  if (!couldBeAddress(framing, field)) return Evidence.Number;
  const hint = hintFor(view, field, annotations);
  if (hint) return hint === "pointer" ? Evidence.Declared : Evidence.Constant;

  const { role, target, width, value } = framing.fields;
  const verdict = view.verdict(field);
  if (verdict === Verdict.Follows) return Evidence.Witnessed;
  if (role[field] <= Role.Jump) return Evidence.ByRole;
  if (verdict === Verdict.Constant) return Evidence.Constant;
  if (role[field] === Role.Memory)
    return reachesIntoOverlay(view, field) ? Evidence.Possible : Evidence.ByRole;
  if (target[field] === NONE) return Evidence.Number;
  if (view.agreeingTwins(field).some(({ sibling, twin }) => sibling.usesLabel(twin))) {
    return Evidence.Inherited;
  }
  if (role[field] === Role.Data) {
    // No one stores a number in three bytes where four are the word.
    if (width[field] === 3 && !framing.isInferred(field) && isLandmark(framing, target[field]))
      return Evidence.InTable;
    if (isInTable(view, field)) return Evidence.InTable;
  }
  if (framing.isInferred(field) && role[field] === Role.Data) return Evidence.Number;
  const pointsAtNothing =
    framing.units[target[field]] === Unit.Fill && !isLandmark(framing, target[field]);
  return value[field] < SMALLEST_POSSIBLE || pointsAtNothing ? Evidence.Number : Evidence.Possible;
}

/** Code that is copied to RAM shares its addresses with whatever lies there at other times. */
function reachesIntoOverlay({ program, framing }: View, field: number): boolean {
  const target = framing.fields.target[field];
  if (target === NONE || program.regions.length === 1) return false;
  const region = regionAt(program, target);
  return (
    region?.address !== region?.loadAddress &&
    region !== regionAt(program, framing.fields.offset[field]) &&
    isCode(framing.units[framing.unitStart(target)])
  );
}

function hintFor(
  { program, framing, syntax }: View,
  field: number,
  annotations: Annotations,
): string | undefined {
  if (!annotations.hasHints(program)) return undefined;
  const line = framing.isInferred(field)
    ? lineAt(program, framing.fields.offset[field])
    : program.fields.line[field];
  const hint =
    line === NONE
      ? undefined
      : annotations.hintAt(fileOf(program, line), syntax, program.lines.start[line]);
  if (hint) hint.used = true;
  return hint?.kind;
}

/** Whether the field is one of evenly spaced words under one label that all point at something. */
function isInTable(view: View, field: number): boolean {
  const { framing } = view;
  const { target, width } = framing.fields;
  const pointsAtSomething = (entry: number): boolean =>
    isLandmark(framing, target[entry]) ||
    (width[entry] < 3 && isLandmark(framing, target[entry] + 1));
  if (!pointsAtSomething(field)) return false;

  const entries = tableAround(framing, field);
  const isProven = (entry: number): boolean =>
    view.verdict(entry) === Verdict.Follows ||
    (framing.formOf(entry) === Form.Label && view.verdict(entry) !== Verdict.Constant);
  const fitting = entries.filter(
    (entry) =>
      isProven(entry) || (view.verdict(entry) !== Verdict.Constant && pointsAtSomething(entry)),
  );
  if (entries.some(isProven)) return fitting.length * 4 >= entries.length * 3;
  // Without a proven entry, 16-bit numbers hit the starts of instructions too easily.
  return fitting.length === entries.length && entries.length >= (width[field] < 3 ? 3 : 2);
}

/** The grounds for a field's evidence, as a sentence for the user. */
export function describeEvidence(
  view: View,
  field: number,
  evidence: Evidence,
): string | undefined {
  const hex = (value: number): string => view.syntax.hex(value, 4);
  const value = view.framing.fields.value[field];
  const twins = view.agreeingTwins(field);
  switch (evidence) {
    case Evidence.Declared:
      return "a comment declares it a pointer";
    case Evidence.Witnessed: {
      const moved = twins.find(({ sibling, twin }) => sibling.framing.fields.value[twin] !== value);
      if (!moved) return "it moves with its target in another version";
      const other = moved.sibling.framing.fields.value[moved.twin];
      return `${hex(view.isLead ? other : value)} became ${hex(view.isLead ? value : other)}, as did its target`;
    }
    case Evidence.ByRole:
      return "the instruction uses it as an address";
    case Evidence.Inherited:
      return "another version writes this same field as a label";
    case Evidence.InTable:
      return "it stands in a table of pointers, and a label, an instruction or a string starts at its target";
    case Evidence.Possible:
      return "no version shows it moving with its target, so it may be a constant";
    case Evidence.Constant:
      return view.verdict(field) === Verdict.Constant
        ? `it stays ${hex(value)} in another version, where the place at that address has moved`
        : "a comment declares it a constant";
    case Evidence.Number:
      return undefined;
  }
}
