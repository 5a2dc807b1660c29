import { type Framing, isCode, Mark, Unit } from "../../compare/framing.ts";
import { leadOfIndex } from "../../compare/targets.ts";
import { Verdict } from "../../compare/verdict/judge.ts";
import { Flow, Role } from "../../model/cpu.ts";
import { lineAt } from "../../model/lookup.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import { doubtAboutInstruction } from "../evidence/real-code.ts";
import type { View } from "../view.ts";
import { isReturnAddress, speltAddend } from "./target-base.ts";

/** A field, and the offset at which the label for its target would stand. */
export interface Use {
  readonly field: number;
  readonly from: number;
  /** NONE for a variable that moved. */
  readonly place: number;
}

/** A label goes before these lines, and not into them. */
const KEPT_WHOLE: ReadonlySet<Kind> = new Set([
  Kind.Fill,
  Kind.Align,
  Kind.Opaque,
  Kind.MacroCall,
  Kind.Directive,
]);

/** The uses of the places that are `wanted`, and of numeric variables that moved, in image order. */
export function usesIn(view: View, wanted: (offset: number) => boolean): Use[] {
  const { framing } = view;
  const { count, offset, role, target } = framing.fields;
  const uses: Use[] = [];
  for (let field = 0; field < count; field++) {
    const form = framing.formOf(field);
    if (form === Form.Derived || !framing.isLive(field)) continue;
    const from = offset[field];
    if (target[field] === NONE) {
      if (form === Form.Number && view.verdict(field) === Verdict.Follows)
        uses.push({ field, from, place: NONE });
      continue;
    }
    const isLabel = form === Form.Label;
    const place = isLabel ? labelledPlace(framing, field) : placeOf(view, field);
    if (place === NONE || !wanted(place)) continue;
    if (isLabel || role[field] < Role.Immediate || view.verdict(field) !== Verdict.Constant)
      uses.push({ field, from, place });
  }
  return uses.sort((a, b) => a.from - b.from);
}

function labelledPlace(framing: Framing, field: number): number {
  const symbol = framing.symbolOf(field);
  return symbol === NONE ? framing.fields.target[field] : framing.program.symbols[symbol].offset;
}

function placeOf(view: View, field: number): number {
  const { framing } = view;
  const { program, units, marks } = framing;
  const target = framing.fields.target[field];
  const spelt = speltAddend(view, field);
  if (spelt !== 0) return target - spelt;
  if (isReturnAddress(framing, field)) return target + program.cpu.returnLead;
  const lead = leadOfIndex(framing, field);
  if (lead > 0) return target + lead;
  if (marks[target] & Mark.Labelled || units[target] === Unit.Decoded) return target;
  const line = lineAt(program, target);
  if (line === NONE) return target;
  const kind = program.lines.kind[line];
  const isWhole = KEPT_WHOLE.has(kind) || (kind === Kind.Blob && units[target] === Unit.Loose);
  return isWhole ? program.lines.offset[line] : framing.unitStart(target);
}

function flowAt(framing: Framing, offset: number): Flow | undefined {
  const start = framing.unitStart(offset);
  return isCode(framing.units[start]) ? framing.decode(start)?.flow : undefined;
}

/** What a place is, and whether it begins a routine or a table rather than lying in one. */
export interface Part {
  readonly role: string;
  readonly standsAlone: boolean;
}

const alone = (role: string): Part => ({ role, standsAlone: true });
const within = (role: string): Part => ({ role, standsAlone: false });

export function partAt(view: View, offset: number, uses: readonly Use[]): Part {
  const { framing } = view;
  const { units, marks, fields } = framing;
  if (units[offset] === Unit.Inside) return within("Data");
  if (!isCode(units[offset])) {
    const isBranchedTo = uses.some(({ field }) => fields.role[field] === Role.Relative);
    return isBranchedTo ? within("Code") : alone(units[offset] === Unit.Text ? "Text" : "Data");
  }
  const isOnlyRead = uses.length > 0 && !uses.some(({ field }) => view.isJump(field));
  if (isOnlyRead && marks[offset] & Mark.Accessed && doubtAboutInstruction(view, offset))
    return alone("Data");
  const isCall = ({ field, from }: Use): boolean =>
    fields.role[field] <= Role.Jump && flowAt(framing, from) === Flow.Call;
  if (uses.some(isCall)) return alone("Sub");
  if (uses.some(({ field }) => fields.role[field] >= Role.Immediate)) return alone("Entry");
  if (marks[offset] & Mark.LoopedTo && !isReturn(framing, offset)) return within("Loop");
  const flow = offset === 0 ? undefined : flowAt(framing, offset - 1);
  const flowsIn = flow !== undefined && flow !== Flow.Stop;
  const isNear = flowsIn || (marks[offset] & (Mark.SkippedTo | Mark.LoopedTo)) !== 0;
  if (!(marks[offset] & Mark.JumpedTo)) return isNear ? within("Code") : alone("Block");
  if (!isNear) return alone("Block");
  if (isReturn(framing, offset)) return within("Return");
  return within(uses.every(({ from }) => from < offset) ? "Skip" : "Loop");
}

function isReturn(framing: Framing, offset: number): boolean {
  const instruction = framing.decode(offset);
  return instruction?.flow === Flow.Stop && instruction.size === 1;
}

/** The code that the CPU's vectors lead to, with their names. Each bank may have vectors of its own. */
export function handlersIn(framing: Framing): [offset: number, name: string][] {
  return framing.program.cpu.vectors.flatMap(({ name, address, width }) =>
    framing.memory.offsetsOf(address).flatMap((at): [number, string][] => {
      if (at + width > framing.image.length || framing.units[at] === Unit.Fill) return [];
      if (width === 0) return isCode(framing.units[at]) ? [[at, name]] : [];
      const field = framing.fieldAt(at);
      const handler =
        field === NONE
          ? framing.offsetOf(framing.wordAt(at, width), at)
          : framing.fields.target[field];
      return handler !== NONE && isCode(framing.units[handler]) ? [[handler, name]] : [];
    }),
  );
}
