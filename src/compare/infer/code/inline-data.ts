import { Flow, Role } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { type Use, useOfReturnAddress } from "./callee.ts";
import { type Odds, sum } from "./odds.ts";
import {
  addressAt,
  endOf,
  isPlausible,
  limitOf,
  nearWidth,
  pointerAt,
  readRun,
  type Run,
  type Step,
  type Surroundings,
  targetOf,
  type Terrain,
  UNKNOWN,
} from "./run.ts";

/** What a routine takes from behind its call. */
export type Taken =
  /** Pointers, of which it jumps to one. Each lies `lead` bytes before its code. */
  | { readonly is: "table"; readonly lead: number }
  /** It comes back behind them. `pointer` is the place of an address among them, or NONE. */
  | { readonly is: "arguments"; readonly size: number; readonly pointer: number }
  | { readonly is: "text"; readonly end: number | "high bit" | "counted" };

const MOST_ARGUMENTS = 8;
const LONGEST_TEXT = 1024;
const TELLING_STEPS = 3;
const MOST_SITES = 32;
/** Bytes that are shorter stand in other instructions too often to be searched for. */
const SHORTEST_SEARCH = 3;
/** In bits for each call: that code goes on soundly, and that the routine's own code suggests it. */
const [SOUND, SUGGESTED] = [16, 6];

/** What follows a call may be data, so code is judged up to the next. */
const UNTIL_CALL: Surroundings = {
  ...UNKNOWN,
  endsAt: (_, last) => last?.instruction.flow === Flow.Call,
};

/** Tells the routines that take data from behind their calls. */
export class InlineData {
  readonly width: number;
  private readonly known = new Map<number, Taken | undefined>();

  constructor(
    private readonly terrain: Terrain,
    private readonly odds: Odds,
  ) {
    this.width = nearWidth(terrain.cpu);
  }

  declare(routine: number, size: number): void {
    this.known.set(routine, { is: "arguments", size, pointer: NONE });
  }

  takenBy(call: Step): Taken | undefined {
    const target = call.instruction.flow === Flow.Call ? targetOf(this.terrain, call) : NONE;
    if (target === NONE) return undefined;
    if (!this.known.has(target)) this.known.set(target, this.judge(call));
    return this.known.get(target);
  }

  /** Where the arguments or the text that begin at `start` end, or NONE. */
  endOf(taken: Exclude<Taken, { is: "table" }>, start: number): number {
    const { image } = this.terrain;
    const limit = Math.min(limitOf(this.terrain, start), start + LONGEST_TEXT);
    let end = start + 1;
    if (taken.is === "arguments") end = start + taken.size;
    else if (taken.end === "counted") end += image[start];
    else {
      const isLast = (byte: number): boolean =>
        taken.end === "high bit" ? byte >= 0x80 : byte === taken.end;
      while (end <= limit && !isLast(image[end - 1])) end++;
    }
    return end <= limit ? end : NONE;
  }

  /** Where the pointers from `start` on lead, as long as that is code. They end where such code begins. */
  tableAt(start: number, mode: number, width = this.width): number[] {
    const targets: number[] = [];
    for (let at = start, end = Infinity; at + width <= end; at += width) {
      const target = pointerAt(this.terrain, at, width);
      if (target === NONE || !this.leadsToCode(target, mode)) break;
      targets.push(target);
      if (target > at) end = Math.min(end, target);
    }
    return targets;
  }

  leadsToCode(offset: number, mode: number): boolean {
    return isPlausible(this.runAt(offset, mode));
  }

  private judge(call: Step): Taken | undefined {
    const { terrain, width } = this;
    const use = useOfReturnAddress(terrain, call);
    if (!use?.fetched) return undefined;
    if (use.resumes) return this.bestFit(use, call);
    const isAddress = (at: number): boolean =>
      at + width <= limitOf(terrain, at) &&
      terrain.memory.offsetsOf(addressAt(terrain, at, width)).length > 0;
    const lead = use.dispatchLead;
    return lead !== undefined && this.sitesOf(call).some(isAddress)
      ? { is: "table", lead }
      : undefined;
  }

