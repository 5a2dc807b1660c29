import { Role } from "../../cpu/cpu.ts";
import type { Slot } from "../../cpu/gas-encoder.ts";
import type { SectionFlags } from "../../link/ld/layout.ts";
import type { Span } from "../../source/source-file.ts";
import { isInteger } from "../../syntax/gas/expression.ts";
import { fits, signed, unsigned, writeInteger } from "../../syntax/gas/integer.ts";
import { skipSpace, trimEnd } from "../../syntax/gas/scan.ts";
import { Kind, NONE, Part } from "../program.ts";
import { Branch } from "./branch.ts";
import { repeatBytes } from "./byte-buffer.ts";
import { Fixup, tooWide, usesLocationCounter } from "./fixups.ts";
import { spanInSource } from "./origin.ts";
import { Fragment, impliedFlags, Section, type Subsection, type Tail } from "./section.ts";
import type { Operand, Template } from "./template.ts";
import type { Unit } from "./unit.ts";

/** A place to emit to. */
interface Stream {
  readonly section: Section;
  readonly subsection: Subsection;
}

/** The sections of one file, and the location counter. */
export class Output {
  fragment: Fragment;
  private previous: Stream | undefined;
  private readonly stack: [current: Stream, previous: Stream | undefined][] = [];
  private readonly sections = new Map<string, Section>();

  constructor(private readonly unit: Unit) {
    const section = this.section(".text");
    this.fragment = this.newFragment({ section, subsection: section.subsection(0) });
  }

  /** The flags count only where the section is new. */
  section(name: string, flags: SectionFlags = impliedFlags(name)): Section {
    let section = this.sections.get(name);
    if (!section) this.sections.set(name, (section = this.newSection(name, flags)));
    return section;
  }

  newSection(name: string, flags: SectionFlags): Section {
    const section = new Section(name, this.unit.path, flags);
    this.unit.assembly.sections.push(section);
    return section;
  }

  switchTo(section: Section, subsection = 0): void {
    this.enter({ section, subsection: section.subsection(subsection) }, this.fragment);
  }

  /** Says, as `pop` does, whether there was a section to go back to. */
  switchBack(): boolean {
    if (this.previous) this.enter(this.previous, this.fragment);
    return this.previous !== undefined;
  }

  push(): void {
    this.stack.push([this.fragment, this.previous]);
  }

  pop(): boolean {
    const saved = this.stack.pop();
    if (saved) this.enter(...saved);
    return saved !== undefined;
  }

  /** Adds a statement of zeros, and gives their offset in the subsection's buffer. */
  reserve(kind: Kind, size: number): number {
    const { fragment, unit } = this;
    unit.assembly.countBytes(size);
    if (size > 0) {
      unit.assembly.recorder.addStatement(fragment.id, fragment.size, size, kind, unit.line);
    }
    fragment.size += size;
    return fragment.subsection.buffer.extend(size);
  }

  bytes(kind: Kind, bytes: Uint8Array): void {
    const at = this.reserve(kind, bytes.length);
    this.fragment.subsection.buffer.bytes.set(bytes, at);
  }

  fill(pattern: Uint8Array, size: number): void {
    const at = this.reserve(Kind.Fill, size);
    repeatBytes(pattern, this.fragment.subsection.buffer.bytes, at, size);
  }

  tail(kind: Kind, tail: Tail): void {
    const { fragment, unit } = this;
    const { recorder } = unit.assembly;
    fragment.tail = tail;
    fragment.tailStatement = recorder.addStatement(fragment.id, fragment.size, 0, kind, unit.line);
    this.fragment = this.newFragment(fragment);
  }

  emit(template: Template): void {
    const { fragment, unit } = this;
    const { kind, at, size, slots, operands, relaxed } = template;
    if (relaxed && !usesLocationCounter(operands[slots[0].expression].expression)) {
      const fixup = this.addFixup(template, slots[0]);
      this.tail(kind, new Branch(fixup, relaxed, unit.assembly));
      return;
    }
    if (size === 0) return;
    unit.assembly.countBytes(size);
    unit.assembly.recorder.addStatement(fragment.id, fragment.size, size, kind, unit.line);
    fragment.subsection.buffer.append(unit.assembly.cache.pool.bytes, at, size);
    try {
      for (const slot of slots) this.fillSlot(template, slot);
    } finally {
      fragment.size += size;
    }
  }

