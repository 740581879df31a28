export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

export const percent = (share) => `${Number((100 * share).toFixed(1))}%`;

/**
 * The mean milliseconds of as many calls as fit in the budget, and at least one. A median of short calls
 * would leave out garbage collection, and the pauses that a slower peer cannot escape.
 */
export function meanTime(run, budget) {
  const start = performance.now();
  let calls = 0;
  do {
    run();
    calls++;
  } while (performance.now() < start + budget);
  return (performance.now() - start) / calls;
}

/** Prints objects as a Markdown table, with their keys as its heading. Numbers get three digits. */
export function printTable(rows) {
  const text = (cell) => (typeof cell === "number" ? String(Number(cell.toPrecision(3))) : (cell ?? ""));
  const keys = Object.keys(rows[0]);
  const lines = [keys, ...rows.map((row) => keys.map((key) => text(row[key])))];
  const widths = keys.map((_, k) => Math.max(...lines.map((line) => line[k].length)));
  const rule = widths.map((width) => "-".repeat(width));
  for (const line of lines.toSpliced(1, 0, rule))
    console.log(`| ${line.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |`);
}
