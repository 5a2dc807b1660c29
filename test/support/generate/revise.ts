import { Composer, type Size } from "./compose.ts";
import {
  type Bank,
  byteRow,
  type Firmware,
  type Item,
  itemOf,
  type Machine,
  type Module,
  type Unit,
} from "./model.ts";
import type { Random } from "./random.ts";

export interface Plan extends Size {
  /** Real edits to routines, at most one in each. */
  readonly edits: number;
  /** Whether the new version has the later half of its variables further up. */
  readonly movesVariables: boolean;
  /** Pairs of modules that change places. */
  readonly swaps: number;
  /** Adds a megabyte of one byte in a blob, or of one line, with an edit in its middle. */
  readonly monotony?: "byte" | "line";
}

type Edit = Firmware["edits"][number];

const MEGABYTE = 1 << 20;

/** An old version, and the new one that its engineers made of it. */
export function planFirmware(machine: Machine, random: Random, plan: Plan): Firmware {
  const variables = Math.min(400, Math.ceil(plan.lines / 60));
  const composer = new Composer(machine, random, variables);
  const count = Math.max(1, Math.ceil(plan.lines / machine.bankLines));
  const share = {
    lines: plan.lines / count,
    modules: Math.ceil(plan.modules / count),
    bitmapBytes: plan.bitmapBytes / count,
  };
  const old = Array.from({ length: count }, () => composer.bank(share));

  const edits: Edit[] = [];
  const revised = new Map<Unit, Unit>();
  const routines = old.flat().flatMap(({ units }) => units.filter(({ kind }) => kind === "code"));
  for (const routine of random.sample(routines, plan.edits)) {
    const { items, edit } = editRoutine(machine, random, routine.items);
    revised.set(routine, { ...routine, items });
    edits.push(edit);
  }
  const next: Module[][] = old.map((bank) =>
    bank.map(({ path, units }) => ({
      path,
      units: units.map((unit) => revised.get(unit) ?? unit),
    })),
  );

  for (const moved of swapModules(random, next[0], plan.swaps)) {
    edits.push({ kind: "move", item: moved.units[0].items[0] });
  }
  if (plan.movesVariables) {
    for (const variable of composer.variables.slice(variables >> 1)) variable.address[1] += 6;
  }
  if (plan.monotony) {
    const { before, after, edit } = monotonousRun(machine, composer, plan.monotony);
    const module = (units: Unit[]): Module => ({ path: "monotony.s", units });
    const middle = old[0].length >> 1;
    old[0] = old[0].toSpliced(middle, 0, module(before));
    next[0].splice(middle, 0, module(after));
    edits.push(edit);
  }
  return { banks: [old, next], variables: composer.variables, edits };
}

function editRoutine(
  machine: Machine,
  random: Random,
  items: readonly Item[],
): { items: Item[]; edit: Edit } {
  const isPlain = (item: Item): boolean => !item.label && !item.op.field;
  const plain = items.slice(0, -1).filter(isPlain);
  const kind = plain.length > 0 ? random.pick(["insert", "delete", "replace"] as const) : "insert";
  if (kind === "insert") {
    const added = Array.from({ length: random.between(1, 4) }, () => itemOf(machine.plain(random)));
    const at = random.between(1, items.length - 1);
    return { items: items.toSpliced(at, 0, ...added), edit: { kind, item: added[0] } };
  }
  const at = items.indexOf(random.pick(plain));
  if (kind === "delete")
    return { items: items.toSpliced(at, 1), edit: { kind, item: items[at + 1] } };
  const value = (items[at].op.bytes[1] ?? 0) ^ random.between(1, 255);
  const item = itemOf(machine.loadConstant(value));
  return { items: items.with(at, item), edit: { kind, item } };
}

/** Swaps in place, and gives the modules that moved. */
function swapModules(random: Random, bank: Module[], swaps: number): Bank {
  const places = random.sample([...bank.keys()], 2 * Math.min(swaps, bank.length >> 1));
  for (let pair = 0; pair < places.length; pair += 2) {
    const [a, b] = [places[pair], places[pair + 1]];
    [bank[a], bank[b]] = [bank[b], bank[a]];
  }
  return places.map((place) => bank[place]);
}

function monotonousRun(
  machine: Machine,
  composer: Composer,
  of: "byte" | "line",
): { before: Unit[]; after: Unit[]; edit: Edit } {
  const row = byteRow(machine, [0x55, 0x55, 0x55, 0x55]);
  const half = (): Unit => {
    if (of === "byte") {
      const blob = { ...row, bytes: new Uint8Array(MEGABYTE / 2).fill(0x55) };
      return { kind: "bitmap", items: [composer.labelled(blob, "Bitmap")] };
    }
    const rest = Array.from({ length: MEGABYTE / 8 - 1 }, () => itemOf(row));
    return { kind: "data", items: [composer.labelled(row, "Data"), ...rest] };
  };
  const [first, second] = [half(), half()];
  const item = composer.labelled(byteRow(machine, [1, 2, 3, 4]), "Data");
  const after: Unit[] = [first, { kind: "data", items: [item] }, second];
  return { before: [first, second], after, edit: { kind: "insert", item } };
}
