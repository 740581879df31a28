/** Finds tables that are given as columns by their names, and yields `batch` entries at a time. */
export function locatorOf(tables, batch = 5000) {
  const columnOf = (rows) => {
    if (!Array.isArray(rows[0])) return { values: Float64Array.from(rows) };
    const values = [];
    for (const row of rows) for (const value of row) values.push(value);
    return { values: Float64Array.from(values), counts: Uint32Array.from(rows, ({ length }) => length) };
  };
  const tableOf = (columns) => {
    const entries = Object.values(columns)[0].length;
    async function* chunks(names) {
      for (let start = 0; start < entries; start += batch)
        yield {
          entries: Math.min(batch, entries - start),
          columns: new Map(names.map((name) => [name, columnOf(columns[name].slice(start, start + batch))])),
        };
    }
    return { columns: Object.keys(columns), entries, chunks };
  };
  const locate = async (source) => ({
    file: { format: "table", events: async () => tableOf(tables[source]) },
    sha256: `sum of ${source}`,
  });
  return Object.assign(locate, { expand: async (source) => [source] });
}