  /** Of all that a routine which reads behind its calls may take, what leaves the best code after them. */
  private bestFit(use: Use, call: Step): Taken | undefined {
    const sites = this.sitesOf(call);
    const sizes = Array.from({ length: MOST_ARGUMENTS }, (_, index) => index + 1);
    const ends = [...new Set([0, 0xff, ...use.constants]), "high bit", "counted"] as const;
    const choices = [
      ...(use.loops ? ends : []).map((end) => ({ is: "text", end }) as const),
      ...sizes.map((size) => ({ is: "arguments", size, pointer: NONE }) as const),
    ];
    const [best] = choices
      .map((taken) => {
        const prior = suggestion(use, taken);
        return { taken, odds: sum(sites.map((at) => prior + this.oddsOf(taken, at, call.mode))) };
      })
      .sort((a, b) => b.odds - a.odds);
    // It may only look at what follows its call.
    const nothing = { is: "arguments", size: 0, pointer: NONE } as const;
    const asCode = sum(sites.map((at) => SUGGESTED / 2 + this.oddsOf(nothing, at, call.mode)));
    if (2 * best.odds < -SOUND * sites.length || best.odds < asCode) return undefined;
    if (best.taken.is === "text" || !use.follows) return best.taken;
    const places = sizes.slice(0, best.taken.size - this.width + 1).map((size) => size - 1);
    const pointers = places.filter((place) => sites.every((at) => this.pointsIn(at + place)));
    return { ...best.taken, pointer: pointers.length === 1 ? pointers[0] : NONE };
  }

  private oddsOf(taken: Exclude<Taken, { is: "table" }>, start: number, mode: number): number {
    const end = this.endOf(taken, start);
    if (end === NONE) return -SOUND;
    const run = this.runAt(end, mode);
    if (!isPlausible(run)) return -SOUND;
    // A text that is too long swallows code, which has few letters.
    const text = taken.is === "text" ? [...this.terrain.image.subarray(start, end - 1)] : [];
    const letters = sum(text.map((byte) => (byte >= 0x20 && byte < 0x7f ? 0.5 : -1)));
    // Runs from different places can be compared only by their faults.
    return Math.min(0, sum(this.odds.of(run.steps.slice(0, TELLING_STEPS)))) + letters;
  }

  private pointsIn(offset: number): boolean {
    return pointerAt(this.terrain, offset, this.width) !== NONE;
  }

  private runAt(offset: number, mode: number): Run {
    return readRun(this.terrain, offset, mode, UNTIL_CALL);
  }

  /** The offset after each call of the same routine, as far as their bytes tell. */
  private sitesOf(call: Step): number[] {
    const { size, fields } = call.instruction;
    if (size < SHORTEST_SEARCH || fields.some(({ role }) => role === Role.Relative))
      return [endOf(call)];
    const { buffer, byteOffset, length } = this.terrain.image;
    const image = Buffer.from(buffer, byteOffset, length);
    const bytes = image.subarray(call.offset, endOf(call));
    const target = targetOf(this.terrain, call);
    const sites = new Set([endOf(call)]);
    let offset = image.indexOf(bytes);
    for (; offset >= 0 && sites.size < MOST_SITES; offset = image.indexOf(bytes, offset + 1)) {
      const isSame = targetOf(this.terrain, { ...call, offset }) === target;
      if (isSame && offset < limitOf(this.terrain, offset)) sites.add(offset + size);
    }
    return [...sites];
  }
}

/** In bits: how far a routine's own code speaks for what it may take. */
function suggestion({ loops, fetched }: Use, taken: Exclude<Taken, { is: "table" }>): number {
  if (taken.is === "text") return taken.end === 0 ? SUGGESTED : SUGGESTED - 1;
  return taken.size === fetched && !loops ? SUGGESTED : 0;
}
