import { Flow } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { destinationOf, endOf, type Step, stepAt, targetOf, type Terrain } from "./run.ts";

const MOST_STEPS = 512;
const DEEPEST = 8;

/** Follows a CPU's modes through calls: a routine may return in another than it was called in. */
export class Modes {
  private readonly exits = new Map<string, number>();

  constructor(private readonly terrain: Terrain) {}

  after(step: Step, depth = 0): number {
    const { instruction, mode } = step;
    const { modes } = this.terrain.cpu;
    if (modes === 1 || instruction.flow !== Flow.Call) return instruction.nextMode ?? mode;
    const target = targetOf(this.terrain, step);
    if (target === NONE || depth > DEEPEST) return mode;
    // What the caller has saved stays its own.
    const entry = mode % modes;
    const key = `${target} ${entry}`;
    if (!this.exits.has(key)) {
      this.exits.set(key, entry);
      this.exits.set(key, this.exitOf(target, entry, depth) % modes);
    }
    return mode - entry + (this.exits.get(key) ?? entry);
  }

  /** The mode at the first return that is found. */
  private exitOf(start: number, entry: number, depth: number): number {
    const seen = new Set<number>();
    const pending = [[start, entry]];
    for (let next = pending.pop(); next && seen.size < MOST_STEPS; next = pending.pop()) {
      const [offset, mode] = next;
      const step = seen.has(offset) ? undefined : stepAt(this.terrain, offset, mode);
      seen.add(offset);
      if (!step || step.instruction.unusual) continue;
      const { flow } = step.instruction;
      if (flow === Flow.Stop && destinationOf(step.instruction) === undefined) return mode;
      const target = flow === Flow.Call ? NONE : targetOf(this.terrain, step);
      if (target !== NONE) pending.push([target, mode]);
      if (flow !== Flow.Stop) pending.push([endOf(step), this.after(step, depth + 1)]);
    }
    return entry;
  }
}
