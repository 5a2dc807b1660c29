import { Role } from "../../../model/cpu.ts";
import { statementAt } from "../../../model/lookup.ts";
import { Form, Kind, NONE, type Program } from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import type { Fixup } from "./fixups.ts";

/** Gives the `.reloc` at each image offset that has one, and drops the fields of the numbers under them. */
export function claimRelocatedBytes(
  { fixups, recorder: { fields } }: Assembly,
  starts: Int32Array,
): Map<number, Fixup> {
  const offsetOf = (row: number): number => {
    const start = starts[fields.chunk[row]];
    return start === NONE ? NONE : start + fields.offset[row];
  };
  const relocated = new Map<number, Fixup>();
  for (const fixup of fixups.relocations) relocated.set(offsetOf(fixup.field), fixup);
  relocated.delete(NONE);
  for (let row = 0; relocated.size > 0 && row < fields.count; row++) {
    if (fields.role[row] !== Role.Data || fields.form[row] !== Form.Number) continue;
    if ((relocated.get(offsetOf(row))?.field ?? row) !== row) fields.chunk[row] = NONE;
  }
  return relocated;
}

/** The bytes that were reserved for a relocation hold a word, whichever directive reserved them. */
export function markRelocated(program: Program, relocated: ReadonlyMap<number, Fixup>): void {
  const { statements } = program;
  for (const [offset, { width }] of relocated) {
    const row = statementAt(program, offset);
    const isExact =
      row !== NONE && statements.offset[row] === offset && statements.size[row] === width;
    if (isExact && statements.kind[row] !== Kind.Opaque) statements.kind[row] = Kind.Words;
  }
}
