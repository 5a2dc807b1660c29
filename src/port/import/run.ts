import { Flow, type Instruction, Role } from "../../model/cpu.ts";
import type { PlacedImage } from "./image.ts";

export interface Step {
  readonly offset: number;
  readonly mode: number;
  readonly instruction: Instruction;
}

/** Instructions that follow each other. */
export interface Run {
  readonly steps: readonly Step[];
  /** It ends in a jump or return, or joins known code. Otherwise it ran into what is no code. */
  readonly isWhole: boolean;
}

/** What is known of the bytes that a run may meet. */
export interface Surroundings {
  /** Whether the run is complete before `offset`. */
  endsAt(offset: number, last: Step | undefined): boolean;
  isFree(offset: number, size: number): boolean;
}

const UNKNOWN: Surroundings = { endsAt: () => false, isFree: () => true };

/** Code has a seldom written instruction now and then, and fill is nothing else. */
const MOST_UNUSUAL_IN_A_ROW = 4;

export function readRun(
  image: PlacedImage,
  start: number,
  firstMode: number,
  around = UNKNOWN,
): Run {
  const region = image.regionAt(start);
  const limit = region.offset + region.size;
  const steps: Step[] = [];
  let [offset, mode, unusual] = [start, firstMode, 0];
  while (!around.endsAt(offset, steps.at(-1))) {
    const address = region.address + offset - region.offset;
    const instruction = image.cpu.decode(image.bytes, offset, address, mode);
    unusual = instruction?.unusual ? unusual + 1 : 0;
    const isSense =
      instruction !== undefined &&
      offset + instruction.size <= limit &&
      unusual <= MOST_UNUSUAL_IN_A_ROW &&
      around.isFree(offset, instruction.size);
    if (!isSense) return { steps, isWhole: false };
    steps.push({ offset, mode, instruction });
    if (instruction.flow === Flow.Stop) break;
    offset += instruction.size;
    mode = instruction.nextMode ?? mode;
  }
  return { steps, isWhole: true };
}

/** The address to which an instruction jumps, branches or calls, where it holds one. */
export function destinationOf({ flow, fields }: Instruction): number | undefined {
  if (flow === Flow.Next) return undefined;
  return fields.find(({ role }) => role === Role.Relative || role === Role.Jump)?.value;
}

/** Whether a run is whole, and has nothing in it that speaks for data. */
export function isPlausible({ steps, isWhole }: Run): boolean {
  return isWhole && !steps.some(({ instruction }) => instruction.unusual);
}
