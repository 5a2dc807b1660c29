import type { Bits } from "../../../model/bits.ts";
import type { Role } from "../../../model/cpu.ts";
import type { Expression } from "../syntax/expression.ts";
import { Kind, type Part } from "../../../model/program.ts";
import { createTable, grow } from "../../../model/table.ts";
import type { ExpandedLine } from "./origin.ts";
import type { Fragment } from "./section.ts";
import type { Site } from "./symbols.ts";
import type { Templates } from "./templates.ts";

/** A use of a slot whose expression is not a plain number. */
export interface Fixup extends Site {
  readonly expression: Expression;
  /** Where the expression starts in its line. */
  readonly position: number;
  readonly part: Part;
  readonly role: Role | undefined;
  readonly width: number;
  readonly bits: Bits;
  readonly truncates: boolean;
  /** Offsets in the fragment: of its own bytes, and of the end of its statement. */
  readonly slotOffset: number;
  readonly statementEnd: number;
  readonly inInstruction: boolean;
  /** Set where the value was known as the line was read, so that the bytes are complete. */
  readonly constant: number | undefined;
  /** Its row in the field table, or NONE. */
  readonly field: number;
  /** For a `.reloc`: where it applies, which may be anywhere in its section. */
  readonly place: Expression | undefined;
}

const fixupColumns = {
  template: Int32Array,
  slot: Int32Array,
  fragment: Int32Array,
  /** Of the statement, in the fragment. */
  offset: Int32Array,
  epoch: Int32Array,
  line: Int32Array,
  field: Int32Array,
  /** NaN where there is none. */
  constant: Float64Array,
};

/** The fixups of a build. They are many, so they are stored as rows and made objects on demand. */
export class Fixups {
  readonly rows = createTable(fixupColumns);
  /** The `.reloc` directives, which apply after all others. */
  readonly relocations: Fixup[] = [];
  private readonly expansions = new Map<number, ExpandedLine>();

  constructor(
    private readonly templates: Templates,
    private readonly fragments: readonly Fragment[],
  ) {}

  get count(): number {
    return this.rows.count + this.relocations.length;
  }

  add(site: Site, template: number, slot: number, field: number, constant: number): number {
    const { rows } = this;
    const row = rows.count++;
    if (row === rows.capacity) grow(rows);
    rows.template[row] = template;
    rows.slot[row] = slot;
    rows.fragment[row] = site.fragment.id;
    rows.offset[row] = site.offset;
    rows.epoch[row] = site.epoch;
    rows.line[row] = site.line;
    rows.field[row] = field;
    rows.constant[row] = constant;
    if (site.expansion) this.expansions.set(row, site.expansion);
    return row;
  }

  /** From 0 to `count`, in the order in which they apply. */
  at(row: number): Fixup {
    const { rows, templates } = this;
    if (row >= rows.count) return this.relocations[row - rows.count];
    const { slots } = templates;
    const template = rows.template[row];
    const slot = rows.slot[row];
    const fragment = this.fragments[rows.fragment[row]];
    const inInstruction = templates.rows.kind[template] === Kind.Instruction;
    const slotOffset = rows.offset[row] + slots.offset[slot];
    const constant = rows.constant[row];
    return {
      line: rows.line[row],
      expansion: this.expansions.get(row),
      symbols: fragment.section.symbols,
      fragment,
      // In a row of data, `.` is the address of each value; in an instruction, of its first byte.
      offset: inInstruction ? rows.offset[row] : slotOffset,
      epoch: rows.epoch[row],
      expression: templates.expressionOf(slot),
      position: slots.start[slot],
      part: slots.part[slot],
      role: templates.roleOf(slot),
      width: slots.width[slot],
      bits: templates.bitsOf(slot),
      truncates: slots.truncates[slot] === 1,
      slotOffset,
      statementEnd: rows.offset[row] + templates.rows.size[template],
      inInstruction,
      constant: Number.isNaN(constant) ? undefined : constant,
      field: rows.field[row],
      place: undefined,
    };
  }

  *[Symbol.iterator](): Generator<Fixup> {
    for (let row = 0; row < this.count; row++) yield this.at(row);
  }
}
