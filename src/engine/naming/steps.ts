import { STRUCTURAL } from "./quality.ts";

/** A name as the part that someone chose and the last step made up after it: `Nmi` and `_Sub4`. */
function rootAndStep(name: string): [root: string, step: string] {
  const last = STRUCTURAL.exec(name);
  let root = name;
  for (let step = last; step; step = STRUCTURAL.exec(root)) root = root.slice(0, step.index);
  return [root, last?.[0] ?? ""];
}

/**
 * Numbers made-up names. Each routine or table below one chosen name has a step that no other has,
 * so that a name need only tell its user's step and its own, however long the way to it:
 * `Nmi_Sub1` calls `Nmi_Sub1_Sub4`, which reads `Nmi_Sub4_Data2`.
 */
export class Steps {
  private readonly counters = new Map<string, number>();
  private readonly reserved = new Set<string>();
  private readonly given = new Set<string>();

  constructor(private readonly isFree: (name: string) => boolean) {}

  /** Takes a name, unless it is in use. */
  claim(name: string): boolean {
    return this.isFree(name) && this.given.size < this.given.add(name).size;
  }

  /** Keeps the step of a routine or table that has its name already. */
  reserve(name: string): void {
    this.reserved.add(rootAndStep(name).join(""));
  }

  /** For a routine, table or variable. */
  usedBy(user: string, role: string): string {
    const [root, step] = rootAndStep(user);
    return this.next(`${root}_${role}`, `${root}${step}_${role}`);
  }

  /** For a place within a routine. */
  within(owner: string, role: string): string {
    const stem = `${owner}_${role}`;
    return this.next(stem, stem);
  }

  private next(series: string, stem: string): string {
    for (let number = (this.counters.get(series) ?? 0) + 1; ; number++) {
      if (this.reserved.has(`${series}${number}`) || !this.claim(`${stem}${number}`)) continue;
      this.counters.set(series, number);
      return `${stem}${number}`;
    }
  }
}
