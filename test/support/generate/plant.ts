import { itemsOf, type Layout } from "./link.ts";
import { byteRow, type Item, type Machine, type Side } from "./model.ts";
import type { Random } from "./random.ts";

/** The items that take the place of some, on each side. They keep their size, so the layout holds. */
type Replacements = [old: Map<Item, Item>, new: Map<Item, Item>];

/** Edits that look like the effects of a move, and so are the easiest to miss. */
class Planter {
  readonly replaced: Replacements = [new Map(), new Map()];
  private readonly code: Item[];
  private readonly entries: Item[];
  private readonly rows: Item[];
  private readonly tables: (readonly Item[])[];
  /** By how much some code has moved. */
  private readonly shifts: number[];

  constructor(
    private readonly machine: Machine,
    private readonly random: Random,
    { banks }: Layout,
    private readonly variables: readonly Item[],
  ) {
    const kept = new Set(itemsOf(banks[0][0]));
    const units = banks[1][0].flatMap(({ units }) => units);
    const of = (kind: string): Item[][] =>
      units
        .filter((unit) => unit.kind === kind)
        .map(({ items }) => items.filter((item) => kept.has(item)));
    this.code = of("code").flat();
    this.entries = of("code").map(([first]) => first);
    this.rows = of("data").flatMap((items) => items.filter(({ op }) => op.bytes.length === 8));
    this.tables = of("pointers");
    const shifts = this.entries.map(({ address }) => address[1] - address[0]);
    this.shifts = [...new Set(shifts)].filter((by) => by !== 0 && Math.abs(by) < 64);
  }

  callee(): void {
    const call = this.pick(this.calls());
    const others = this.entries.filter((entry) => entry !== call?.reference?.target);
    this.retarget(call, this.pick(others, true));
  }

  /** The call keeps its bytes, and reaches whatever has moved to that address. */
  sameAddress(): void {
    const arrivals = new Map(this.code.map((item) => [item.address[1], item]));
    const arrivalAt = ({ reference }: Item): Item | undefined =>
      arrivals.get(reference!.target.address[0]);
    const call = this.pick(
      this.calls().filter((each) => ![undefined, each.reference!.target].includes(arrivalAt(each))),
    );
    this.retarget(call, call && arrivalAt(call));
  }

  variable(): void {
    const use = this.pick(this.usesOfVariables());
    const others = this.variables.filter((each) => each !== use?.reference?.target);
    this.retarget(use, this.pick(others, true));
  }

  variableEverywhere(): void {
    const target = this.pick(this.usesOfVariables())?.reference?.target;
    const other = this.pick(
      this.variables.filter((each) => each !== target),
      true,
    );
    for (const use of this.usesOfVariables())
      if (use.reference?.target === target && !use.label) this.retarget(use, other);
  }

  constantByShift(): void {
    const size = this.machine.loadConstant(0).bytes.length;
    const item = this.pick(this.code.filter(({ op }) => !op.field && op.bytes.length === size));
    if (!item || this.shifts.length === 0) return;
    const value = this.random.between(64, 191);
    [value, value + this.random.pick(this.shifts)].forEach((each, side) =>
      this.replaced[side].set(item, { ...item, op: this.machine.loadConstant(each) }),
    );
  }

  dataByShift(): void {
    const row = this.pick(this.rows);
    if (!row || this.shifts.length === 0) return;
    const bytes = Uint8Array.from(row.op.bytes);
    bytes[this.random.below(bytes.length)] += this.random.pick(this.shifts);
    this.replaced[1].set(row, { ...row, op: byteRow(this.machine, bytes) });
  }

  entriesSwapped(): void {
    const table = this.random.pick(this.tables).filter(({ op }) => op.field?.holds === "whole");
    const [first, last] = [table.at(1), table.at(-1)];
    if (table.length < 5 || first?.reference?.target === last?.reference?.target) return;
    this.retarget(first, last?.reference?.target);
    this.retarget(last, first?.reference?.target);
  }

  private calls(): Item[] {
    return this.code.filter(({ op }) => op.word === this.machine.call(false).word);
  }

  private usesOfVariables(): Item[] {
    return this.code.filter(
      ({ reference }) => reference && this.variables.includes(reference.target),
    );
  }

  /** An item with a label stays as it is, since others refer to it. */
  private pick(items: readonly Item[], isTarget = false): Item | undefined {
    const free = items.filter((item) => isTarget || (!item.label && !this.replaced[1].has(item)));
    return free.length > 0 ? this.random.pick(free) : undefined;
  }

  private retarget(item: Item | undefined, target: Item | undefined): void {
    if (item && target) this.replaced[1].set(item, { ...item, reference: { target } });
  }
}

export const PLANT_KINDS = [
  "callee",
  "sameAddress",
  "variable",
  "variableEverywhere",
  "constantByShift",
  "dataByShift",
  "entriesSwapped",
] as const;

export type PlantKind = (typeof PLANT_KINDS)[number];

export interface Planted {
  readonly kind: PlantKind;
  /** In the new version. */
  readonly address: number;
  readonly size: number;
}

/** Makes one edit of each kind in the first bank, where there is something to make it on. */
export function plantEdits(
  machine: Machine,
  random: Random,
  layout: Layout,
  variables: readonly Item[],
  kinds: readonly PlantKind[],
): { layout: Layout; planted: Planted[] } {
  if (kinds.length === 0) return { layout, planted: [] };
  const planter = new Planter(machine, random, layout, variables);
  const planted = kinds.flatMap((kind) => {
    const before = planter.replaced[1].size;
    planter[kind]();
    return [...planter.replaced[1].keys()]
      .slice(before)
      .map(({ address, op }) => ({ kind, address: address[1], size: op.bytes.length }));
  });
  const revise = (side: Side) =>
    layout.banks[side].map((bank) =>
      bank.map(({ path, units }) => ({
        path,
        units: units.map((unit) => ({
          ...unit,
          items: unit.items.map((item) => planter.replaced[side].get(item) ?? item),
        })),
      })),
    );
  return { layout: { ...layout, banks: [revise(0), revise(1)] }, planted };
}
