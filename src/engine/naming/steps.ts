import { STRUCTURAL } from "./quality.ts";

/** No word may leave the list, since trees keep their names. */
const VERBS = [
  ...["Empty", "Goto", "Dispatch", "Wait", "Scan", "Copy", "Fill"],
  ...["Read", "Write", "Update", "Call", "Repeat", "Test"],
] as const;
export type Deed = readonly [verb: (typeof VERBS)[number], subject?: string];

/** A deed's subject is left out where it would make a name longer, before its role. */
const LONGEST_TITLE = 32;

const DEED = new RegExp(`_(?:${VERBS.join("|")})(?:[A-Z\\d][A-Za-z\\d]*)?$`);
const OF_DATA = /_(?:Data|Text|Var)\d*$/;

/** As one word of a name: `PPU_ADDR` and `ppu addr` give `PpuAddr`. */
export function joinWords(text: string): string {
  const words = text.match(/[a-z\d]+/gi) ?? [];
  const tail = (word: string): string =>
    words.length > 1 && word === word.toUpperCase() ? word.slice(1).toLowerCase() : word.slice(1);
  return words.map((word) => word[0].toUpperCase() + tail(word)).join("");
}

/** What a name that ends in a deed is built on: `Nmi` for `Nmi_WriteScore`. */
export function withoutDeed(stem: string): string {
  return stem.replace(DEED, "");
}

/**
 * Puts made-up names together, so that none grows with the way to it. A routine has the chosen name
 * from which it is reached, its deed and its role: `Nmi_WriteScore_Sub`. What lies in it or is
 * used by it has one step more: `Nmi_WriteScore_Sub_Loop1`, `Nmi_WriteScore_Sub_Data1`.
 */
export class Steps {
  private readonly counters = new Map<string, number>();
  private readonly given = new Set<string>();

  constructor(private readonly isFree: (name: string) => boolean) {}

  /** Takes a name, unless it is in use. */
  claim(name: string): boolean {
    return this.isFree(name) && this.given.size < this.given.add(name).size;
  }

  routine(user: string, role: string, deed?: Deed): string {
    const root = this.rootOf(user);
    if (!deed) return this.within(root, role);
    const [verb, subject = ""] = deed;
    // A stub that only jumps on is another way into its target, whoever uses it.
    if (verb === "Goto" && subject !== "") return this.titled(subject, "Entry");
    const whole = `${root}_${verb}${joinWords(subject)}`;
    return this.titled(whole.length > LONGEST_TITLE ? `${root}_${verb}` : whole, role);
  }

  /** For a table or variable. One that a table leads to belongs to the same routine. */
  data(user: string, role: string): string {
    return this.within(user.replace(OF_DATA, ""), role);
  }

  /** The first of its title needs no number. */
  titled(title: string, role: string): string {
    const stem = `${title}_${role}`;
    return this.claim(stem) ? stem : this.numbered(stem, 2);
  }

  within(owner: string, role: string): string {
    return this.numbered(`${owner}_${role}`, 1);
  }

  private rootOf(name: string): string {
    let root = name;
    while (STRUCTURAL.test(root)) root = root.replace(STRUCTURAL, "");
    // Someone may have chosen a name such as `Voice_Copy`.
    return root !== name && this.isFree(root) ? withoutDeed(root) : root;
  }

  private numbered(stem: string, first: number): string {
    let number = this.counters.get(stem) ?? first;
    while (!this.claim(`${stem}${number}`)) number++;
    this.counters.set(stem, number + 1);
    return `${stem}${number}`;
  }
}
