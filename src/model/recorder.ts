import type { Bits } from "./bits.ts";
import type { Role } from "./cpu.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Formula } from "./formula.ts";
import {
  fieldColumns,
  type Kind,
  lineColumns,
  type Mention,
  NONE,
  type Program,
  type Region,
  statementColumns,
} from "./program.ts";
import { createTable, grow, selectRows } from "./table.ts";

const chunkColumn = { chunk: Int32Array };

/**
 * Collects a program's tables while it is assembled. Until `place` is called, each offset counts
 * from the start of a chunk: any stretch of bytes that moves as one, such as a section or a part
 * of it. The assembler numbers the chunks, and fills in the other columns of the rows it is given.
 */
export class Recorder {
  readonly files: SourceFile[] = [];
  readonly lines = createTable({ ...lineColumns, ...chunkColumn });
  readonly statements = createTable({ ...statementColumns, ...chunkColumn });
  readonly fields = createTable({ ...fieldColumns, ...chunkColumn });
  private readonly formulas: Formula<Mention>[] = [];
  private readonly fileIndices = new Map<SourceFile, number>();

  fileIndex(file: SourceFile): number {
    let index = this.fileIndices.get(file);
    if (index === undefined) this.fileIndices.set(file, (index = this.files.push(file) - 1));
    return index;
  }

  /** Adds a line of kind Empty. Its size follows from its statements. */
  addLine(
    file: number,
    number: number,
    start: number,
    end: number,
    parent: number,
    chunk: number,
    offset: number,
  ): number {
    const { lines } = this;
    const row = lines.count++;
    if (row === lines.capacity) grow(lines);
    lines.file[row] = file;
    lines.number[row] = number;
    lines.start[row] = start;
    lines.end[row] = end;
    lines.parent[row] = parent;
    lines.chunk[row] = chunk;
    lines.offset[row] = offset;
    return row;
  }

  /** A statement whose size is still 0 when it is placed is dropped. */
  addStatement(chunk: number, offset: number, size: number, kind: Kind, line: number): number {
    const { statements } = this;
    const row = statements.count++;
    if (row === statements.capacity) grow(statements);
    statements.chunk[row] = chunk;
    statements.offset[row] = offset;
    statements.size[row] = size;
    statements.kind[row] = kind;
    statements.line[row] = line;
    return row;
  }

  /** Adds a whole, numeric field of value 0, without a symbol or a span. */
  addField(chunk: number, offset: number, bits: Bits, role: Role, line: number): number {
    const { fields } = this;
    const row = fields.count++;
    if (row === fields.capacity) grow(fields);
    fields.chunk[row] = chunk;
    fields.offset[row] = offset;
    fields.width[row] = bits.size;
    fields.bits[row] = bits.id;
    fields.role[row] = role;
    fields.line[row] = line;
    fields.symbol[row] = fields.formula[row] = fields.spanStart[row] = fields.spanEnd[row] = NONE;
    return row;
  }

  setFormula(field: number, formula: Formula<Mention> | undefined): void {
    if (formula !== undefined) this.fields.formula[field] = this.formulas.push(formula) - 1;
  }

  /**
   * Turns chunk offsets into image offsets and sorts into image order, after which the row numbers
   * of statements and fields are void. `starts` has each chunk's image offset, or NONE.
   */
  place(
    starts: ArrayLike<number>,
  ): Pick<Program, "files" | "lines" | "statements" | "fields" | "formulas"> {
    const { files, lines, statements, fields, formulas } = this;
    for (const table of [lines, statements, fields]) relocate(table, starts);
    for (let row = 0; row < statements.count; row++) {
      const line = statements.line[row];
      if (statements.size[row] === 0) statements.offset[row] = NONE;
      else if (statements.offset[row] === NONE) continue;
      else if (statements.offset[row] === lines.offset[line] + lines.size[line]) {
        lines.size[line] += statements.size[row];
      }
    }
    keepInImageOrder(statements);
    keepInImageOrder(fields);
    return { files, lines, statements, fields, formulas };
  }
}

interface ChunkedRows {
  count: number;
  capacity: number;
  readonly chunk: Int32Array;
  readonly offset: Int32Array;
}

function relocate({ count, chunk, offset }: ChunkedRows, starts: ArrayLike<number>): void {
  for (let row = 0; row < count; row++) {
    const start = chunk[row] === NONE ? NONE : starts[chunk[row]];
    offset[row] = start === NONE ? NONE : start + offset[row];
  }
}

function keepInImageOrder(table: ChunkedRows): void {
  const { count, offset } = table;
  const columns = Object.values(table).filter((column) =>
    ArrayBuffer.isView(column),
  ) as Int32Array[];
  let kept = 0;
  let sorted = true;
  for (let start = 0, last = 0; start < count; start++) {
    let end = start;
    for (; end < count && offset[end] !== NONE; last = offset[end++])
      sorted &&= offset[end] >= last;
    // Closing the gaps in place spares a copy of the whole table.
    if (kept < start) for (const column of columns) column.copyWithin(kept, start, end);
    kept += end - start;
    start = end;
  }
  table.count = kept;
  if (sorted) return;
  // Unlike a typed one, a plain array is sorted by merging the runs that are in order already.
  const rows = Array.from({ length: kept }, (_, row) => row);
  selectRows(
    table,
    rows.sort((a, b) => offset[a] - offset[b] || a - b),
  );
}

/** Sorts into image order, drops empty regions, and joins neighbours of one bank in offset and address. */
export function mergeRegions(regions: readonly Region[]): Region[] {
  const merged: Region[] = [];
  for (const next of regions.filter(({ size }) => size > 0).sort((a, b) => a.offset - b.offset)) {
    const last = merged.at(-1);
    if (
      last &&
      last.offset + last.size === next.offset &&
      last.address + last.size === next.address &&
      last.bank === next.bank
    ) {
      merged[merged.length - 1] = { ...last, size: last.size + next.size };
    } else merged.push(next);
  }
  return merged;
}
