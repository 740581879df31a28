import { InputError } from "../errors.js";
import { toMatrix, toVector } from "../histogram/binned.js";
import { centresOf } from "../histogram/edges.js";
import { type SparseRow, sparseRow } from "../numerics/sparse.js";
import type { Polyhedron } from "../solver/problem.js";
import { shapeConstraints, withRows } from "../solver/shapes.js";
import { brief, counted, listed } from "../wording.js";
import type { Settings } from "./settings.js";
import { nameOf } from "./provenance.js";

export type Assumptions = Pick<Settings, "shape" | "ratioSlope" | "constraints" | "unit">;

/** A ratio between neighbours beyond e to this power constrains nothing that doubles can hold. */
const FREE_RATIO = 25;

/** All that is assumed of the spectrum, as Aλ ≤ b. `prior` has an entry for each unknown. */
export function constraintsOf(
  { shape, ratioSlope, constraints }: Assumptions,
  edges: Float64Array,
  prior: Float64Array,
): Polyhedron {
  const n = edges.length - 1;
  let allowed = shapeConstraints(shape, edges, prior.length - n);
  if (ratioSlope !== undefined) {
    const rows = slopeRows(ratioSlope, centresOf(edges), prior);
    allowed = withRows(allowed, rows, new Float64Array(rows.length));
  }
  if (!constraints) return allowed;
  const [aName, bName] = [nameOf("constraints.A", constraints.A), nameOf("constraints.b", constraints.b)];
  const [A, b] = [toMatrix(constraints.A, aName), toVector(constraints.b, bName)];
  if (A.columns !== n || A.rows !== b.length)
    throw new InputError(
      `${aName} is ${A.rows} × ${A.columns}, but must be ${b.length} × ${n}: a row for each entry of ${bName}, and a column for each fine bin.`,
    );
  return withRows(allowed, A.toRows().map(sparseRow), b);
}

/** Keeps λ / prior within a factor exp(slope × distance) of its neighbour's. A bin with no prior has no ratio. */
function slopeRows(slope: number, centres: Float64Array, prior: Float64Array): SparseRow[] {
  const bins = Array.from(centres.keys()).filter((j) => prior[j] > 0);
  return bins.slice(1).flatMap((next, k): SparseRow[] => {
    const bin = bins[k];
    const exponent = slope * (centres[next] - centres[bin]);
    if (exponent > FREE_RATIO) return [];
    const [factor, ratio] = [Math.exp(exponent), prior[next] / prior[bin]];
    return [
      [
        [bin, -factor * ratio],
        [next, 1],
      ],
      [
        [bin, ratio / factor],
        [next, -1],
      ],
    ];
  });
}

export function describeAssumptions({ shape, ratioSlope, constraints, unit }: Assumptions): string[] {
  const isNonNegative = shape.includes("nonnegative") || !shape.includes("none");
  const traits = [
    ...(isNonNegative ? ["non-negative"] : []),
    ...shape.filter((name) => name !== "none" && name !== "nonnegative"),
  ];
  return [
    ...(traits.length > 0 ? [`the spectrum is ${listed(traits)}`] : []),
    ...(ratioSlope === undefined
      ? []
      : [`ln(truth / prior) changes by at most ${brief(ratioSlope)} per ${unit ?? "unit"}`]),
    ...(constraints
      ? [`the fine bins meet ${counted(toVector(constraints.b, "constraints.b").length, "given constraint")}`]
      : []),
  ];
}
