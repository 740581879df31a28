import type { StoredLayout, UnfoldResult } from "../analysis/result/types.js";
import type { BiasAwareResult } from "../intervals/types.js";
import { cellCount } from "../numerics/grid.js";
import { sum } from "../numerics/vector.js";
import type { CoverageResult } from "../study/result.js";

/** Names a list that has the wrong length. */
export function misfitIn(result: UnfoldResult | CoverageResult): string | undefined {
  const differ = (lists: unknown[][], length = result.bins.length): boolean =>
    lists.some((list) => list.length !== length);
  if (differ(Object.values(result.methods).flatMap(listsOverBins)))
    return "a method has not one entry for each bin";
  const names = result.axes?.map(({ name }) => name) ?? [];
  if (result.bins.some(({ ranges = {} }) => Object.keys(ranges).some((name) => !names.includes(name))))
    return "a bin has a range along an axis that is not among its axes";
  if (result.format === "widebin-coverage") return undefined;
  if (!layoutsFit(result)) return "a layout has not as many bins as its edges";
  const { bend, fine, predictions = [], methods } = result;
  if (differ(predictions.flatMap(({ values, up = values, down = values }) => [values, up, down])))
    return "a prediction has not one value for each bin";
  if (differ(bend?.sensitivity?.map(({ intervals }) => intervals) ?? []))
    return "the sensitivity to the bend has not one interval for each bin";
  if (
    fine?.multiplicative &&
    differ([fine.multiplicative.sizedAt, fine.multiplicative.covariance, ...fine.multiplicative.covariance])
  )
    return "the part of the covariance that scales has not one entry for each bin";
  const kernel = methods["bias-aware"]?.kernel ?? [];
  if (
    fine &&
    differ(
      [fine.prior, fine.totalKernel ?? fine.prior, ...(fine.sliceKernels ?? []), ...kernel],
      fine.edges.length - 1 + (fine.sides ?? fine.outside).length,
    )
  )
    return "the kernel or the prior has not one entry for each fine bin";
  return undefined;
}

function layoutsFit({ fine, view: { reco, response } }: UnfoldResult): boolean {
  const fits = (layout?: StoredLayout, edges: number[] = []): boolean =>
    !layout ||
    sum(layout.map(({ axes }) => cellCount(axes.map((axis) => axis.edges.length - 1)))) === edges.length - 1;
  return (
    fits(fine?.layout, fine?.edges) &&
    fits(reco.layout, reco.edges) &&
    fits(response.truthLayout, response.truthEdges) &&
    fits(response.recoLayout, response.recoEdges)
  );
}

function listsOverBins(method: object): unknown[][] {
  const { shifts = [], errors = [], ...rest } = method as Partial<BiasAwareResult>;
  const lists = Object.entries(rest).flatMap(([key, list]): unknown[][] =>
    Array.isArray(list) && !key.startsWith("joint") ? [list] : [],
  );
  return [
    ...lists,
    ...(rest.covariance ?? []),
    ...(rest.statisticalCovariance ?? []),
    ...[...shifts, ...errors].map(({ values }) => values),
  ];
}
