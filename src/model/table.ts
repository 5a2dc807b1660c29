type Column = Uint8Array | Int32Array | Float64Array;
type ColumnType = new (length: number) => Column;
type Schema = Record<string, ColumnType>;

/** Rows stored as one typed array for each column. Entries from `count` on are unused. */
export type Table<S extends Schema> = { count: number; capacity: number } & {
  [Name in keyof S]: InstanceType<S[Name]>;
};

export function createTable<S extends Schema>(schema: S, capacity = 1024): Table<S> {
  const columns = Object.entries(schema).map(([name, Type]) => [name, new Type(capacity)]);
  return Object.fromEntries([["count", 0], ["capacity", capacity], ...columns]) as Table<S>;
}

/**
 * Adds a row of zeros and gives its index. Growing replaces the columns, so do not hold on to them.
 * V8 cannot specialise a function that sees every kind of table, so the busiest callers spell it out.
 */
export function addRow(table: { count: number; capacity: number }): number {
  const row = table.count++;
  if (row === table.capacity) grow(table);
  return row;
}

/** Makes room for more rows than `count`. */
export function grow(table: { count: number; capacity: number }): void {
  // Untouched capacity costs nothing, while each copy touches fresh memory.
  table.capacity = Math.max(16, table.count * (table.count < 1 << 19 ? 8 : 2));
  for (const [name, column] of columnsOf(table)) {
    const grown = emptyLike(column, table.capacity);
    grown.set(column);
    Object.assign(table, { [name]: grown });
  }
}

/** Keeps only the given rows, in the given order. */
export function selectRows(
  table: { count: number; capacity: number },
  rows: ArrayLike<number>,
): void {
  for (const [name, column] of columnsOf(table)) {
    const selected = emptyLike(column, rows.length);
    for (let row = 0; row < rows.length; row++) selected[row] = column[rows[row]];
    Object.assign(table, { [name]: selected });
  }
  table.count = table.capacity = rows.length;
}

function columnsOf(table: object): [string, Column][] {
  return Object.entries(table).filter((entry): entry is [string, Column] =>
    ArrayBuffer.isView(entry[1]),
  );
}

function emptyLike(column: Column, length: number): Column {
  return new (column.constructor as ColumnType)(length);
}
