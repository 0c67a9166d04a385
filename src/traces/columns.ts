type Column = Uint8Array | Int32Array | Float64Array;

/** Makes sure that row `index` exists, in a table that keeps a typed array for each field. */
export function withRow<Columns extends Record<string, Column>>(
  columns: Columns,
  index: number,
  columnsFor: (rows: number) => Columns,
): Columns {
  for (const name in columns) {
    if (index < columns[name].length) return columns;
    break;
  }
  const larger = columnsFor(index * 2);
  for (const name in columns) larger[name].set(columns[name]);
  return larger;
}
