import {
  type Bank,
  byteRow,
  type Item,
  itemOf,
  type Machine,
  type Op,
  type Reference,
  type Unit,
} from "./model.ts";
import type { Random } from "./random.ts";

const PARTS = ["Key", "Lfo", "Pedal", "Filter", "Song", "Arp", "Bend", "Clock", "Drum", "Lcd"];
const VERBS = ["Open", "Step", "Poll", "Mute", "Fetch", "Apply", "Flush", "Start", "Stop", "Trim"];
const NOUNS = ["Note", "Rate", "Gate", "Depth", "Curve", "Zone", "Beat", "Wave", "Range", "Cue"];
const WORDS = ["Organ", "Strings", "SPLIT", "Réglage", "Full", "Save?", "a;b", "0xAB,1"];

/** About how many lines a routine brings, with its share of the tables and texts. */
const LINES_PER_ROUTINE = 28;
/** In instructions. Keeps a branch in reach, even with an edit under it. */
const BRANCH_SPAN = 6;

export interface Size {
  readonly lines: number;
  readonly modules: number;
  readonly bitmapBytes: number;
}

/** Writes the old version: code that does nothing useful, and refers to itself as real code does. */
export class Composer {
  private readonly uses = new Map<string, number>();
  readonly variables: Item[];

  constructor(
    private readonly machine: Machine,
    private readonly random: Random,
    variables: number,
  ) {
    this.variables = Array.from({ length: variables }, (_, index) => {
      const address = machine.firstVariable + 4 * index;
      return { op: byteRow(machine, []), address: [address, address], label: this.name("Var") };
    });
  }

  bank({ lines, modules, bitmapBytes }: Size): Bank {
    const { random } = this;
    const perModule = Math.ceil(lines / LINES_PER_ROUTINE / modules);
    const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);
    const drafts = times(modules, () => ({
      entries: times(perModule, () => this.labelled(this.machine.plain(random), "")),
      data: times(Math.ceil(perModule / 2), () => (random.chance(0.7) ? this.text() : this.rows())),
    }));
    const allEntries = drafts.flatMap(({ entries }) => entries);
    const allData = drafts.flatMap(({ data }) => data.map(({ items }) => items[0]));

    return drafts.map(({ entries, data }) => {
      const routines = entries.map((entry, index) =>
        this.routine(entry, entries.slice(Math.max(0, index - 8), index + 8), allEntries, allData),
      );
      const tables = times(Math.ceil(perModule / 8), () =>
        this.pointerTables(random.chance(0.6) ? allEntries : allData),
      );
      const bitmaps = bitmapBytes > 0 ? [this.bitmap(Math.ceil(bitmapBytes / modules))] : [];
      const [folder, file] = this.name("").toLowerCase().split("_");
      return {
        path: `${folder}/${file}.s`,
        units: [...routines, ...tables.flat(), ...data, ...bitmaps],
      };
    });
  }

  labelled(op: Op, suffix: string, reference?: Reference): Item {
    return Object.assign(itemOf(op, reference), { label: this.name(suffix) });
  }

  private name(suffix: string): string {
    const { random, uses } = this;
    const name = `${random.pick(PARTS)}_${random.pick(VERBS)}${random.pick(NOUNS)}${suffix}`;
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    return count > 1 ? name + count : name;
  }

  private routine(entry: Item, near: Item[], entries: Item[], data: Item[]): Unit {
    const { machine, random } = this;
    const items = [entry];
    const add = (ops: Op[], reference?: Reference): void =>
      void items.push(...ops.map((op) => itemOf(op, op.field && reference)));
    const oneOf = (targets: Item[]): Reference => ({ target: random.pick(targets) });
    for (let left = random.between(8, 28); left > 0; left--) {
      const roll = random.below(100);
      if (roll < 58) add([machine.plain(random)]);
      else if (roll < 70) add([machine.branch(random)]);
      else if (roll < 78) add([machine.call(false)], oneOf(entries));
      else if (roll < 81) add([machine.call(true)], oneOf(near));
      else if (roll < 89) add([machine.accessVariable(random)], oneOf(this.variables));
      else if (roll < 93) add([machine.readData(random)], oneOf(data));
      else if (roll < 98) add(machine.loadAddress(random), oneOf(data));
      else add(machine.loadAddress(random), { ...oneOf(entries), constantOn: random.pick([0, 1]) });
    }
    add([random.chance(0.85) ? machine.return : machine.jump], oneOf(entries));

    let joins = 0;
    for (const [index, item] of items.entries()) {
      if (!item.op.field || item.reference) continue;
      const step = random.between(2, BRANCH_SPAN) * (random.chance(0.75) ? 1 : -1);
      const target = items[Math.max(0, Math.min(items.length - 1, index + step))];
      item.reference = { target };
      target.label ??= `${entry.label}_${step > 0 ? "Skip" : "Loop"}${++joins}`;
    }
    const comment = `Keeps the ${random.pick(NOUNS).toLowerCase()} up to date.`;
    return { kind: "code", items, comment: random.chance(0.4) ? comment : undefined };
  }

  private pointerTables(candidates: Item[]): Unit[] {
    const { machine, random } = this;
    const entries = Array.from({ length: random.between(4, 16) }, () => ({
      target: random.pick(candidates),
    }));
    return random.pick(machine.pointerForms).map((op) => ({
      kind: "pointers",
      items: entries.map((entry, index) =>
        index === 0 ? this.labelled(op, "Table", entry) : itemOf(op, entry),
      ),
    }));
  }

  private text(): Unit {
    const words = this.random.sample(WORDS, this.random.between(1, 3));
    return { kind: "data", items: [this.labelled(this.machine.text(words.join(" ")), "Text")] };
  }

  private rows(): Unit {
    const row = (): Op => byteRow(this.machine, this.random.bytes(8));
    const others = Array.from({ length: this.random.below(4) }, () => itemOf(row()));
    return { kind: "data", items: [this.labelled(row(), "Data"), ...others] };
  }

  private bitmap(size: number): Unit {
    const op = { word: "", operands: "", bytes: Uint8Array.from(this.random.bytes(size)) };
    return { kind: "bitmap", items: [this.labelled(op, "Bitmap")] };
  }
}
