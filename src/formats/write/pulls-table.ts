import type { Pull, UnfoldResult } from "../../analysis/result/types.js";
import type { Table } from "./table.js";

/** A terminal gets no more rows than this, and they are the most telling. */
const MOST_ROWS = 20;

export function pullsTable({ pulls = [] }: UnfoldResult, most = MOST_ROWS): Table | undefined {
  if (pulls.length === 0) return undefined;
  const interest = ({ value, error, free }: Pull): number => (free ? 1e100 : Math.abs(value) + 1 - error);
  const kept = new Set(pulls.toSorted((one, other) => interest(other) - interest(one)).slice(0, most));
  const shown = pulls.filter((pull) => kept.has(pull));
  const rounded = (value: number, { error }: Pull): string => {
    const digits = Math.min(Math.max(1 - Math.floor(Math.log10(error)), 2), 8);
    return (Number(value.toFixed(digits)) + 0).toFixed(digits);
  };
  return {
    caption: "Pulls of the profiled nuisances",
    columns: [
      { heading: ["", "Nuisance"], cells: shown.map(({ name }) => name) },
      { heading: ["", "Value"], cells: shown.map((pull) => rounded(pull.value, pull)) },
      { heading: ["", "Error"], cells: shown.map((pull) => rounded(pull.error, pull)) },
      { heading: ["", "As"], cells: shown.map(({ free }) => (free ? "a factor" : "σ")) },
    ],
    notes:
      shown.length < pulls.length
        ? [
            `The other ${pulls.length - shown.length} are pulled and constrained less. The result's JSON has all.`,
          ]
        : [],
  };
}
