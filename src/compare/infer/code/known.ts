import { cached } from "../../../source/collections.ts";
import type { Framing } from "../../framing.ts";
import { InlineData } from "./inline-data.ts";
import { Modes } from "./modes.ts";
import { Odds } from "./odds.ts";
import type { Terrain } from "./run.ts";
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

  constructor({ image, program, memory }: Framing) {
    this.terrain = { image, cpu: program.cpu, memory };
    this.modes = new Modes(this.terrain);
    this.inline = new InlineData(this.terrain, new Odds(this.terrain), false);
  }

  /** Whether a byte is surely no code, however it decodes. */
  isData(offset: number): boolean {
    return this.data?.[offset] === 1;
  }

  addData(start: number, end: number): void {
    (this.data ??= new Uint8Array(this.terrain.image.length)).fill(1, start, end);
  }
}

const known = new WeakMap<Framing, Known>();

export function knownOf(framing: Framing): Known {
  return cached(known, framing, () => new Known(framing));
}
