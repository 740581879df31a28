export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

/** The median milliseconds of one call, over as many calls as fit in the budget, and at least one. */
export function medianTime(run, budget) {
  const times = [];
  const deadline = performance.now() + budget;
  do {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  } while (performance.now() < deadline);
  return median(times);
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
