import { Flow } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import type { PlacedImage } from "./image.ts";
import { InlineData } from "./inline-data.ts";
import {
  destinationOf,
  isPlausible,
  readRun,
  type Run,
  type Step,
  type Surroundings,
} from "./run.ts";

export interface Pointer {
  readonly width: number;
  readonly target: number;
}

/** What was found in an image, by offset. Nothing overlaps, and the rest is data. */
export interface Traced {
  readonly steps: ReadonlyMap<number, Step>;
  readonly pointers: ReadonlyMap<number, Pointer>;
}

/** Fewer instructions after the end of a routine may be a table that decodes by chance. */
const SHORTEST_UNCALLED = 4;
const FEWEST_CASES = 3;

/** Finds an image's code: from its vectors, or without any from its first byte, and then in what is left. */
export function trace(image: PlacedImage): Traced {
  return new Tracer(image).run();
}

class Tracer implements Surroundings {
  private readonly steps = new Map<number, Step>();
  private readonly pointers = new Map<number, Pointer>();
  private readonly taken: Uint8Array;
  private readonly pending: { offset: number; mode: number }[] = [];
  private readonly called = new Set<number>();
  private readonly inline: InlineData;

  constructor(private readonly image: PlacedImage) {
    this.taken = new Uint8Array(image.bytes.length);
    this.inline = new InlineData(image);
  }

  run(): Traced {
    const vectors = this.image.vectors();
    for (const { offset, width, target } of vectors) {
      this.addPointer(offset, { width, target });
      this.pending.push({ offset: target, mode: 0 });
    }
    if (vectors.length === 0) this.pending.push({ offset: this.image.regions[0].offset, mode: 0 });
    this.follow();
    for (let known = -1; known < this.called.size;) {
      known = this.called.size;
      for (const { offset, size } of this.image.regions) this.sweep(offset, offset + size);
    }
    return { steps: this.steps, pointers: this.pointers };
  }

  endsAt(offset: number, last: Step | undefined): boolean {
    return (
      this.steps.has(offset) || (last !== undefined && this.inline.takenBy(last) !== "nothing")
    );
  }

  isFree(offset: number, size: number): boolean {
    for (let at = offset; at < offset + size; at++) if (this.taken[at]) return false;
    return true;
  }

  /** Takes all that execution reaches from the pending places. */
  private follow(): void {
    for (let next = this.pending.shift(); next; next = this.pending.shift()) {
      const { steps, isWhole } = readRun(this.image, next.offset, next.mode, this);
      // Data may follow a call, or a branch that is always taken.
      const end = isWhole ? steps.length : lastTurn(steps) + 1;
      this.accept(steps.slice(0, end));
    }
  }

  /** Takes the routines that only a pointer or another bank leads to. */
  private sweep(start: number, end: number): void {
    // A run from the middle of one that failed would end in the same way.
    const failed = new Uint8Array(end - start);
    let afterCode = NONE;
    for (let offset = start; offset < end; offset++) {
      if (offset === afterCode) this.acceptCases(offset);
      if (!this.taken[offset] && !failed[offset - start]) {
        const run = readRun(this.image, offset, 0, this);
        const isLong = offset === afterCode && run.steps.length >= SHORTEST_UNCALLED;
        if (isPlausible(run) && (isLong || this.callsKnownCode(run))) {
          this.accept(run.steps);
          this.follow();
        } else {
          const doubt = run.steps.findLastIndex(({ instruction }) => instruction.unusual);
          const doomed = run.isWhole && doubt >= 0 ? run.steps.slice(0, doubt) : run.steps;
          for (const step of doomed) failed[step.offset - start] = 1;
        }
      }
      const size = this.steps.get(offset)?.instruction.size;
      if (size !== undefined) afterCode = offset + size;
    }
  }

  /** Takes a table that stands between a routine and the first of the cases that it jumps to. */
  private acceptCases(start: number): void {
    for (const width of this.image.cpu.pointerWidths) {
      if (this.taken[start]) return;
      const targets = this.inline.tableAt(start, 0, width);
      const size = width * targets.length;
      const isTable = new Set(targets).size >= FEWEST_CASES && targets.includes(start + size);
      if (!isTable || !this.isFree(start, size)) continue;
      for (const [index, target] of targets.entries()) {
        this.addPointer(start + index * width, { width, target });
        this.pending.push({ offset: target, mode: 0 });
      }
      this.follow();
    }
  }

  private callsKnownCode({ steps }: Run): boolean {
    return steps.some(
      (step) => step.instruction.flow !== Flow.Branch && this.called.has(this.targetOf(step)),
    );
  }

  private accept(steps: readonly Step[]): void {
    for (const step of steps) {
      const { offset, mode, instruction } = step;
      this.steps.set(offset, step);
      this.taken.fill(1, offset, offset + instruction.size);
      const target = this.targetOf(step);
      if (target === NONE) continue;
      this.pending.push({ offset: target, mode });
      if (instruction.flow === Flow.Call) this.called.add(target);
    }
    const last = steps.at(-1);
    if (last) this.acceptInlineData(last);
  }

  private acceptInlineData(call: Step): void {
    const taken = this.inline.takenBy(call);
    if (taken === "nothing") return;
    const { width } = this.inline;
    const { mode } = call;
    let offset = call.offset + call.instruction.size;
    const targets =
      taken === "table" ? this.inline.tableAt(offset, mode) : [this.image.pointerAt(offset, width)];
    for (const target of targets) {
      if (!this.isFree(offset, width)) return;
      if (target !== NONE) this.addPointer(offset, { width, target });
      offset += width;
      this.pending.push({ offset: taken === "table" ? target : offset, mode });
    }
  }

  private addPointer(offset: number, pointer: Pointer): void {
    this.pointers.set(offset, pointer);
    this.taken.fill(1, offset, offset + pointer.width);
  }

  private targetOf({ offset, instruction }: Step): number {
    const address = destinationOf(instruction);
    return address === undefined ? NONE : this.image.offsetOf(address, offset);
  }
}

/** The index of the last call or branch before anything unusual, or -1. */
function lastTurn(steps: readonly Step[]): number {
  const doubt = steps.findIndex(({ instruction }) => instruction.unusual);
  const sound = doubt < 0 ? steps : steps.slice(0, doubt);
  return sound.findLastIndex(({ instruction }) => instruction.flow !== Flow.Next);
}
