import { Flow } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { type Framing, isCode, Unit } from "../../framing.ts";
import { knownOf } from "./known.ts";
import { endOf, readRun, type Step, targetOf } from "./run.ts";

/** A framing's instructions, by offset and in that order. */
export function stepsOf(framing: Framing): Map<number, Step> {
  const steps = new Map<number, Step>();
  for (let offset = 0; offset < framing.image.length; offset++) {
    const instruction = isCode(framing.units[offset]) && framing.decode(offset);
    if (instruction) steps.set(offset, { offset, mode: framing.modeAt(offset), instruction });
  }
  return steps;
}

/** All instructions, and first those to which no other leads. */
export function entriesOf(framing: Framing, steps: ReadonlyMap<number, Step>): number[] {
  const { terrain } = knownOf(framing);
  const led = new Set<number>();
  for (const step of steps.values()) {
    const target = targetOf(terrain, step);
    // A loop may go back to the start of its routine.
    if (step.instruction.flow === Flow.Call || target > step.offset) led.add(target);
    if (step.instruction.flow !== Flow.Stop) led.add(endOf(step));
  }
  const all = [...steps.keys()];
  return [...all.filter((offset) => !led.has(offset)), ...all];
}

/**
 * Gives each instruction of the source, and the bytes that it leads to, the mode in which control
 * arrives there. Bytes that it reaches in two modes, and that those read differently, stay bytes.
 */
export function followModes(framing: Framing): void {
  const known = knownOf(framing);
  const { terrain, modes } = known;
  if (terrain.cpu.modes === 1 || known.hasModes) return;
  known.hasModes = true;
  const steps = stepsOf(framing);
  const changes = Array.from({ length: terrain.cpu.modes }, (_, change) => change);
  const arrivals = new Map<number, number>();
  const sizesFrom = (offset: number, mode: number): string =>
    readRun(terrain, offset, mode).steps.map(endOf).join();

  for (const entry of entriesOf(framing, steps)) {
    const pending = arrivals.has(entry) ? [] : [[entry, framing.modeAt(entry)]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [offset, arriving] = next;
      const [listed, earlier] = [steps.get(offset), arrivals.get(offset)];
      if (!listed && framing.units[offset] !== Unit.Loose) continue;
      if (earlier !== undefined) {
        if (!listed && sizesFrom(offset, earlier) !== sizesFrom(offset, arriving))
          known.addData(offset, offset + 1);
        continue;
      }
      // The size of an instruction in the source outranks what is followed.
      const size = listed?.instruction.size ?? 1;
      const fits = (each: number): boolean =>
        !listed || framing.decode(offset, each)?.size === size;
      const mode = changes.map((change) => arriving ^ change).find(fits) ?? arriving;
      arrivals.set(offset, mode);
      framing.setMode(offset, mode, size);
      const instruction = listed && framing.decode(offset);
      if (!instruction) continue;
      const step = { offset, mode, instruction };
      const target = targetOf(terrain, step);
      if (target !== NONE) pending.push([target, mode]);
      if (instruction.flow !== Flow.Stop) pending.push([endOf(step), modes.after(step)]);
    }
  }
}