  /** Adds a field at this distance from the location counter, without its value. */
  addField(offset: number, width: number, role: Role, operand: Operand): number {
    const { fragment, unit } = this;
    const { recorder } = unit.assembly;
    const row = recorder.addField(fragment.id, fragment.size + offset, width, role, unit.line);
    const { fields, lines } = recorder;
    if (operand.half) fields.part[row] = operand.half === "low" ? Part.Low : Part.High;
    let span = spanInSource(unit.expansion, operand);
    if (!span && unit.expansion) {
      const core = withoutWrapping(unit.expansion.text, operand);
      span = spanInSource(unit.expansion, core);
      if (span && unit.expansion.text.slice(core.end, operand.end).includes("@")) {
        fields.spanIsWhole[row] = 1;
      }
    }
    if (span) {
      fields.spanStart[row] = lines.start[unit.line] + span.start;
      fields.spanEnd[row] = lines.start[unit.line] + span.end;
    }
    return row;
  }

  private fillSlot(template: Template, slot: Slot): void {
    const { fragment, unit } = this;
    const operand = template.operands[slot.expression];
    const { expression } = operand;
    if (!isInteger(expression) || operand.half) {
      const fixup = this.addFixup(template, slot);
      if (template.kind === Kind.Instruction)
        fixup.constant = template.constants?.[slot.expression];
      else this.writeIfConstant(fixup);
      return;
    }
    if (slot.role === undefined) return;
    const row = this.addField(slot.offset, slot.width, slot.role, operand);
    const { fields } = unit.assembly.recorder;
    if (slot.role === Role.Relative) {
      fields.value[row] = fragment.size + template.size + signed(expression, slot.width);
      unit.assembly.displacements.push(row);
    } else fields.value[row] = unsigned(expression, slot.width);
  }

  private writeIfConstant(fixup: Fixup): void {
    const { slot, operand, fragment, offset } = fixup;
    const value = this.unit.assembly.evaluator.fold(operand.expression, fixup);
    if (value === undefined) return;
    if (!fits(value, slot.width)) throw tooWide(value, slot.width, operand.start);
    writeInteger(fragment.subsection.buffer.bytes, fragment.start + offset, slot.width, value);
    fixup.constant = value;
  }

  private addFixup(template: Template, slot: Slot): Fixup {
    const { fragment, unit } = this;
    const operand = template.operands[slot.expression];
    const field =
      slot.role === undefined ? NONE : this.addField(slot.offset, slot.width, slot.role, operand);
    // In a row of data, `.` is the address of each value; in an instruction, of its first byte.
    const offset = fragment.size + (template.kind === Kind.Instruction ? 0 : slot.offset);
    const fixup = new Fixup(unit, offset, template, slot, field);
    unit.assembly.fixups.push(fixup);
    return fixup;
  }

  private enter(stream: Stream, previous: Stream | undefined): void {
    this.fragment = stream.subsection.fragments.at(-1) ?? this.newFragment(stream);
    this.previous = previous;
  }

  private newFragment({ section, subsection }: Stream): Fragment {
    const { fragments } = this.unit.assembly;
    const fragment = new Fragment(fragments.length, section, subsection);
    fragments.push(fragment);
    return fragment;
  }
}

/** Strips the parentheses and the `@hi16` or `@lo16` that a macro may put around its argument. */
function withoutWrapping(text: string, { start, end }: Span): Span {
  const bare = /@(hi|lo)16$/i.test(text.slice(start, end)) ? end - "@hi16".length : end;
  const last = trimEnd(text, start, bare);
  if (text[start] !== "(" || text[last - 1] !== ")") return { start, end: last };
  const inside = skipSpace(text, start + 1, last);
  return withoutWrapping(text, { start: inside, end: trimEnd(text, inside, last - 1) });
}
