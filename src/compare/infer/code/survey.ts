import { Flow, Role } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { InlineData } from "./inline-data.ts";
import { Modes } from "./modes.ts";
import { Odds, sum } from "./odds.ts";
import {
  destinationOf,
  endOf,
  isPlausible,
  limitOf,
  readRun,
  type Run,
  type Step,
  type Surroundings,
  targetOf,
  type Terrain,
} from "./run.ts";

export interface Pointer {
  readonly width: number;
  readonly target: number;
  /** So many bytes before its target it points, to be pushed for a return. */
  readonly lead?: number;
}

/** What a byte is known to be. */
export enum Held {
  Unknown,
  Opcode,
  Operand,
  Data,
}

/** In bits: what it says of a run that it leads to known code, to no code, or that it breaks off. */
const [TO_CODE, ASTRAY, BROKEN] = [3, -12, -12];

const LONGEST_GUESS = 128;

/** What is known of an image so far. Nothing in it overlaps. */
export class Survey implements Surroundings {
  readonly steps = new Map<number, Step>();
  readonly pointers = new Map<number, Pointer>();
  readonly held: Uint8Array;
  /** 1 where known code reads. */
  readonly isRead: Uint8Array;
  /** The addresses that known code jumps to, where several banks have them. */
  readonly wanted = new Set<number>();
  readonly called = new Set<number>();
  readonly odds: Odds;
  readonly inline: InlineData;
  /** What is found from now on may be data after all, and so vouches for less. */
  isGuessing = false;
  private readonly modes: Modes;

  constructor(readonly terrain: Terrain) {
    this.held = new Uint8Array(terrain.image.length + 1);
    this.isRead = new Uint8Array(terrain.image.length + 1);
    this.odds = new Odds(terrain);
    this.inline = new InlineData(terrain, this.odds);
    this.modes = new Modes(terrain);
  }

  /** A map of tiles may decode for thousands of bytes, and is tried from many of them. */
  get mostSteps(): number | undefined {
    return this.isGuessing ? LONGEST_GUESS : undefined;
  }

  endsAt(offset: number, last: Step | undefined): boolean {
    if (this.held[offset] === Held.Opcode) return true;
    if (last?.instruction.flow !== Flow.Call) return false;
    // Data is full of calls to nowhere, which are not worth following.
    const isWorthIt = !this.isGuessing || this.held[targetOf(this.terrain, last)] === Held.Opcode;
    return isWorthIt && this.inline.takenBy(last) !== undefined;
  }

  canHold(step: Step): boolean {
    return this.isFree(step.offset, step.instruction.size) || this.skipperOf(step) !== NONE;
  }

  modeAfter(step: Step): number {
    return this.modes.after(step);
  }

  isFree(offset: number, size: number): boolean {
    for (let at = offset; at < offset + size; at++) if (this.held[at]) return false;
    return true;
  }

  /** Whether known code begins at `offset` that is called, or that no code runs into. */
  startsRoutine(offset: number): boolean {
    if (this.held[offset] !== Held.Opcode) return false;
    let before = offset - 1;
    while (this.held[before] === Held.Operand) before--;
    return (
      this.called.has(offset) ||
      (this.steps.get(before)?.instruction.flow ?? Flow.Stop) === Flow.Stop
    );
  }

  runAt(offset: number, mode: number): Run {
    return readRun(this.terrain, offset, mode, this);
  }

  /** For each instruction of a run, whether known code or an earlier one of the run reads it as data. */
  areRead(steps: readonly Step[]): boolean[] {
    const places: number[] = [];
    return steps.map((step) => {
      const place = this.placeReadBy(step);
      if (place > step.offset) places.push(place);
      return this.isRead[step.offset] === 1 || places.includes(step.offset);
    });
  }

