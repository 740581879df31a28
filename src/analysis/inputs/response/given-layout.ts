import { InputError } from "../../../errors.js";
import { type Binned, toEdges } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { areBinNumbers, checkedEdges } from "../../../histogram/edges.js";
import { isNodes } from "../../../histogram/kinds.js";
import { binsIn, describeLayout, type Layout } from "../../../histogram/layout.js";
import { nameOf } from "../../../histogram/origin.js";
import type { Dataset } from "../../../histogram/types.js";
import { counted } from "../../../wording.js";
import { isByAxis } from "../../options/by-axis.js";
import type { AnalysisOptions } from "../../options/types.js";

type Level = "truth" | "reco";
export type LayoutKeys = Pick<AnalysisOptions, "truthEdges" | "recoEdges" | "truthBinning" | "recoBinning">;

/** The axes that the options give to one side of the response, by a TUnfoldBinning or by edges for each name. */
export function givenLayout(keys: LayoutKeys, level: Level): { layout: Layout; where: string } | undefined {
  const [nodes, edges] = [keys[`${level}Binning`], keys[`${level}Edges`]];
  if (nodes) {
    const where = nameOf(`${level}Binning`, nodes);
    if (!isNodes(nodes))
      throw new InputError(`${where} is not a TUnfoldBinning. Name one, or give ${level}Edges.`);
    const layout = nodes.nodes.map(({ name, axes }) => ({
      name,
      axes: axes.map((axis) => ({
        ...axis,
        edges: checkedEdges(axis.edges, `the ${axis.name} axis of ${where}`),
      })),
    }));
    return { layout, where };
  }
  if (!isByAxis<Dataset>(edges)) return undefined;
  const axes = Object.entries(edges).map(([name, given]) => ({
    name,
    edges: toEdges(given, nameOf(`${level}Edges.${name}`, given)),
  }));
  return { layout: [{ axes }], where: `${level}Edges` };
}

/** The edges of the only axis, where the options give them bare. */
export function givenEdges(keys: LayoutKeys, level: Level): Float64Array | undefined {
  const edges = keys[`${level}Edges`];
  return edges && !isByAxis<Dataset>(edges) ? toEdges(edges, nameOf(`${level}Edges`, edges)) : undefined;
}

/** The given layout, once it is known to have as many bins as that side of the response. */
export function fittingLayout(
  keys: LayoutKeys,
  level: Level,
  bins: number,
  response: string,
): Layout | undefined {
  const given = givenLayout(keys, level);
  if (given && binsIn(given.layout) !== bins)
    throw new InputError(
      `${given.where} has ${describeLayout(given.layout)}, but ${response} has ${counted(bins, `${level} bin`)}. Check that they belong together, and check truthAxis.`,
    );
  return given?.layout;
}

/** A histogram of several axes in the order of a flattened matrix, to tell that matrix's sides apart. */
export function asFlattened(
  histogram: Binned | undefined,
  level: Level,
  layout: Layout | undefined,
): Binned | undefined {
  if (!layout || !histogram?.layout || histogram.shape) return histogram;
  const binning = new Binning(level, layout);
  // Where it is coarser than the matrix, it sets no limit on any cell.
  return binning.accepts(histogram)
    ? binning.place(histogram)
    : { values: new Float64Array(binning.bins).fill(Number.MAX_VALUE), where: histogram.where };
}

/** Whether a histogram only numbers the bins that have these edges. */
export function isRelabelled(histogram: Binned | undefined, edges: Float64Array | undefined): boolean {
  const own = histogram?.edges;
  return !!own && own.length === edges?.length && areBinNumbers(own) && !areBinNumbers(edges);
}

export function relabelled<Given extends Binned | undefined>(
  histogram: Given,
  edges: Float64Array | undefined,
): Given {
  return isRelabelled(histogram, edges) ? { ...histogram, edges } : histogram;
}
