import { type Area, linkedArea } from "../../../model/areas.ts";
import { type Environment, evaluate } from "./evaluate.ts";
import type { SectionFlags } from "./layout.ts";
import type { PlannedOutput } from "./plan.ts";
import type { MemoryRegion, Place, Script } from "./script.ts";

export interface Memory {
  readonly region: MemoryRegion;
  readonly origin: number;
  readonly length: number;
  next: number;
}

/** The memory regions, and how far one pass has filled each. */
export class Memories {
  private readonly all = new Map<MemoryRegion, Memory>();

  constructor(
    private readonly script: Script,
    private readonly environment: Environment,
  ) {}

  /** Works out the origins and lengths, each of which may use those before it. */
  measure(): void {
    for (const region of new Set(this.script.regions.values())) {
      const origin = Number(evaluate(region.origin, this.environment).number);
      this.all.set(region, {
        region,
        origin,
        length: Number(evaluate(region.length, this.environment).number),
        next: origin,
      });
    }
  }

  /** The regions whose attributes say whether they can be written. */
  areas(): Area[] {
    return [...this.all.values()].flatMap(({ region, origin, length }) => {
      const [wanted] = region.attributes.split("!");
      return wanted === "" ? [] : [linkedArea(origin, length, wanted.includes("w"))];
    });
  }

  named(name: string, place: Place): Memory | undefined {
    const region = this.script.regions.get(name);
    const memory = region && this.all.get(region);
    if (!memory) this.environment.fault(place, `there is no memory region ${name}`);
    return memory;
  }

  /** `previous` is that of the section before, which an orphan shares. */
  of(
    { description, flags, isOrphan, inputs }: PlannedOutput,
    previous: Memory | undefined,
  ): Memory | undefined {
    const { name, place, region } = description;
    if (region !== undefined) return this.named(region, place);
    if (this.all.size === 0) return undefined;
    if (isOrphan && previous) return previous;
    const memory = [...this.all.values()].find((each) => suits(each.region, flags));
    // LLD refuses a section with an address but no region, which GNU ld takes and scripts rely on.
    if (!memory && !description.address && inputs.some(({ size }) => size > 0)) {
      this.environment.fault(place, `no memory region is given for the section ${name}`);
    }
    return memory;
  }

  occupy(memory: Memory, start: number, end: number, { description }: PlannedOutput): void {
    const { origin, length, region } = memory;
    const section = `the section ${description.name}`;
    memory.next = Math.max(memory.next, end);
    if (end > origin + length) {
      const excess = end - origin - length;
      this.environment.fault(
        description.place,
        `${section} overflows the region ${region.name} by ${excess} bytes`,
      );
    } else if (start < origin && end > start) {
      this.environment.fault(
        description.place,
        `${section} starts before the region ${region.name}`,
      );
    }
  }
}

/** Whether a region takes a section that names none: one attribute before `!` must apply, and none after it. */
function suits({ attributes }: MemoryRegion, flags: SectionFlags): boolean {
  const has: Partial<Record<string, boolean>> = {
    r: !flags.writable,
    w: flags.writable,
    x: flags.executable,
    a: flags.allocated,
    i: !flags.noBits,
    l: !flags.noBits,
  };
  const [wanted, unwanted = ""] = attributes.split("!");
  return [...wanted].some((letter) => has[letter]) && ![...unwanted].some((letter) => has[letter]);
}
