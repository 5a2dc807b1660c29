import type { SectionFlags } from "../link/layout.ts";
import { limits } from "../../../model/limits.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { repeatBytes } from "./byte-buffer.ts";
import { LimitError } from "./origin.ts";
import { Fragment, impliedFlags, Section, type Subsection, type Tail } from "./section.ts";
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
  private absolute: Section | undefined;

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
    if (this.unit.assembly.sections.length >= limits.sections) {
      throw new LimitError(`there are more than ${limits.sections} sections`, NONE);
    }
    const section = new Section(name, this.unit.path, flags, this.unit.symbols);
    this.unit.assembly.sections.push(section);
    return section;
  }

  switchTo(section: Section, subsection = 0): void {
    this.enter({ section, subsection: section.subsection(subsection) }, this.fragment);
  }

  /** Enters the absolute section, at this value of the location counter. */
  switchToAbsolute(offset: number): void {
    if (Math.abs(offset) >= 2 ** 32)
      throw new LineError("the offset does not fit in 32 bits", NONE);
    const { path, symbols } = this.unit;
    const section = (this.absolute ??= new Section("*ABS*", path, impliedFlags(""), symbols, true));
    this.newFragment({ section, subsection: section.subsection(0) }).offset = offset;
    if (this.fragment.section !== section) this.switchTo(section);
    else this.enter(this.fragment, this.previous);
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

  /** Makes a statement of the bytes that the caller adds to the subsection's buffer. */
  advance(kind: Kind, size: number): void {
    const { fragment, unit } = this;
    if (size === 0) return;
    unit.assembly.countBytes(size);
    unit.assembly.recorder.addStatement(fragment.id, fragment.size, size, kind, unit.line);
    fragment.size += size;
  }

  /** Adds a statement of zeros, and gives their offset in the subsection's buffer. */
  reserve(kind: Kind, size: number): number {
    this.advance(kind, size);
    return this.fragment.subsection.buffer.extend(size);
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
    if (fragment.section.isAbsolute && kind !== Kind.Instruction && kind !== Kind.Opaque) {
      return void this.reserve(kind, tail.measure(fragment.offset + fragment.size));
    }
    fragment.tail = tail;
    fragment.tailStatement = recorder.addStatement(fragment.id, fragment.size, 0, kind, unit.line);
    this.fragment = this.newFragment(fragment);
  }

  private enter(stream: Stream, previous: Stream | undefined): void {
    this.fragment = stream.subsection.fragments.at(-1) ?? this.newFragment(stream);
    this.previous = previous;
  }

  private newFragment({ section, subsection }: Stream): Fragment {
    this.unit.assembly.countRetained();
    const { fragments } = this.unit.assembly;
    const fragment = new Fragment(fragments.length, section, subsection);
    fragments.push(fragment);
    return fragment;
  }
}
