import { Flow, Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { PlacedImage } from "./image.ts";
import { destinationOf, isPlausible, readRun, type Step, type Surroundings } from "./run.ts";

/** What a routine takes from behind its call: a table to jump through, or one pointer to return after. */
type Taken = "nothing" | "table" | "pointer";

/** How many pointers must follow the calls of a routine, all told, to show that it takes tables. */
const CONVINCING_POINTERS = 6;

/** What follows a call may be data, so code is judged up to the next. */
const UNTIL_CALL: Surroundings = {
  endsAt: (_, last) => last?.instruction.flow === Flow.Call,
  isFree: () => true,
};

/** Tells the routines that take data from behind their calls, by what follows all those calls. */
export class InlineData {
  /** Such data holds the CPU's shortest pointers. */
  readonly width: number;
  private readonly known = new Map<number, Taken>();

  constructor(private readonly image: PlacedImage) {
    this.width = Math.min(...image.cpu.pointerWidths);
  }

  takenBy({ offset, mode, instruction }: Step): Taken {
    const address = instruction.flow === Flow.Call ? destinationOf(instruction) : undefined;
    const target = address === undefined ? NONE : this.image.offsetOf(address, offset);
    // The bytes of a relative call are others at each place.
    if (target === NONE || instruction.fields.some(({ role }) => role === Role.Relative))
      return "nothing";
    return cached(this.known, target, () =>
      this.judge(
        this.placesAfter(this.image.bytes.subarray(offset, offset + instruction.size)),
        mode,
      ),
    );
  }

  /** Where the pointers from `start` on lead, as long as that is code. They end where such code begins. */
  tableAt(start: number, mode: number, width = this.width): number[] {
    const targets: number[] = [];
    for (let at = start, end = Infinity; at + width <= end; at += width) {
      const target = this.image.pointerAt(at, width);
      if (target === NONE || !this.isCode(target, mode)) break;
      targets.push(target);
      if (target > at) end = Math.min(end, target);
    }
    return targets;
  }

  private judge(places: readonly number[], mode: number): Taken {
    const tables = places.map((at) => this.tableAt(at, mode).length).filter((length) => length > 1);
    const pointers = tables.reduce((sum, length) => sum + length, 0);
    if (3 * tables.length > 2 * places.length && pointers >= CONVINCING_POINTERS) return "table";

    const fits = (at: number): boolean =>
      this.image.pointerAt(at, this.width) !== NONE && this.isCode(at + this.width, mode);
    const isNeeded = places.length > 1 && places.some((at) => !this.isCode(at, mode));
    return isNeeded && places.every(fits) ? "pointer" : "nothing";
  }

  private isCode(offset: number, mode: number): boolean {
    return isPlausible(readRun(this.image, offset, mode, UNTIL_CALL));
  }

  /** The offset after each place in the program that has these bytes. */
  private placesAfter(call: Uint8Array): number[] {
    const { buffer, byteOffset } = this.image.bytes;
    return this.image.regions.flatMap(({ offset, size }) => {
      const region = Buffer.from(buffer, byteOffset + offset, size);
      const places: number[] = [];
      for (let at = region.indexOf(call); at >= 0; at = region.indexOf(call, at + 1))
        places.push(offset + at + call.length);
      return places;
    });
  }
}
