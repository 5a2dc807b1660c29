import type { AddressSpace } from "../../../model/address-space.ts";
import { Bits } from "../../../model/bits.ts";
import { type Cpu, Flow, type Instruction, Role } from "../../../model/cpu.ts";
import { regionAt } from "../../../model/lookup.ts";

import { NONE } from "../../../model/program.ts";

/** An image as its CPU sees it, with or without a source. */
export interface Terrain {
  readonly image: Uint8Array;
  readonly cpu: Cpu;
  readonly memory: AddressSpace;
}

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
  canHold(step: Step): boolean;
  modeAfter(step: Step): number;
  /** A longer run is judged by so many, and the rest as one of its own. */
  readonly mostSteps?: number;
}

export const UNKNOWN: Surroundings = {
  endsAt: () => false,
  canHold: () => true,
  modeAfter: ({ instruction, mode }) => instruction.nextMode ?? mode,
};

/** Code has a seldom written instruction now and then, and fill is nothing else. */
const MOST_UNUSUAL_IN_A_ROW = 4;
/** Fill that decodes would otherwise be read to its end from every byte. */
const MOST_REPEATS = 64;

export const endOf = ({ offset, instruction }: Step): number => offset + instruction.size;

/** Where the region ends that holds a byte. */
export function limitOf({ memory }: Terrain, offset: number): number {
  const region = regionAt(memory, offset);
  return region && offset >= region.offset ? region.offset + region.size : 0;
}

export function stepAt(terrain: Terrain, offset: number, mode: number): Step | undefined {
  const { cpu, image, memory } = terrain;
  const instruction = cpu.decode(image, offset, memory.addressOf(offset), mode);
  return instruction && { offset, mode, instruction };
}

export function readRun(terrain: Terrain, start: number, firstMode: number, around = UNKNOWN): Run {
  const limit = limitOf(terrain, start);
  const steps: Step[] = [];
  let [offset, mode, unusual, repeats] = [start, firstMode, 0, 0];
  while (!around.endsAt(offset, steps.at(-1))) {
    const step = stepAt(terrain, offset, mode);
    unusual = step?.instruction.unusual ? unusual + 1 : 0;
    repeats = terrain.image[offset] === terrain.image[offset - 1] ? repeats + 1 : 0;
    const isFill = unusual > MOST_UNUSUAL_IN_A_ROW || repeats > MOST_REPEATS;
    if (steps.length === around.mostSteps) break;
    if (!step || isFill || endOf(step) > limit || !around.canHold(step))
      return { steps, isWhole: false };
    steps.push(step);
    if (step.instruction.flow === Flow.Stop) break;
    [offset, mode] = [endOf(step), around.modeAfter(step)];
  }
  return { steps, isWhole: true };
}

/** Whether a run is whole, and has nothing in it that speaks for data. */
export function isPlausible({ steps, isWhole }: Run): boolean {
  return isWhole && !steps.some(({ instruction }) => instruction.unusual);
}

/** The address to which an instruction jumps, branches or calls, where it holds one. */
export function destinationOf({ flow, fields, destination }: Instruction): number | undefined {
  if (flow === Flow.Next) return undefined;
  return destination ?? fields.find(({ role }) => role <= Role.Jump)?.value;
}

/** The offset to which an instruction jumps, branches or calls, or NONE. */
export function targetOf({ memory }: Terrain, { offset, instruction }: Step): number {
  const address = destinationOf(instruction);
  return address === undefined ? NONE : memory.offsetOf(address, offset);
}

/** The CPU's shortest pointer, which is what tables and arguments hold. */
export const nearWidth = (cpu: Cpu): number => Math.min(...cpu.pointerWidths);

/** The address that the pointer at `offset` holds. A short one stays in its own bank of addresses. */
export function addressAt({ image, cpu, memory }: Terrain, offset: number, width: number): number {
  const bits = Bits.word(width, cpu.byteOrder);
  const own = memory.addressOf(offset);
  return own - (own % bits.range) + bits.read(image, offset);
}

/** Where the pointer at `offset` leads, or NONE. */
export function pointerAt(terrain: Terrain, offset: number, width: number): number {
  if (offset + width > limitOf(terrain, offset)) return NONE;
  return terrain.memory.offsetOf(addressAt(terrain, offset, width), offset);
}

export interface Vector {
  readonly name: string;
  readonly offset: number;
  readonly width: number;
  readonly target: number;
}

/** No handler begins with so many equal bytes. */
const BLANK = 4;

/** The CPU's vectors that lie in the image and lead into it. */
export function vectorsOf(terrain: Terrain): Vector[] {
  const { cpu, image, memory } = terrain;
  return cpu.vectors.flatMap(({ name, address, width }) =>
    memory.offsetsOf(address).flatMap((offset) => {
      if (width === 0) {
        const isBlank = image
          .subarray(offset, offset + BLANK)
          .every((byte) => byte === image[offset]);
        return isBlank ? [] : { name, offset, width, target: offset };
      }
      const target = pointerAt(terrain, offset, width);
      // Erased memory reads as a vector that leads to the last byte.
      const isErased = image.subarray(offset, offset + width).every((byte) => byte === 0xff);
      return target === NONE || isErased ? [] : { name, offset, width, target };
    }),
  );
}
