/** Why a change is one, where its lines do not show that. */

import type { Comparison } from "../compare/compare.ts";
import { Mark } from "../compare/framing.ts";
import type { ByteChange } from "../compare/verdict/changes.ts";
import { Verdict } from "../compare/verdict/judge.ts";
import type { View } from "../engine/view.ts";
import { Role } from "../model/cpu.ts";
import { fieldsIn, linesOver, lineText } from "../model/lookup.ts";
import { NONE, Part, SymbolKind, Form } from "../model/program.ts";
import { toDisplay } from "../source/display.ts";
import { targetName } from "./shown-lines.ts";

const SHOWN_BYTES = 16;
const SHOWN_EQUATES = 3;

/** The macro, constant or target that differs. `readsAlike` says that both sides have one text. */
export function whyChanged(
  old: View,
  next: View,
  comparison: Comparison,
  change: ByteChange,
  readsAlike: boolean,
): string | undefined {
  const cause = readsAlike ? causeInSource(old, next, change) : undefined;
  const reason =
    cause ??
    retargeting(old, next, comparison, change) ??
    (readsAlike ? "the same text gives other bytes" : undefined);
  return reason && toDisplay(reason);
}

/** For each side of a change that reads alike: the values, else the bytes, else the targets that differ. */
export function remarksOn(old: View, next: View, change: ByteChange): string[] {
  const sides = (describe: (view: View, start: number, end: number) => string): string[] => [
    toDisplay(describe(old, change.oldStart, change.oldEnd)),
    toDisplay(describe(next, change.newStart, change.newEnd)),
  ];
  const remarks = [sides(valuesIn), sides(bytesIn), sides(targetsIn)];
  return remarks.find(([a, b]) => a !== b && a !== "" && b !== "") ?? remarks[1];
}

function causeInSource(
  old: View,
  next: View,
  { oldStart, oldEnd }: ByteChange,
): string | undefined {
  const lines = linesOver(old.program, oldStart, Math.max(oldEnd, oldStart + 1));
  const texts = lines.map((line) => lineText(old.program, line));
  const seen = new Set<string>();
  const equates: string[] = [];
  // The names of the lines, and then of the macros that they call.
  for (const text of texts) {
    for (const { kind, start, end } of old.syntax.tokenize(text)) {
      const name = text.slice(start, end);
      if (kind !== "name" || seen.size === seen.add(name).size) continue;
      const macro = old.program.macros.get(name);
      if (macro !== next.program.macros.get(name)) return `the macro ${name} differs`;
      if (macro !== undefined) texts.push(...macro.split("\n"));
      const [a, b] = [old, next].map((view) => equateValue(view, name));
      if (a !== undefined && b !== undefined && a !== b) equates.push(`${name} = ${a} became ${b}`);
    }
  }
  return equates.slice(0, SHOWN_EQUATES).join(", ") || undefined;
}

function equateValue(view: View, name: string): string | undefined {
  const symbol = view.framing.labels.named(name);
  if (symbol === NONE) return undefined;
  const { kind, offset, value } = view.program.symbols[symbol];
  return kind === SymbolKind.Label || offset !== NONE ? undefined : written(view, value);
}

function written({ syntax }: View, value: number): string {
  return value < 0 ? String(value) : syntax.hex(value, 2);
}

/** As in "COUNT = 0x05". */
function valuesIn(view: View, start: number, end: number): string {
  const { fields, symbols } = view.program;
  const named = fieldsIn(view.program, start, end).map((field) => fields.symbol[field]);
  return [...new Set(named)]
    .filter((symbol) => symbol !== NONE && symbols[symbol].kind !== SymbolKind.Label)
    .map((symbol) => `${symbols[symbol].name} = ${written(view, symbols[symbol].value)}`)
    .join(", ");
}

function bytesIn({ program }: View, start: number, end: number): string {
  const bytes = program.image.subarray(start, Math.min(end, start + SHOWN_BYTES));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ") || "no bytes";
}

function targetsIn(view: View, start: number, end: number): string {
  const { framing } = view;
  return Array.from({ length: end - start }, (_, at) => framing.fieldAt(start + at))
    .filter((field) => field !== NONE && framing.fields.target[field] !== NONE)
    .map((field) => `reaches ${placeName(view, field)}`)
    .join(", ");
}

/** For an address that changed: both targets by name. */
function retargeting(
  old: View,
  next: View,
  { old: verdicts }: Comparison,
  { kind, oldStart, oldEnd }: ByteChange,
): string | undefined {
  const { from, to } = verdicts.addresses;
  if (kind !== "replace" || from !== old.framing || to !== next.framing) return undefined;
  for (let offset = oldStart; offset < oldEnd; offset++) {
    const field = from.fieldAt(offset);
    if (field === NONE || verdicts.of(field) !== Verdict.Changed) continue;
    const twin = verdicts.twin(field);
    if (from.fields.target[field] === NONE || to.fields.target[twin] === NONE) continue;
    if (from.fields.part[field] !== to.fields.part[twin]) continue;
    if (!meansPlace(old, field) && !meansPlace(next, twin)) continue;
    const [before, after] = [placeName(old, field), placeName(next, twin)];
    return before === after ? `${before} is another place now` : `target ${before} became ${after}`;
  }
  return undefined;
}

/** A colour or a count may lie in the image too. */
function meansPlace({ framing }: View, field: number): boolean {
  const { role, target } = framing.fields;
  const isNamed = (framing.marks[target[field]] & Mark.Labelled) !== 0;
  const form = framing.formOf(field);
  return role[field] <= Role.Memory || form === Form.Label || (form === Form.Number && isNamed);
}

function placeName(view: View, field: number): string {
  const { framing, program, syntax } = view;
  const { target, value, part } = framing.fields;
  const named = part[field] === Part.Whole ? targetName(view, field) : undefined;
  const symbol = framing.labels.enclosing(target[field]);
  if (named !== undefined || symbol === NONE) return named ?? syntax.hex(value[field], 4);
  return syntax.offset(
    program.symbols[symbol].name,
    target[field] - program.symbols[symbol].offset,
  );
}
