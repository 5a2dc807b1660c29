import { NONE } from "../../../model/program.ts";
import { addRow, createTable } from "../../../model/table.ts";
import type { Expr } from "./expression.ts";
import type { Position } from "./fault.ts";
import type { Section } from "./section.ts";

/** How a value is made to fit its bytes. */
export enum Fit {
  /** It must fit as an unsigned number. */
  Exact,
  Truncated,
  /** An address on the 65816 that loses its bank, unless it is declared to be far. */
  Near,
  /** As Exact: the operand of an indirect jump, which the NMOS 6502 misreads at the end of a page. */
  Vector,
  /** The signed distance from the end of the operand. */
  Relative,
}

/** A value whose bytes are written, and whose field is described, after linking. */
export interface Operand {
  readonly token: Position;
  readonly line: number;
  readonly expr: Expr;
  readonly section: Section;
  readonly offset: number;
  readonly width: number;
  readonly fit: Fit;
  /** For a relative operand after `.org`, the address of its end. */
  readonly from: number | undefined;
  /** Its row in the recorder's fields, or NONE. */
  readonly field: number;
}

const columns = {
  tokenLine: Int32Array,
  tokenStart: Int32Array,
  line: Int32Array,
  chunk: Int32Array,
  offset: Int32Array,
  width: Uint8Array,
  fit: Uint8Array,
  from: Int32Array,
  field: Int32Array,
};

/** Keeps operands in columns: as objects, they are much of the garbage collector's work. */
export class OperandList {
  private readonly table = createTable(columns);
  private readonly expressions: Expr[] = [];

  /** `sections` is indexed by chunk. */
  constructor(private readonly sections: readonly Section[]) {}

  add(operand: Operand): void {
    const { table } = this;
    const row = addRow(table);
    this.expressions.push(operand.expr);
    table.tokenLine[row] = operand.token.line;
    table.tokenStart[row] = operand.token.start;
    table.line[row] = operand.line;
    table.chunk[row] = operand.section.chunk;
    table.offset[row] = operand.offset;
    table.width[row] = operand.width;
    table.fit[row] = operand.fit;
    table.from[row] = operand.from ?? NONE;
    table.field[row] = operand.field;
  }

  forEach(visit: (operand: Operand, index: number) => void): void {
    const { table, sections } = this;
    this.expressions.forEach((expr, row) => {
      const operand = {
        token: { line: table.tokenLine[row], start: table.tokenStart[row] },
        line: table.line[row],
        expr,
        section: sections[table.chunk[row]],
        offset: table.offset[row],
        width: table.width[row],
        fit: table.fit[row],
        from: table.from[row] === NONE ? undefined : table.from[row],
        field: table.field[row],
      };
      visit(operand, row);
    });
  }
}