  /** The odds of each instruction of a run, with those of where it leads. */
  oddsOf({ steps }: Run): number[] {
    const starts = new Set(steps.map(({ offset }) => offset));
    const [start, end] =
      steps.length > 0 ? [steps[0].offset, endOf(steps[steps.length - 1])] : [0, 0];
    const isData = this.areRead(steps);
    return this.odds.of(steps).map((odds, index) => {
      const step = steps[index];
      const read = isData[index] ? ASTRAY : 0;
      const target = targetOf(this.terrain, step);
      if (target === NONE) return odds + read + (this.leavesImage(step) ? ASTRAY / 2 : 0);
      if (target >= start && target < end) return odds + read + (starts.has(target) ? 1 : ASTRAY);
      if (this.held[target] === Held.Opcode) return odds + read + TO_CODE;
      const isCode = !this.isRead[target] && isPlausible(this.runAt(target, step.mode));
      return odds + read + (isCode ? 0 : ASTRAY);
    });
  }

  /** The part of a run that may be code, and its odds. Data may follow a call, or a branch that is always taken. */
  weigh(run: Run): { steps: readonly Step[]; odds: number } {
    const each = this.oddsOf(run);
    let best = { length: run.steps.length, odds: run.isWhole ? sum(each) : -Infinity };
    let odds = BROKEN;
    for (const [index, { instruction }] of run.steps.entries()) {
      odds += each[index];
      if (instruction.flow !== Flow.Next && odds > best.odds) best = { length: index + 1, odds };
    }
    return {
      steps: best.odds === -Infinity ? [] : run.steps.slice(0, best.length),
      odds: best.odds,
    };
  }

  addCode(steps: readonly Step[]): void {
    this.odds.learn(steps);
    for (const step of steps) {
      const { offset, instruction } = step;
      const skipper = this.isFree(offset, instruction.size) ? NONE : this.skipperOf(step);
      if (skipper !== NONE) {
        this.steps.delete(skipper);
        this.addData(skipper, 1);
        if (skipper === offset) continue;
      }
      this.steps.set(offset, step);
      this.held.fill(Held.Operand, offset, endOf(step))[offset] = Held.Opcode;
      this.noteUses(step);
    }
  }

  addData(offset: number, size: number): void {
    this.held.fill(Held.Data, offset, offset + size);
  }

  addPointer(offset: number, pointer: Pointer): void {
    this.pointers.set(offset, pointer);
    this.addData(offset, pointer.width);
  }

  private noteUses(step: Step): void {
    const [address, target] = [destinationOf(step.instruction), targetOf(this.terrain, step)];
    if (address !== undefined && target === NONE) this.wanted.add(address);
    if (step.instruction.flow === Flow.Call) this.called.add(target);
    const place = this.placeReadBy(step);
    if (place !== NONE) this.isRead[place] = 1;
  }

  private placeReadBy({ offset, instruction }: Step): number {
    const field = instruction.fields.find(
      ({ role, isRead, width }) => role === Role.Memory && isRead && width > 1,
    );
    return field ? this.terrain.memory.offsetOf(field.value, offset) : NONE;
  }

  private leavesImage({ instruction }: Step): boolean {
    const address = destinationOf(instruction);
    return (
      address !== undefined &&
      !this.wanted.has(address) &&
      this.terrain.memory.offsetsOf(address).length === 0
    );
  }

  /**
   * An opcode may be there only to hide the next instruction in its operand. Where `step` is one of
   * such a pair and the other is known, this gives the offset of that opcode, and else NONE.
   */
  private skipperOf(step: Step): number {
    const [before, after] = [-1, 1].map((by) => this.steps.get(step.offset + by));
    const hides = (outer: Step, inner: Step): boolean =>
      outer.instruction.flow === Flow.Next &&
      endOf(outer) === endOf(inner) &&
      endOf(outer) <= limitOf(this.terrain, outer.offset);
    if (before && hides(before, step)) return before.offset;
    return after && !this.held[step.offset] && hides(step, after) ? step.offset : NONE;
  }
}
