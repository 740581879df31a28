/** A number for a message: as short as six significant digits allow. */
export function brief(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function percent(share: number, digits = 4): string {
  return `${brief(100 * share, digits)}%`;
}

/** "2,000". The locale machinery would take longer to start than an unfolding takes to solve. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 bin", "2,000 bins". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b and c", cut short where there are many. */
export function listed(items: readonly string[], most = 6): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** "bin a" or "bins a and b". */
export function named(noun: string, items: readonly string[]): string {
  return `${noun}${items.length === 1 ? "" : "s"} ${listed(items)}`;
}
