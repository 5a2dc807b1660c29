import type { Comparison } from "../compare/compare.ts";
import { stretchesOf } from "../compare/match/bank-index.ts";
import { Verdict } from "../compare/verdict/judge.ts";
import { enclosingName } from "../engine/naming/names.ts";
import type { View } from "../engine/view.ts";
import { fileOf } from "../model/lookup.ts";
import { Form, NONE } from "../model/program.ts";
import { append } from "../source/collections.ts";
import { toDisplay } from "../source/display.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";
import type { Shift, Use } from "./model.ts";
import { nearestLine } from "./shown-lines.ts";

/** The stretches of the image, and the runs of variables, whose addresses changed. */
export function describeShifts(old: View, comparison: Comparison): Shift[] {
  return [
    ...imageShifts(comparison),
    ...assumedShifts(old, comparison),
    ...ramShifts(old, comparison),
  ];
}

function imageShifts({ map, old: { addresses } }: Comparison): Shift[] {
  const shifts: Shift[] = [];
  for (const { address, size, shift: by } of stretchesOf(addresses.from, addresses.to, map)) {
    const last = shifts.at(-1);
    if (last?.by === by && address >= last.oldAddress)
      shifts[shifts.length - 1] = { ...last, size: address + size - last.oldAddress };
    else shifts.push({ oldAddress: address, size, by, space: "image", grounds: "matched" });
  }
  return shifts.filter(({ by }) => by !== 0);
}

/** One shift for each place among changed bytes that only its pointers speak for. */
function assumedShifts(old: View, { old: verdicts }: Comparison): Shift[] {
  const { from, to } = verdicts.addresses;
  const { target, value, offset } = from.fields;
  const users = new Map<number, number[]>();
  for (const field of from.idioms.keys())
    if (verdicts.isAssumed(field)) append(users, target[field], field);
  return [...users]
    .sort(([a], [b]) => a - b)
    .map(([, fields]) => ({
      oldAddress: value[fields[0]],
      size: 1,
      by: to.fields.value[verdicts.twin(fields[0])] - value[fields[0]],
      space: "image",
      grounds: "assumed",
      uses: fields.map((field) => useAt(old, offset[field])),
    }));
}

/** One shift for each run of RAM and each of its grounds, from the first address in use to the last. */
function ramShifts(old: View, { old: verdicts }: Comparison): Shift[] {
  const { from, to, ram } = verdicts.addresses;
  const { count, value } = from.fields;
  const groups = new Map<string, number[]>();
  const shiftOf = (field: number): number => to.fields.value[verdicts.twin(field)] - value[field];
  for (let field = 0; field < count; field++) {
    if (verdicts.of(field) !== Verdict.Follows || from.fields.target[field] !== NONE) continue;
    const isAssumed = verdicts.isAssumed(field);
    const isLength = [from.formOf(field), to.formOf(verdicts.twin(field))].includes(Form.Derived);
    const symbol = from.symbolOf(field);
    const isInImage =
      from.memory.isInImage(value[field]) ||
      (symbol !== NONE && from.program.symbols[symbol].offset !== NONE);
    if (!isAssumed && (isLength || isInImage)) continue;
    const start = ram.runAt(value[field])?.old ?? value[field];
    append(groups, `${start} ${shiftOf(field)} ${isAssumed}`, field);
  }
  return [...groups.values()]
    .map((fields): Shift => {
      const addresses = fields.map((field) => value[field]).sort((a, b) => a - b);
      const [oldAddress, size] = [addresses[0], addresses[addresses.length - 1] + 1 - addresses[0]];
      const shift = { oldAddress, size, by: shiftOf(fields[0]), space: "ram" } as const;
      if (!verdicts.isAssumed(fields[0])) return { ...shift, grounds: "named" };
      const offsets = fields.map((field) => from.fields.offset[field]).sort((a, b) => a - b);
      return { ...shift, grounds: "assumed", uses: offsets.map((offset) => useAt(old, offset)) };
    })
    .sort((a, b) => a.oldAddress - b.oldAddress);
}

function useAt(view: View, offset: number): Use {
  const { program } = view;
  const line = nearestLine(view, offset);
  return {
    label: toDisplay(enclosingName(view, offset) ?? ""),
    file: pathInTree(program.spec.root, fileOf(program, line).path),
    line: program.lines.number[line],
  };
}
