import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";
import { toDisplay } from "../../../source/display.ts";
import { findInclude } from "../../../source/find-include.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { type Caller, Fault } from "../assemble/fault.ts";
import { constrain, modulo } from "../assemble/section.ts";
import type { Workspace } from "../assemble/workspace.ts";
import { type Memories, type Memory, memoryNamed } from "../memory.ts";
import { unescaped } from "../syntax/characters.ts";
import { hex } from "../syntax/index.ts";
import { tokenize } from "../syntax/line.ts";
import { wholeNumber } from "../syntax/numbers.ts";
import type { Group } from "./group.ts";

/** The words of one line, to be taken in order. */
class Line {
  private readonly words: string[];

  constructor(text: string) {
    const tokens = tokenize(text).filter(({ start }) => text[start] !== ";");
    this.words = tokens.map(({ start, end }) => text.slice(start, end));
  }

  get first(): string {
    return this.words[0] ?? "";
  }

  accept(word: string): boolean {
    return this.first.toLowerCase() === word && this.words.shift() !== undefined;
  }

  number(): number {
    const value = wholeNumber(this.first);
    if (value === undefined) throw this.unexpected("a number");
    this.words.shift();
    return value;
  }

  string(): string {
    const content = /^"(.*)"$/s.exec(this.first)?.[1];
    if (content === undefined) throw this.unexpected("a name in quotes");
    this.words.shift();
    return content.replace(/\\(.)/gs, (whole, character: string) => unescaped(character) ?? whole);
  }

  unexpected(wanted: string): Fault {
    const found = this.first ? toDisplay(this.first) : "the end of the line";
    return new Fault(`expected ${wanted}, and found ${found}`);
  }
}

/** The location counter of one bank. */
interface Counter {
  address: number;
  /** A section has been placed since the address was last stated. */
  hasAdvanced: boolean;
}

/** Gives sections the banks and addresses that a link script states. */
export class LinkScript {
  private memory: Memory | undefined;
  private bank = NONE;
  private counter: Counter = { address: 0, hasAdvanced: false };
  private readonly counters = new Map<string, Counter>();
  /** While addresses float: the alignment that the next section must have. */
  private floating: { alignBits: number; alignOffset: number } | undefined;
  private includes = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly groups: ReadonlyMap<string, Group>,
    private readonly memories: Memories,
  ) {}

  /** Throws DiffminError. */
  run(file: SourceFile, caller?: Caller): void {
    for (let index = 0; index < file.lineStarts.length; index++) {
      const origin = { file, line: index, caller };
      const line = new Line(file.line(index + 1));
      this.workspace.at(origin, () => {
        if (line.accept("include"))
          this.run(this.included(line.string()), { via: "INCLUDE", origin });
        else if (line.first) this.directive(line);
        if (line.first) throw line.unexpected("the end of the line");
      });
    }
  }

  private included(written: string): SourceFile {
    const { sources, spec } = this.workspace;
    if (++this.includes > 5 * limits.includeDepth) throw new Fault("there are too many includes");
    const result = findInclude(sources, written, [spec.root]);
    if (!result.found) throw new Fault(result.message, "The name counts from the tree's folder.");
    return sources.text(result.path) as SourceFile;
  }

  private directive(line: Line): void {
    const type = memoryNamed(line.first);
    if (type && line.accept(type.toLowerCase())) return this.chooseBank(this.memories[type], line);
    if (!/^("|(org|floating|align|ds)$)/i.test(line.first))
      throw line.unexpected("a type of section, a directive, or a name in quotes");
    if (!this.memory) throw new Fault("no bank has been chosen above");
    const { counter } = this;
    if (line.accept("floating")) this.floating = { alignBits: 0, alignOffset: 0 };
    else if (line.accept("ds")) this.advance(line.number());
    else if (line.accept("align")) this.align(line.number(), line.accept(",") ? line.number() : 0);
    else if (line.accept("org")) {
      const address = line.number();
      if (this.bank === NONE) throw new Fault("ORG cannot be used while the bank floats");
      if (address < counter.address)
        throw new Fault(`ORG cannot go back, from ${hex(counter.address)} to ${hex(address)}`);
      this.floating = undefined;
      this.advance(address - counter.address);
      counter.hasAdvanced = false;
    } else this.place(line.string(), line.accept("optional"), this.memory);
  }

  private chooseBank(memory: Memory, line: Line): void {
    const { name, start, firstBank, lastBank } = memory;
    const hasOne = firstBank === lastBank;
    const floats = line.accept("floating") && !hasOne;
    const bank = floats ? NONE : hasOne && !line.first ? firstBank : line.number();
    if (!floats && (bank < firstBank || bank > lastBank))
      throw new Fault(`${name} has the banks ${firstBank} to ${lastBank}, and not ${bank}`);
    this.memory = memory;
    this.bank = bank;
    this.floating = floats ? { alignBits: 0, alignOffset: 0 } : undefined;
    this.counter = cached(this.counters, `${name} ${bank}`, () => ({
      address: start,
      hasAdvanced: false,
    }));
  }

  private align(alignBits: number, alignOffset: number): void {
    if (alignBits > 16 || alignOffset >= 2 ** alignBits)
      throw new Fault("this alignment is too large");
    if (this.floating) this.floating = { alignBits, alignOffset };
    else this.advance(modulo(alignOffset - this.counter.address, alignBits));
  }

  private advance(by: number, what = "this"): void {
    const { floating, counter, memory } = this;
    if (floating) floating.alignOffset = modulo(floating.alignOffset + by, floating.alignBits);
    else if (memory && (counter.address += by) > memory.start + memory.size) {
      const excess = counter.address - memory.start - memory.size;
      throw new Fault(
        `${what} goes ${excess} bytes past the end of ${memory.name} bank ${this.bank}`,
      );
    }
  }

  private place(name: string, isOptional: boolean, memory: Memory): void {
    const group = this.groups.get(name);
    const shown = `the section "${toDisplay(name)}"`;
    if (!group && isOptional) return;
    if (!group) throw new Fault(`no module has ${shown}`);
    if (group.type !== memory.name)
      throw new Fault(`${shown} is in ${group.type}, not in ${memory.name}`);
    const { bank, counter, floating } = this;
    const isStated = group.address !== NONE || !counter.hasAdvanced;
    const address = floating ? NONE : counter.address;
    // What the script lets float does so, whatever the source says.
    if (floating) Object.assign(group, { address, ...floating });
    if (bank === NONE) group.bank = NONE;
    constrain(group, { address, bank, alignBits: 0, alignOffset: 0 }, 0);
    this.advance(group.size, shown);
    if (floating) return;
    group.place = isStated ? "fixed" : "follows";
    counter.hasAdvanced ||= group.size > 0;
  }
}
