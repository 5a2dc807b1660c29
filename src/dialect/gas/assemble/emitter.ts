import { Role } from "../../../model/cpu.ts";
import type { Span } from "../../../source/source-file.ts";
import { usesLocationCounter } from "../syntax/expression.ts";
import { fits, signed, tooWide, unsigned, store } from "../syntax/integer.ts";
import { skipSpace, trimEnd } from "../syntax/scan.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { Branch } from "./branch.ts";
import { spanInSource } from "./origin.ts";
import { NO_ROLE, type Templates } from "./templates.ts";
import type { Unit } from "./unit.ts";

/** Puts a template at the location counter, with the fields and fixups of its slots. */
export function emitTemplate(unit: Unit, template: number): void {
  const { assembly, output } = unit;
  const { templates } = assembly.cache;
  const { rows } = templates;
  const first = rows.firstSlot[template];
  const relaxed = rows.relaxed[template];
  if (relaxed !== NONE && !countsFromHere(templates, first)) {
    const fixup = assembly.fixups.add(unit, template, first, fieldFor(unit, first), NaN);
    output.tail(Kind.Instruction, new Branch(assembly, fixup, template, relaxed));
    return;
  }

  const size = rows.size[template];
  const at = output.fragment.subsection.buffer.append(
    templates.pool.bytes,
    rows.at[template],
    size,
  );
  try {
    for (let slot = first; slot < first + rows.slotCount[template]; slot++) {
      if (templates.slots.expression[slot] === NONE) recordNumber(unit, slot, size);
      else if (templates.slots.width[slot] > 0) recordExpression(unit, template, slot, at);
    }
  } finally {
    output.advance(rows.kind[template], size);
  }
}

function countsFromHere(templates: Templates, slot: number): boolean {
  return templates.slots.name[slot] === NONE && usesLocationCounter(templates.expressionOf(slot));
}

function recordNumber(unit: Unit, slot: number, statementSize: number): void {
  const { recorder, cache, displacements } = unit.assembly;
  const { value, width, role } = cache.templates.slots;
  const field = fieldFor(unit, slot);
  if (role[slot] === Role.Relative) {
    recorder.fields.value[field] = unit.offset + statementSize + signed(value[slot], width[slot]);
    displacements.push(field);
  } else recorder.fields.value[field] = unsigned(value[slot], width[slot]);
}

/** `at` is where the statement's bytes lie in the subsection's buffer. */
function recordExpression(unit: Unit, template: number, slot: number, at: number): void {
  const { cache, fixups } = unit.assembly;
  const { rows, slots } = cache.templates;
  let constant = slots.value[slot];
  const isData = rows.kind[template] !== Kind.Instruction;
  const value =
    isData && unit.mayFold(slot) ? unit.fold(cache.templates.expressionOf(slot)) : undefined;
  if (value !== undefined) {
    const width = slots.width[slot];
    if (!fits(value, width)) throw tooWide(value, width, slots.start[slot]);
    store(
      unit.fragment.subsection.buffer.bytes,
      at + slots.offset[slot],
      cache.templates.bitsOf(slot),
      value,
    );
    constant = Number(value);
  }
  if (unit.expansion) unit.assembly.countRetained();
  fixups.add(unit, template, slot, fieldFor(unit, slot), constant);
}

function fieldFor(unit: Unit, slot: number): number {
  const { recorder, cache } = unit.assembly;
  const { offset, role, part, start, end } = cache.templates.slots;
  if (role[slot] === NO_ROLE) return NONE;
  const { id, size } = unit.fragment;
  const field = recorder.addField(
    id,
    size + offset[slot],
    cache.templates.bitsOf(slot),
    role[slot],
    unit.line,
  );
  recorder.fields.part[field] = part[slot];
  recordSpan(unit, field, start[slot], end[slot]);
  return field;
}

/** Traces a span of the line being read back to the source line, through any macro calls. */
export function recordSpan(unit: Unit, field: number, start: number, end: number): void {
  const { fields, lines } = unit.assembly.recorder;
  const { expansion } = unit;
  if (expansion) {
    let span = spanInSource(expansion, { start, end });
    if (!span) {
      const core = withoutWrapping(expansion.text, { start, end });
      span = spanInSource(expansion, core);
      if (!span) return;
      if (expansion.text.slice(core.end, end).includes("@")) fields.spanIsWhole[field] = 1;
    }
    if (unit.testedArguments.get(unit.line)?.has(span.start)) return;
    ({ start, end } = span);
  }
  fields.spanStart[field] = lines.start[unit.line] + start;
  fields.spanEnd[field] = lines.start[unit.line] + end;
}

/** Strips the parentheses and the `@hi16` or `@lo16` that a macro may put around its argument. */
function withoutWrapping(text: string, { start, end }: Span): Span {
  const bare = /@(hi|lo)16$/i.test(text.slice(start, end)) ? end - "@hi16".length : end;
  const last = trimEnd(text, start, bare);
  if (text[start] !== "(" || text[last - 1] !== ")") return { start, end: last };
  const inside = skipSpace(text, start + 1, last);
  return withoutWrapping(text, { start: inside, end: trimEnd(text, inside, last - 1) });
}
