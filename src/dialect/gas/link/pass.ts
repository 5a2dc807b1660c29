import type { DiffminError } from "../../../source/diagnostic.ts";
import { toDisplay } from "../../../source/display.ts";
import { address, type Environment, evaluate, plain, type Value } from "./evaluate.ts";
import {
  alignUp,
  type InputSection,
  type Layout,
  type OutputSection,
  type PlacedFill,
} from "./layout.ts";
import type { LinkInput } from "./link.ts";
import { Memories, type Memory } from "./memories.ts";
import type { PlannedOutput, Step } from "./plan.ts";
import { inSegments } from "./segments.ts";
import {
  type Assertion,
  type Assignment,
  type Expression,
  type Fill,
  type Place,
  type Script,
  scriptError,
} from "./script.ts";

const ADDRESS_SPACE = 2 ** 32;

interface Placement {
  address: number;
  loadAddress: number;
  size: number | undefined;
  alignment: number;
}

/** What a pass finds out. The next takes from here whatever is used before it is defined. */
interface Results {
  readonly symbols: Map<string, Value>;
  readonly outputs: Map<string, Placement>;
  readonly inputs: Map<InputSection, number>;
}

export function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

/** One run through a script, from top to bottom. */
export class Pass implements Environment {
  readonly results: Results = { symbols: new Map(), outputs: new Map(), inputs: new Map() };
  firstFault: DiffminError | undefined;
  private sections: OutputSection[] = [];
  private readonly memories: Memories;
  private dot = 0;
  /** The output section before this one, from which it may inherit. */
  private last: { memory?: Memory; loadMemory?: Memory; loadOffset: number } = { loadOffset: 0 };

  constructor(
    private readonly script: Script,
    private readonly input: LinkInput,
    private readonly earlier: Results | undefined,
  ) {
    this.memories = new Memories(script, this);
    for (const [name, value] of Object.entries(input.defines)) {
      this.results.symbols.set(name, plain(BigInt.asUintN(64, BigInt(value))));
    }
  }

  run(steps: readonly Step[]): this {
    this.memories.measure();
    for (const step of steps) {
      if (step.kind === "planned") this.placeOutput(step);
      else this.perform(step, false);
    }
    this.sections = inSegments(this.sections, steps, this.script, this, this.input.choice);
    return this;
  }

  fingerprint(): unknown {
    const { symbols, outputs, inputs } = this.results;
    return [[...symbols], [...outputs], [...inputs.values()]];
  }

  layout(): Layout {
    const symbols = [...this.results.symbols].map(
      ([name, { number, isAddress }]) =>
        [name, { value: Number(BigInt.asUintN(32, number)), isAddress }] as const,
    );
    return { sections: this.sections, symbols: new Map(symbols), areas: this.memories.areas() };
  }

  fault(place: Place, message: string): void {
    this.firstFault ??= scriptError(place, toDisplay(message));
  }

  symbol(name: string, place: Place): Value {
    if (name === ".") return address(this.dot);
    const value =
      this.results.symbols.get(name) ?? this.sourceSymbol(name) ?? this.earlier?.symbols.get(name);
    if (!value) this.fault(place, `undefined symbol "${name}"; a script sees only global symbols`);
    return value ?? plain(0);
  }

  query(query: string, name: string, place: Place): Value {
    if (query === "DEFINED")
      return plain(this.results.symbols.has(name) || !!this.input.symbol(name));
    if (query === "ORIGIN" || query === "LENGTH") {
      return plain(
        this.memories.named(name, place)?.[query === "ORIGIN" ? "origin" : "length"] ?? 0,
      );
    }
    const before = this.earlier?.outputs.get(name);
    const output = this.results.outputs.get(name) ?? before;
    if (query === "SIZEOF") return plain(output?.size ?? before?.size ?? 0);
    if (!output) this.fault(place, `there is no output section ${name}`);
    if (query === "ALIGNOF") return plain(output?.alignment ?? 1);
    return address(output?.[query === "ADDR" ? "address" : "loadAddress"] ?? 0);
  }

  private sourceSymbol(name: string): Value | undefined {
    const { section, offset } = this.input.symbol(name) ?? {};
    if (offset === undefined) return undefined;
    if (!section) return plain(BigInt.asUintN(32, BigInt(offset)));
    return address(
      (this.results.inputs.get(section) ?? this.earlier?.inputs.get(section) ?? 0) + offset,
    );
  }

  private number(expression: Expression): number {
    return Number(evaluate(expression, this).number);
  }

