import { Flow, Role } from "../../../model/cpu.ts";
import { cached } from "../../../source/collections.ts";
import { destinationOf, endOf, type Step, type Terrain } from "./run.ts";

/** Before any code is seen, so many first bytes are taken to be equally likely. */
const USUAL_OPCODES = 128;
/** How many instructions it takes to outweigh that, and how many after one opcode to outweigh all. */
const [PRIOR, PAIR_PRIOR] = [96, 24];
/** The share of operands that the known code has not used yet. */
const NOVELTY = 0.25;
const UNUSUAL = -10;
/** Once the habits are known, code keeps them by more than this for each instruction, and long data may not. */
const TOLL = 0.4;

/**
 * The habits of one image's code: which opcode follows which, and which addresses it uses. Most bytes
 * decode, but data seldom keeps those habits. Odds are in bits, for code and against data.
 */
export class Odds {
  private readonly opcodes = new Uint32Array(256);
  private readonly pairs = new Uint32Array(256 * 256);
  private readonly followed = new Uint32Array(256);
  /** By the width of the operand. */
  private readonly addresses = new Map<number, Set<number>>();
  private readonly inData = new Float64Array(256).fill(1 / 256);
  private count = 0;

  constructor(private readonly terrain: Terrain) {}

  /** From 0 to 1: how well the habits are known. */
  get confidence(): number {
    return this.count / (this.count + 4 * PRIOR);
  }

  learn(steps: readonly Step[]): void {
    const { image } = this.terrain;
    for (const [index, { offset, instruction }] of steps.entries()) {
      this.count++;
      this.opcodes[image[offset]]++;
      if (index > 0) {
        const before = image[steps[index - 1].offset];
        this.followed[before]++;
        this.pairs[256 * before + image[offset]]++;
      }
      for (const { role, width, value } of instruction.fields) {
        if (role === Role.Memory || role === Role.Jump)
          cached(this.addresses, width, () => new Set()).add(value);
      }
    }
  }

  /** Takes the bytes that are not known for code as a sample of data, and gives how many are no fill. */
  learnData(isUnknown: (offset: number) => boolean): number {
    const { image, memory } = this.terrain;
    const counts = new Float64Array(256);
    let total = PRIOR * 256;
    counts.fill(PRIOR);
    for (const { offset, size } of memory.regions) {
      for (let at = offset; at < offset + size; at++) {
        if (!isUnknown(at) || image[at] === image[at - 1]) continue;
        counts[image[at]]++;
        total++;
      }
    }
    counts.forEach((count, byte) => (this.inData[byte] = Math.max(1 / 256, count / total)));
    return total - PRIOR * 256;
  }

  /** For each instruction of a run. One that repeats another says nothing new, as tables repeat too. */
  of(steps: readonly Step[]): number[] {
    const { image } = this.terrain;
    const seen = new Set<number>();
    const toll = TOLL * this.confidence;
    return steps.map((step, index) => {
      const before = index > 0 ? image[steps[index - 1].offset] : undefined;
      const odds = this.ofOpcode(image[step.offset], before) + this.ofOperands(step) - toll;
      let key = 1;
      for (let at = step.offset; at < endOf(step); at++)
        key = (Math.imul(key, 257) + image[at]) | 0;
      const isRepeat = seen.size === seen.add(key).size;
      return step.instruction.unusual ? UNUSUAL : isRepeat ? Math.min(0, odds) : odds;
    });
  }

  private ofOpcode(opcode: number, before: number | undefined): number {
    let share = (this.opcodes[opcode] + PRIOR / USUAL_OPCODES) / (this.count + PRIOR);
    if (before !== undefined) {
      const together = this.pairs[256 * before + opcode];
      share = (together + PAIR_PRIOR * share) / (this.followed[before] + PAIR_PRIOR);
    }
    return Math.log2(share / this.inData[opcode]);
  }

  private ofOperands({ instruction }: Step): number {
    let odds = 0;
    for (const { role, width, value } of instruction.fields) {
      const used =
        role === Role.Memory || role === Role.Jump ? this.addresses.get(width) : undefined;
      if (!used) continue;
      const novelty = Math.max(NOVELTY, PAIR_PRIOR / (PAIR_PRIOR + used.size));
      const familiar = used.has(value) ? Math.min(256, 256 ** width / used.size) : 0;
      odds += Math.log2(novelty + (1 - novelty) * familiar);
    }
    // A lone return is one byte in any data.
    const isBare = instruction.flow === Flow.Stop && destinationOf(instruction) === undefined;
    return isBare ? odds - 1 : odds;
  }
}

export const sum = (odds: readonly number[]): number => odds.reduce((a, b) => a + b, 0);
