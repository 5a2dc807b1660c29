import { Mark, Unit, type Framing } from "../../compare/framing.ts";
import { knownOf } from "../../compare/infer/code/known.ts";
import { tableAround } from "../../compare/infer/tables.ts";
import { startsRoutine, leadOfIndex } from "../../compare/targets.ts";
import { fileOf, lineAt } from "../../model/lookup.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import type { Counterparts, View } from "../view.ts";

/** A field's target as a place that can have a label, plus a distance. */
export interface TargetBase {
  readonly place: Counterparts;
  readonly addend: number;
}

/**
 * Chooses the place from which to write a field's target. The choice looks at every version, so
 * that all write the same. A row of data is split for a label only where `maySplit` allows it.
 */
export function targetBase(view: View, field: number, maySplit: boolean): TargetBase {
  const target = view.framing.fields.target[field];
  const known = twinTargets(view, field);
  const exact = view.place(target, known);
  const moved = (addend: number): TargetBase => {
    if (addend === 0) return { place: exact, addend };
    return { place: view.place(target - addend), addend };
  };

  const spelt = speltAddend(view, field);
  if (spelt !== 0) return moved(spelt);
  if (isReturnAddress(view.framing, field)) return moved(-view.program.cpu.returnLead);
  const lead = leadOfTable(view, field, known);
  if (lead > 0) return moved(-lead);
  if (isLabelled(view, target)) return moved(0);
  for (const { sibling, twin } of view.agreeingTwins(field)) {
    if (!known.has(sibling)) continue;
    if (sibling.framing.formOf(twin) !== Form.Label || sibling.program.fields.symbol[twin] === NONE)
      continue;
    const addend = sibling.framing.addendOf(twin);
    const label = sibling.program.symbols[sibling.program.fields.symbol[twin]];
    const inImage = target - addend >= 0 && target - addend <= view.framing.image.length;
    if (addend !== 0 && inImage && view.place(target - addend).get(sibling) === label.offset)
      return moved(addend);
  }

  // Whoever counts from a label is given the nearest, if the distance is the same in every version.
  const owner = view.framing.labels.enclosing(target);
  const countsFromLabel =
    view.framing.formOf(field) === Form.Label &&
    ((known.size > 0 && !view.isJump(field)) || view.framing.symbolOf(field) !== NONE);
  if (countsFromLabel && owner !== NONE) {
    const counted = moved(target - view.program.symbols[owner].offset);
    if ([...known].every(([each, at]) => counted.place.get(each) === at - counted.addend))
      return counted;
  }

  const members = [...exact];
  const inset = Math.max(...members.map(([each, offset]) => insetInStatement(each, offset)));
  const { lines } = view.program;
  const line = lineAt(view.program, target - inset);
  if (line === NONE) return moved(0);
  const isWhole = ([each, offset]: readonly [View, number]): boolean =>
    isUnstructured(each, offset - inset);
  const staysWhole = lines.kind[line] === Kind.Opaque || members.every(isWhole) || !maySplit;
  return moved(staysWhole ? target - lines.offset[line] : inset);
}

/** The -1 of `$2AC0-1`: whoever writes that means the place at $2AC0. Else 0. */
export function speltAddend(view: View, field: number): number {
  const { framing, program, syntax } = view;
  const { line, form, spanStart, spanEnd } = program.fields;
  if (framing.isInferred(field) || form[field] !== Form.Number || spanStart[field] === NONE)
    return 0;
  const text = fileOf(program, line[field]).text.slice(spanStart[field], spanEnd[field]);
  const terms = /^([$\w]+)\s*([-+])\s*([$\w]+)$/.exec(text);
  if (!terms) return 0;
  const [, base, sign, distance] = terms;
  const addend = (sign === "-" ? -1 : 1) * (syntax.numberValue(distance) ?? 0);
  const { target, value, role } = framing.fields;
  if (role[field] <= Role.Memory && isLabelled(view, target[field])) return 0;
  const isInImage =
    framing.offsetOf(value[field] - addend, target[field]) === target[field] - addend;
  return isInImage && syntax.numberValue(base) === value[field] - addend ? addend : 0;
}

/** Where the siblings' fields that agree with this one lead. */
export function twinTargets(view: View, field: number): Counterparts {
  const targets = new Map<View, number>();
  for (const { sibling, twin } of view.agreeingTwins(field)) {
    const target = sibling.framing.fields.target[twin];
    if (target !== NONE) targets.set(sibling, target);
  }
  return targets;
}

/** How far behind an indexed operand's target its table starts, by the labels or by how the two moved. */
function leadOfTable(view: View, field: number, known: Counterparts): number {
  const { framing, links } = view;
  const target = framing.fields.target[field];
  if (framing.fields.role[field] !== Role.Memory) return 0;
  const isMatched = (lead: number): boolean =>
    links.every(({ sibling, addresses }) => {
      const twinTarget = known.get(sibling);
      return twinTarget === undefined || addresses.samePlace(target + lead, twinTarget + lead);
    });
  const lead = leadOfIndex(framing, field);
  if (isMatched(lead) || !framing.operandOf(field)?.isIndexed) return lead;
  return [0, 1, 2].find(isMatched) ?? 0;
}

function isLabelled({ framing }: View, offset: number): boolean {
  return (framing.marks[offset] & Mark.Labelled) !== 0;
}

/** How far into an instruction, string, word or macro call an offset lies. */
function insetInStatement({ program, framing }: View, offset: number): number {
  const line = lineAt(program, offset);
  const kind = line === NONE ? undefined : program.lines.kind[line];
  const isExpansion = kind === Kind.MacroCall || kind === Kind.Directive;
  return offset - (isExpansion ? program.lines.offset[line] : framing.unitStart(offset));
}

/** A bitmap or a stretch of fill reads better in one piece. */
function isUnstructured(view: View, offset: number): boolean {
  const line = lineAt(view.program, offset);
  if (line === NONE || isLabelled(view, offset)) return line === NONE;
  const kind = view.program.lines.kind[line];
  return (
    kind === Kind.Fill ||
    kind === Kind.Align ||
    (kind === Kind.Blob && view.framing.units[offset] === Unit.Loose)
  );
}

/** A table for dispatch by a return, as the 6502's `rts`, holds an address just before each routine. */
export function isReturnAddress(framing: Framing, field: number): boolean {
  const { role, target } = framing.fields;
  const { returnLead } = framing.program.cpu;
  if (role[field] < Role.Immediate || returnLead === 0) return false;
  if (framing.idioms.get(field)?.is === "counted") return false;
  const lead = knownOf(framing).pointers.get(framing.fields.offset[field]);
  if (lead !== undefined) return lead > 0;
  const precedesRoutine = (entry: number): boolean => {
    const at = entry === NONE ? NONE : target[entry];
    return at !== NONE && startsRoutine(framing, at + returnLead);
  };
  if (!precedesRoutine(field)) return false;
  if (role[field] === Role.Immediate) return framing.units[target[field]] === Unit.Inside;
  // A pointer to a lone `rts` looks the same, so the whole table decides.
  const entries = tableAround(framing, field);
  return entries.length === 0
    ? framing.units[target[field]] === Unit.Inside
    : entries.every(precedesRoutine);
}
