import { isLandmark } from "../compare/targets.ts";
import { Verdict } from "../compare/verdict/judge.ts";
import { isCode, Mark, Unit } from "../compare/framing.ts";
import { knownOf } from "../compare/infer/code/known.ts";
import { tableAround } from "../compare/infer/tables.ts";
import { fileOf, lineAt, regionAt, isSpeltInHex } from "../model/lookup.ts";
import { Form, NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import { cached } from "../source/collections.ts";
import type { Annotations } from "./annotations.ts";
import { isTrueCode } from "./code-or-data.ts";
import { doubtAboutInstruction } from "./evidence/real-code.ts";
import { isWritable, writesTarget } from "./evidence/stores.ts";
import type { View } from "./view.ts";

/** What a field is taken to be, and on what grounds. Those up to `InTable` are grounds for a label. */
export enum Evidence {
  /** A comment says so. */
  Declared,
  /** It moved with its target. */
  Witnessed,
  /** The instruction jumps there or accesses it. */
  ByRole,
  /** It is a part of an idiom whose other parts are witnessed: a table of offsets, a far pointer, an end. */
  ByIdiom,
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
  if (!framing.couldBeAddress(field)) return Evidence.Number;
  const hint = hintFor(view, field, annotations);
  if (hint) return hint === "pointer" ? Evidence.Declared : Evidence.Constant;

  const { role, target, width, value } = framing.fields;
  const verdict = view.verdict(field);
  if (framing.fields.part[field] === Part.Bank && !canNameBank(view, field)) return Evidence.Number;
  if (verdict === Verdict.Follows) return Evidence.Witnessed;
  if (verdict === Verdict.Constant && (role[field] > Role.Jump || view.isRawListing))
    return Evidence.Constant;
  if (role[field] <= Role.Memory) return evidenceOfRole(view, field);
  // Zero is the null pointer, also where the image starts there.
  if (target[field] === NONE || value[field] === 0) return Evidence.Number;
  const idiom = verdict === Verdict.Unwitnessed ? framing.idioms.get(field) : undefined;
  if (idiom && (idiom.is !== "far" || (idiom.isUsual && isLandmark(framing, target[field]))))
    return Evidence.ByIdiom;
  if (framing.fields.part[field] === Part.Bank) return Evidence.Number;
  if (isLabelInSibling(view, field) && !isMask(view, field)) return Evidence.Inherited;
  if (role[field] === Role.Data) {
    if (knownOf(framing).pointers.has(framing.fields.offset[field])) return Evidence.InTable;
    // No one stores a number in three bytes where four are the word.
    if (width[field] === 3 && !framing.isInferred(field) && isLandmark(framing, target[field]))
      return Evidence.InTable;
    // Among labels, someone has left this round number one, and it lies in the image by chance.
    const isPlaceholder = !view.isRawListing && startsNearZero(view) && value[field] % PAGE === 0;
    if (!isPlaceholder && isInTable(view, field)) return Evidence.InTable;
  }
  if (framing.isInferred(field) && role[field] === Role.Data) return Evidence.Number;
  return looksLikeAddress(view, field) ? Evidence.Possible : Evidence.Number;
}

function startsNearZero({ framing }: View): boolean {
  return framing.memory.isInImage(SMALLEST_POSSIBLE);
}

/** Where the image starts near 0, every count and size lies in it, so it takes a label and an address's spelling. */
function looksLikeAddress(view: View, field: number): boolean {
  const { framing, program } = view;
  const { offset, value, target } = framing.fields;
  if (value[field] < SMALLEST_POSSIBLE) return false;
  if (startsNearZero(view)) {
    const isLabelled = (framing.marks[target[field]] & Mark.Labelled) !== 0;
    return isLabelled && value[field] % PAGE !== 0 && isSpeltInHex(program, offset[field]);
  }
  return framing.units[target[field]] !== Unit.Fill || isLandmark(framing, target[field]);
}

function canNameBank({ framing, program, syntax }: View, field: number): boolean {
  const target = framing.fields.target[field];
  return !!syntax.bank && target !== NONE && regionAt(program, target)?.bank !== undefined;
}

/** An operand is an address by its role, but only the memory map can leave one place that it means. */
function evidenceOfRole(view: View, field: number): Evidence {
  const { framing } = view;
  const { offset, target, value } = framing.fields;
  if (!isTrueCode(view, offset[field])) return Evidence.Number;
  if (view.isJump(field)) return Evidence.ByRole;
  const area = framing.memory.areaAt(value[field]);
  if (target[field] === NONE) {
    // A scratch byte has ten names, and a small indexed address may be a mere offset.
    if (
      view.agreeingTwins(field).some(({ sibling, twin }) => sibling.framing.symbolOf(twin) !== NONE)
    )
      return Evidence.Inherited;
    const isOnePlace =
      (area === "registers" || area === "ram") && !framing.operandOf(field)?.isIndexed;
    return isOnePlace ? Evidence.ByRole : Evidence.Possible;
  }
  const isStore = writesTarget(framing, field);
  if (area === "registers" && isStore) return Evidence.Number;
  if (area === "window" || reachesIntoOverlay(view, field)) return Evidence.Possible;
  // A store into read-only memory goes to a register that shares its address.
  if (isStore && !isWritable(view, target[field])) return Evidence.Possible;
  return area === undefined && mayBeRegister(view, field) ? Evidence.Possible : Evidence.ByRole;
}

const PAGE = 0x100;
const pagesWithRegisters = new WeakMap<View, Set<number>>();

/** Registers come in blocks, and hide the bytes beneath them, which are often left as fill. */
function mayBeRegister(view: View, field: number): boolean {
  const { framing } = view;
  const { count, role, offset, target, value } = framing.fields;
  if (framing.marks[target[field]] & Mark.Labelled) return false;
  if (framing.units[framing.unitStart(target[field])] === Unit.Fill) return true;
  const pages = cached(pagesWithRegisters, view, () => {
    const found = new Set<number>();
    for (let each = 0; each < count; each++) {
      if (role[each] !== Role.Memory || target[each] === NONE || view.usesLabel(each)) continue;
      const isLost = writesTarget(framing, each) && !isWritable(view, target[each]);
      if (isLost && isTrueCode(view, offset[each]) && !doubtAboutInstruction(view, offset[each]))
        found.add(Math.floor(value[each] / PAGE));
    }
    return found;
  });
  return pages.has(Math.floor(value[field] / PAGE));
}

/** A disassembler writes a label wherever one has the value, so its word does not count. */
function isLabelInSibling(view: View, field: number): boolean {
  return view
    .agreeingTwins(field)
    .some(({ sibling, twin }) => sibling.usesLabel(twin) && !sibling.isRawListing);
}

function isMask({ framing, syntax }: View, field: number): boolean {
  if (framing.fields.role[field] !== Role.Immediate) return false;
  const word = framing.decode(framing.unitStart(framing.fields.offset[field]))?.print(syntax)?.word;
  return /^(and|or|xor|eor)/.test(word ?? "");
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

/** Whether the field is one of evenly spaced words under one label, of which some are proven pointers and most point at something. */
function isInTable(view: View, field: number): boolean {
  const { framing } = view;
  const { target, width } = framing.fields;
  const pointsAtSomething = (entry: number): boolean =>
    isLandmark(framing, target[entry]) ||
    (width[entry] < 3 && isLandmark(framing, target[entry] + 1));
  if (!pointsAtSomething(field)) return false;
  const isLabelled = (entry: number): boolean =>
    (framing.marks[target[entry]] & Mark.Labelled) !== 0;

  const entries = tableAround(framing, field);
  const isProven = (entry: number): boolean =>
    view.verdict(entry) === Verdict.Follows ||
    (framing.formOf(entry) === Form.Label && view.verdict(entry) !== Verdict.Constant);
  const fitting = entries.filter(
    (entry) =>
      isProven(entry) || (view.verdict(entry) !== Verdict.Constant && pointsAtSomething(entry)),
  );
  // One label among a few words may as well be a field of a header.
  const proven = entries.filter(isProven);
  const isTable =
    proven.length > 1 ||
    proven.some((entry) => view.verdict(entry) === Verdict.Follows) ||
    (proven.length === 1 && isLabelled(field));
  return isTable && fitting.length * 4 >= entries.length * 3;
}
