import { columnsWithRole } from "./columns.js";
import { roleOf, wordsOf } from "./roles.js";
import type { Table } from "./table.js";

/** Centres are printed with few digits, so bins meet within this share of their width. */
const SLACK = 1e-2;

/** A bare "x" may as well count the bins, or be their low edges. */
export function namesCentres(name: string | undefined): boolean {
  return roleOf(name) === "centre" && wordsOf(name!) !== "x";
}

/**
 * The edges of bins that are listed by their centres: from a column of widths or of half widths, or else if the
 * centres are evenly spaced. Uneven centres alone fit many sets of edges, so they give none.
 */
export async function edgesOfCentres(table: Table): Promise<Float64Array | undefined> {
  const found = columnsWithRole(table, "centre").filter((k) => namesCentres(table.columns[k].name));
  const sizes = columnsWithRole(table, "width");
  if (found.length !== 1 || sizes.length > 1) return undefined;
  const { values: centres } = await table.read(found, "any");
  if (centres.length < 2) return undefined;
  if (sizes.length === 0) return evenEdgesAround(centres);
  const { values: widths } = await table.read(sizes, "any");
  const joined = (share: number): Float64Array | undefined => {
    const [lows, highs] = [-share, share].map((side) =>
      centres.map((centre, k) => centre + side * widths[k]),
    );
    const meet = widths.every(
      (width, k) => width > 0 && (k === 0 || Math.abs(lows[k] - highs[k - 1]) <= SLACK * width),
    );
    return meet
      ? tidied(Float64Array.from({ length: lows.length + 1 }, (_, k) => lows[k] ?? highs[k - 1]))
      : undefined;
  };
  return joined(0.5) ?? joined(1);
}

function evenEdgesAround(centres: Float64Array): Float64Array | undefined {
  const step = (centres.at(-1)! - centres[0]) / (centres.length - 1);
  // Any two centres are evenly spaced, which shows nothing.
  const areEven =
    centres.length > 2 &&
    centres.every((centre, k) => Math.abs(centre - centres[0] - k * step) < SLACK * step);
  const edgeAt = (_: unknown, k: number): number => centres[0] + (k - 0.5) * step;
  return areEven ? tidied(Float64Array.from({ length: centres.length + 1 }, edgeAt)) : undefined;
}

/** Without what binary arithmetic adds to sums of decimals, so that 0.9 − 0.1 is the 0.8 of another file. */
function tidied(edges: Float64Array): Float64Array {
  const noise = 1e-9 * (edges[1] - edges[0]);
  return edges.map((edge) => (Math.abs(edge) < noise ? 0 : Number(edge.toPrecision(12))));
}
