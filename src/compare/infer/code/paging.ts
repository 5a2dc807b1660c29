import { Flow, type Held, type Paging, Role } from "../../../model/cpu.ts";
import { Form, NONE, Part } from "../../../model/program.ts";
import { type Framing, isCode } from "../../framing.ts";
import { entriesOf, stepsOf } from "./graph.ts";
import { knownOf } from "./known.ts";
import { destinationOf, endOf, type Step, targetOf, vectorsOf } from "./run.ts";

const DEEPEST = 16;

/** Makes whole addresses of short operands, by what the code has put into the registers that complete them. */
export function completeAddresses(framing: Framing): void {
  const { paging } = framing.program.cpu;
  if (!paging) return;
  const flow = new PagingFlow(framing, paging);
  const reached = new Map<number, Held>();
  const reset = vectorsOf(knownOf(framing).terrain).at(0);
  if (reset) flow.spread(reached, reset.target, paging.usual, 0);
  const usual = mostCommon(reached, paging);
  for (const entry of entriesOf(framing, flow.steps))
    if (!reached.has(entry)) flow.spread(reached, entry, usual, 0);

  const values = new Set(framing.program.symbols.map(({ value }) => value));
  for (const [offset, held] of reached) {
    const field = framing.fieldAt(offset + 1);
    if (field === NONE || framing.fields.role[field] === Role.Relative) continue;
    const base = paging.baseOf(held, framing.image, offset, framing.addressOf(offset));
    if (base !== 0) complete(framing, field, base, values);
  }
}

/** What start-up code has set for good holds in the routines that only pointers lead to. */
function mostCommon(reached: ReadonlyMap<number, Held>, { usual, count }: Paging): Held {
  return usual.map((byte, index) => {
    const counts = new Map<number, number>();
    for (const held of index < count ? reached.values() : [])
      counts.set(held[index], (counts.get(held[index]) ?? 0) + 1);
    const [value = 0] = [...counts].sort((a, b) => b[1] - a[1]).at(0) ?? [];
    return value === 0 ? byte : value;
  });
}

function complete(
  framing: Framing,
  field: number,
  base: number | undefined,
  values: ReadonlySet<number>,
): void {
  const { fields, memory } = framing;
  const [short, { range }] = [framing.storedIn(field), framing.bitsOf(field)];
  const isNamed = framing.formOf(field) > Form.Constant || fields.part[field] !== Part.Whole;
  if (isNamed || fields.value[field] !== short) return;
  // Variables and registers are seen in most banks, so an operand that no bank's image has stays as it is.
  const isLocal =
    fields.width[field] === 1 ||
    memory.regions.some(({ address, size }) => (short - (address % range) + range) % range < size);
  if (base !== undefined && (isLocal || values.has(base + short)))
    framing.setValue(field, Part.Whole, base + short);
  else if (base === undefined && isLocal) {
    fields.role[field] = Role.Immediate;
    framing.setTarget(field, NONE);
  }
}

class PagingFlow {
  readonly steps: ReadonlyMap<number, Step>;
  /** For each routine, what it returns with. Below NONE is what the caller had at that place. */
  private readonly exits = new Map<number, Held | undefined>();
  private readonly inherited: Held;

  constructor(
    private readonly framing: Framing,
    private readonly paging: Paging,
  ) {
    this.steps = stepsOf(framing);
    this.inherited = paging.usual.map((_, index) =>
      index < paging.count ? NONE - 1 - index : NONE,
    );
  }

  /** Notes what holds before each instruction that `start` leads to. Only at depth 0 does that enter calls. */
  spread(reached: Map<number, Held>, start: number, first: Held, depth: number): void {
    const { framing, paging } = this;
    const pending: [number, Held][] = [[start, first]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [offset, arriving] = next;
      const [step, known] = [this.steps.get(offset), reached.get(offset)];
      const held = known ? join(known, arriving) : arriving;
      if (!step || known?.every((byte, index) => byte === held[index])) continue;
      reached.set(offset, held);
      const { flow } = step.instruction;
      const target = targetOf(knownOf(framing).terrain, step);
      let after = paging.after(held, framing.image, offset, framing.addressOf(offset), step.mode);
      if (flow === Flow.Call && target !== NONE) {
        const own = after;
        const passed = own.map((byte, index) => (index < paging.count ? byte : NONE));
        if (depth === 0) pending.push([target, passed]);
        const exit = this.exitOf(target, depth);
        after = own.map((byte, index) => {
          if (!exit || index >= paging.count) return byte;
          return exit[index] < NONE ? own[NONE - 1 - exit[index]] : exit[index];
        });
      } else if (target !== NONE) pending.push([target, after]);
      if (flow !== Flow.Stop) pending.push([this.behind(step), after]);
    }
  }

  private behind(step: Step): number {
    const known = knownOf(this.framing);
    let offset = endOf(step);
    while (known.isData(offset) && !isCode(this.framing.units[offset])) offset++;
    return offset;
  }

  private exitOf(start: number, depth: number): Held | undefined {
    if (this.exits.has(start) || depth > DEEPEST) return this.exits.get(start);
    this.exits.set(start, undefined);
    const reached = new Map<number, Held>();
    this.spread(reached, start, this.inherited, depth + 1);
    let exit: Held | undefined;
    for (const [offset, held] of reached) {
      const instruction = this.steps.get(offset)?.instruction;
      if (instruction?.flow === Flow.Stop && destinationOf(instruction) === undefined)
        exit = exit ? join(exit, held) : held;
    }
    this.exits.set(start, exit);
    return exit;
  }
}

function join(a: Held, b: Held): Held {
  return a.map((byte, index) => (byte === b[index] ? byte : NONE));
}