  private perform(statement: Assignment | Assertion, inSection: boolean): void {
    const { place } = statement;
    if (statement.kind === "assertion") {
      evaluate(statement.expression, this);
      return;
    }
    const { name, provided } = statement;
    const { symbols } = this.results;
    if (provided && (symbols.has(name) || this.input.symbol(name))) return;
    const faultBefore = this.firstFault;
    const value = evaluate(statement.value, this);
    if (name === ".") {
      const target = Number(value.number);
      if (!inSection || target >= this.dot) this.dot = target;
      else this.fault(place, `cannot move back from ${hex(this.dot)} to ${hex(target)}`);
    } else if (provided && this.firstFault !== faultBefore) {
      // A symbol that is only offered may be faulty, as long as nobody takes it.
      this.firstFault = faultBefore;
    } else symbols.set(name, value);
  }

  private placeOutput(output: PlannedOutput): void {
    const { description, flags, items, inputs } = output;
    const { name, place, overlay } = description;
    const inputAlignment = this.alignment(description.inputAlignment);
    const alignment = inputs.reduce(
      (most, input) => Math.max(most, inputAlignment ?? input.alignment),
      this.alignment(description.alignment) ?? 1,
    );
    if (items.length === 0 && !overlay) {
      const start = description.address ? this.number(description.address) : this.dot;
      this.results.outputs.set(name, { address: start, loadAddress: start, size: 0, alignment });
      return;
    }

    const dotBefore = this.dot;
    const memory = flags.allocated ? this.memories.of(output, this.last.memory) : undefined;
    const { loadRegion } = description;
    const loadMemory =
      loadRegion === undefined ? undefined : this.memories.named(loadRegion, place);
    const siblings = overlay?.slice(0, overlay.indexOf(description)) ?? [];
    const placed = siblings.flatMap((sibling) => this.results.outputs.get(sibling.name) ?? []);
    if (memory) this.dot = memory.next;
    let start = alignUp(this.dot, alignment);
    if (!flags.allocated) start = 0;
    else if (placed.length > 0) start = placed[0].address;
    else if (description.address) start = this.number(description.address);
    const padding = description.address ? 0 : start - this.dot;
    this.dot = start;

    let loadAddress = start;
    const sibling = placed.at(-1);
    if (sibling) loadAddress = sibling.loadAddress + (sibling.size ?? 0);
    else if (description.loadAddress) loadAddress = this.number(description.loadAddress);
    else if (loadMemory === memory && memory) loadAddress = start;
    else if (loadMemory) loadAddress = alignUp(loadMemory.next + padding, alignment);
    else if (memory === this.last.memory && !this.last.loadMemory)
      loadAddress += this.last.loadOffset;
    this.last = { memory, loadMemory, loadOffset: loadAddress - start };

    const placement: Placement = { address: start, loadAddress, size: undefined, alignment };
    this.results.outputs.set(name, placement);
    const contents = this.placeItems(output, inputAlignment);
    const size = (placement.size = this.dot - start);
    if (Math.max(start, loadAddress) + size > ADDRESS_SPACE || loadAddress < 0) {
      this.fault(place, `the section ${name} lies outside the 32-bit address space`);
    }
    this.sections.push({
      name,
      place,
      flags,
      address: start,
      loadAddress,
      size,
      ...contents,
    });

    for (const other of placed) this.dot = Math.max(this.dot, start + (other.size ?? 0));
    if (loadMemory) this.memories.occupy(loadMemory, loadAddress, loadAddress + size, output);
    if (memory) this.memories.occupy(memory, start, this.dot, output);
    if (!flags.allocated) this.dot = dotBefore;
  }

  private placeItems(
    { items, description }: PlannedOutput,
    inputAlignment: number | undefined,
  ): Pick<OutputSection, "inputs" | "data" | "skips" | "fills"> {
    const start = this.dot;
    const inputs = [];
    const data = [];
    const skips = [];
    const fills = [];
    for (const item of items) {
      if (item.kind === "input") {
        const { section } = item;
        this.dot = alignUp(this.dot, inputAlignment ?? section.alignment);
        this.results.inputs.set(section, this.dot);
        inputs.push({ section, offset: this.dot - start });
        this.dot += section.size;
      } else if (item.kind === "datum") {
        const { width } = item;
        data.push({ offset: this.dot - start, width, value: evaluate(item.value, this).number });
        this.dot += width;
      } else if (item.kind === "fill") fills.push(this.fill(item, this.dot - start));
      else {
        this.perform(item, true);
        if (item.kind === "assignment" && item.name === ".") skips.push(this.dot - start);
      }
    }
    if (description.fill) fills.push(this.fill(description.fill, undefined));
    return { inputs, data, skips, fills };
  }

  private fill({ place, digits, value }: Fill, offset: number | undefined): PlacedFill {
    return { place, digits, offset, value: evaluate(value, this).number };
  }

  private alignment(expression: Expression | undefined): number | undefined {
    if (!expression) return undefined;
    const value = Math.max(1, this.number(expression));
    if (!Number.isInteger(Math.log2(value)))
      this.fault(expression.place, "an alignment must be a power of 2");
    return value;
  }
}
