import { Flow, Role } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";
import { type Framing, Unit } from "../../framing.ts";
import { InlineData } from "./inline-data.ts";
import { Modes } from "./modes.ts";
import { Odds } from "./odds.ts";
import { endOf, pointerAt, type Step, targetOf, type Terrain } from "./run.ts";
import type { Survey } from "./survey.ts";

/** What following the code has shown of a framing, beyond its units. */
export class Known {
  readonly terrain: Terrain;
  readonly inline: InlineData;
  readonly modes: Modes;
  hasModes = false;
  /** The names that files of evidence give, by offset. */
  readonly names = new Map<number, string>();
  /** The words that surely hold addresses, by offset, and how far before its target each points. */
  readonly pointers = new Map<number, number>();
  /** The reading that took the place of a disassembler's, if one did. */
  survey: Survey | undefined;
  private data: Uint8Array | undefined;

  /** For each offset, a field of the source that jumps there and has an instruction behind it, plus one. */
  private callers: Int32Array | undefined;

  constructor(private readonly framing: Framing) {
    const { image, program, memory } = framing;
    this.terrain = { image, cpu: program.cpu, memory };
    this.modes = new Modes(this.terrain);
    this.inline = new InlineData(this.terrain, new Odds(this.terrain));
  }

  /** Whether a call takes data from behind it. It does not if people wrote code behind another of that routine. */
  takesData(call: Step): boolean {
    const { framing, terrain, inline } = this;
    // With long addresses, images are large and data that passes for code is rare, but for pointers.
    if (inline.width > 2 && pointerAt(terrain, endOf(call), inline.width) === NONE) return false;
    const field = (this.callers ??= this.findCallers())[targetOf(terrain, call)] - 1;
    const start = field >= 0 ? framing.unitStart(framing.fields.offset[field]) : NONE;
    if (start !== NONE && framing.decode(start)?.flow === Flow.Call) return false;
    return inline.takenBy(call) !== undefined;
  }

  /** Whether a byte is surely no code, however it decodes. */
  isData(offset: number): boolean {
    return this.data?.[offset] === 1;
  }

  addData(start: number, end: number): void {
    (this.data ??= new Uint8Array(this.terrain.image.length)).fill(1, start, end);
  }

  private findCallers(): Int32Array {
    const { fields, units, program, isRawListing } = this.framing;
    const { role, target, offset, width } = fields;
    const callers = new Int32Array(units.length);
    for (let field = 0; !isRawListing && field < program.fields.count; field++) {
      const isJump = role[field] <= Role.Jump && width[field] > 1 && target[field] !== NONE;
      if (isJump && units[offset[field] + width[field]] === Unit.Instruction)
        callers[target[field]] = field + 1;
    }
    return callers;
  }
}

const known = new WeakMap<Framing, Known>();

export function knownOf(framing: Framing): Known {
  return cached(known, framing, () => new Known(framing));
}
