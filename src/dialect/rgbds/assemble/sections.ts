import { NONE } from "../../../model/program.ts";
import { holdsBytes, type MemoryName, widestMemories } from "../memory.ts";
import type { Assembler } from "./assembler.ts";
import type { Measure } from "./expression.ts";
import { Fault, type Origin } from "./fault.ts";
import type { Output } from "./output.ts";
import {
  checkRedeclaration,
  constrain,
  type Constraints,
  type Modifier,
  Section,
} from "./section.ts";
import { NO_SCOPE, type Scope } from "./symbols.ts";

export interface SectionHeading extends Constraints {
  readonly name: string;
  readonly type: MemoryName;
  readonly modifier: Modifier;
}

interface Saved extends Pick<Output, "section" | "offset" | "load" | "unions"> {
  readonly scope: Scope;
  readonly scopeOutsideLoad: Scope;
  readonly origin: Origin;
}

/** The sections of one module, and which of them is current. */
export class Sections {
  private readonly byName = new Map<string, Section>();
  private readonly stack: Saved[] = [];
  private scopeOutsideLoad = NO_SCOPE;

  constructor(private readonly assembler: Assembler) {}

  /** How many sections are pushed. */
  get depth(): number {
    return this.stack.length;
  }

  open(heading: SectionHeading): void {
    const { output } = this.assembler;
    if (this.stack.some(({ section }) => section?.name === heading.name))
      throw new Fault(`the section "${heading.name}" is still open, below a PUSHS`);
    this.close();
    const section = (output.section = this.declare(heading));
    output.offset = section.modifier === "union" ? 0 : section.size;
  }

  close(): void {
    const { output, symbols } = this.assembler;
    if (output.unions.length > 0) throw new Fault("a UNION above has no ENDU");
    if (output.load) this.closeLoad();
    output.section = undefined;
    output.offset = 0;
    symbols.scope = NO_SCOPE;
  }

  openLoad(heading: SectionHeading): void {
    const { output, symbols, workspace } = this.assembler;
    const host = output.requireSection();
    if (!holdsBytes(host.type) || holdsBytes(heading.type))
      throw new Fault("a LOAD block lies in ROM, and runs in RAM");
    if (output.load) this.closeLoad();
    const section = this.declare(heading);
    const offset = section.modifier === "union" ? 0 : section.size;
    workspace.loads.push((output.load = { host, start: output.offset, section, offset, size: 0 }));
    this.scopeOutsideLoad = symbols.scope;
    symbols.scope = NO_SCOPE;
  }

  closeLoad(): void {
    const { output, symbols } = this.assembler;
    if (!output.load) throw new Fault("this ENDL has no LOAD");
    output.load = undefined;
    symbols.scope = this.scopeOutsideLoad;
  }

  push(): void {
    const { output, symbols, input } = this.assembler;
    const { section, offset, load, unions } = output;
    const { scopeOutsideLoad } = this;
    const { scope } = symbols;
    this.stack.push({
      section,
      offset,
      load,
      unions,
      scope,
      scopeOutsideLoad,
      origin: input.origin,
    });
    output.load = undefined;
    output.unions = [];
    this.close();
  }

  pop(): void {
    const { output, symbols } = this.assembler;
    const saved = this.stack.pop();
    if (!saved) throw new Fault("this POPS has no PUSHS");
    const { section, offset, load, unions } = saved;
    this.close();
    Object.assign(output, { section, offset, load, unions });
    symbols.scope = saved.scope;
    this.scopeOutsideLoad = saved.scopeOutsideLoad;
  }

  /** Pushes the current section, and opens a further fragment of it, with a scope of its own. */
  pushFragment(): void {
    const { output, symbols, workspace } = this.assembler;
    const parent = output.requireSection();
    if (!holdsBytes(parent.type) || output.load)
      throw new Fault("a fragment literal can stand only in ROM, outside LOAD blocks");
    parent.modifier = "fragment";
    this.push();
    output.section = this.create(parent);
    output.section.bank = parent.bank;
    symbols.defineLabel(workspace.words.of(`:literal${output.chunk}`), false);
  }

  /** What the assembler knows of a section already. */
  measure(what: Measure["what"], name: string): number | undefined {
    const section = this.byName.get(name);
    if (!section) return undefined;
    const holds = (state: Pick<Output, "section" | "load">): boolean =>
      state.section === section || state.load?.section === section;
    const mayGrow =
      section.modifier !== "plain" || [this.assembler.output, ...this.stack].some(holds);
    const size = mayGrow ? NONE : section.size;
    const value = { bank: section.bank, startof: section.address, sizeof: size }[what];
    return value === NONE ? undefined : value;
  }

  private declare(heading: SectionHeading): Section {
    const known = this.byName.get(heading.name);
    if (known) checkRedeclaration(known, heading.type, heading.modifier);
    const section = known ?? this.create(heading);
    this.byName.set(heading.name, section);
    constrain(section, heading, section.modifier === "fragment" ? section.size : 0);
    return section;
  }

  private create({ name, type, modifier }: SectionHeading): Section {
    const { workspace, input } = this.assembler;
    const section = new Section(name, type, modifier, input.origin, workspace.sections.length);
    const { firstBank, lastBank } = widestMemories[type];
    if (firstBank === lastBank) section.bank = firstBank;
    workspace.sections.push(section);
    return section;
  }
}
