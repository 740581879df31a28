import { InputError } from "../../../errors.js";
import type { Binned } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { areBinNumbers, commonEdges, describeEdges, sameEdges } from "../../../histogram/edges.js";
import {
  axisOrder,
  binsIn,
  describeLayout,
  type Dimension,
  type Layout,
  lineLayout,
  sizesOf,
} from "../../../histogram/layout.js";
import { brief, counted, named } from "../../../wording.js";
import { type Frame, membersOf, ownersOf, truthBinsOf, wideEdgesOf, wideSizesOf } from "./frame.js";

/** A prediction's own bins. */
export interface GivenBins {
  /** The length, area or volume of each. */
  sizes: Float64Array;
  /** How many axes those sizes are along. */
  axes: number;
  /** The fine bins of each part of the truth that its bins add up to. */
  groups: number[][];
  /** The group of each of its bins; or −1. */
  targets: number[];
}

export function givenBinsOf(frame: Frame, given: Binned): GivenBins {
  const [truth, members] = [truthBinsOf(frame), membersOf(frame)];
  const layout = givenLayoutOf(frame, truth, given);
  if (layout) return regrouped(frame, truth, layout, given.where);
  const { values, edges, shape, where } = given;
  const ends = [frame.bins[0].low, ...frame.bins.map(({ high }) => high)].map(Number);
  const isList = !shape && (!edges || areBinNumbers(edges) || sameEdges(edges, ends));
  if (isList && members?.length === values.length)
    return {
      sizes: wideSizesOf(frame),
      axes: frame.quantity.along ? 1 : wideAxesOf(frame, truth).length,
      groups: members,
      targets: Array.from(members.keys()),
    };
  const has = edges
    ? `one axis, with ${describeEdges(edges)}`
    : `${shape ? `${shape.join(" × ")} values` : counted(values.length, "value")} and no edges`;
  throw new InputError(
    `${where} has ${has}. Give it its ${truth.isLine ? "edges" : "axes"}, or fill it in ${binsToFill(frame)}.`,
  );
}

/** Undefined where it can only be a list of the wide bins. */
function givenLayoutOf(
  frame: Frame,
  truth: Binning,
  { values, edges, layout, shape }: Binned,
): Layout | undefined {
  if (truth.isLine)
    return edges ? lineLayout(edges) : values.length === truth.bins ? truth.layout : undefined;
  if (layout && !shape) return layout;
  const wide = wideAxesOf(frame, truth);
  if (shape)
    return [truth.layout, [{ axes: wide }]].find(
      ([block, other]) => !other && sizesOf(block).join() === shape.join(),
    );
  const isFlat = !edges || areBinNumbers(edges) || sameEdges(edges, truth.edges);
  if (isFlat && values.length === truth.bins) return truth.layout;
  // The numbers of a TUnfoldBinning's bins are no places on its axis.
  if (isFlat && truth.layout.length > 1 && values.length === frame.bins.length) return undefined;
  return edges && wide.length === 1 ? lineLayout(edges, wide[0].name) : undefined;
}

/** The axes that the wide bins are not summed over, with all their edges. */
function wideAxesOf({ bins }: Frame, truth: Binning): Dimension[] {
  return truth.names
    .map((name) => ({
      name,
      edges: Float64Array.from(new Set(bins.flatMap(({ ranges }) => ranges?.[name] ?? []))).sort(),
    }))
    .filter(({ edges }) => edges.length > 0);
}

/** Onto the edges that it shares with the fine bins. A single grid stands for the node that the wide bins are in. */
function regrouped(frame: Frame, truth: Binning, layout: Layout, where: string): GivenBins {
  const members = membersOf(frame) ?? Array.from({ length: truth.bins }, (_, j) => [j]);
  const owners = ownersOf(members, truth.bins);
  const refusal = (reason: string): InputError =>
    new InputError(`${where} has ${describeLayout(layout)}, ${reason}. Fill it in ${binsToFill(frame)}.`);
  const used = [...new Set(members.flat().map((j) => truth.cellOf(j).block))];
  const blocks = layout.length === truth.layout.length ? Array.from(layout.keys()) : used;
  if (blocks.length !== layout.length) throw refusal("which are not the result's nodes");

  const [groups, targets]: [number[][], number[]] = [[], []];
  blocks.forEach((block, b) => {
    const { axes } = truth.layout[block];
    const own = withSummedAxes(layout[b].axes, axes, wideAxesOf(frame, truth));
    if (!own) throw refusal("which are not the result's axes");
    const order = axisOrder(axes, own);
    const common = axes.map(({ name, edges }, a) => {
      const shared = commonEdges(edges, own[order[a]].edges);
      const lacking = neededEdges(truth, owners, axes[a]).filter((edge) => !shared.includes(edge));
      if (lacking.length === 0 && shared.length > 1) return { name, edges: shared };
      const missed = Array.from(lacking.length > 0 ? lacking : edges, (edge) => brief(edge));
      throw refusal(`and lacks the result's ${named("edge", missed)}${truth.isLine ? "" : ` along ${name}`}`);
    });
    const shared = new Binning("truth", [{ axes: common }]);
    const placesOfBins = (from: readonly Dimension[]): number[] => {
      const binning = new Binning("truth", [{ axes: from }]);
      const found = shared.targetsOf(binning, where).subarray(0, binning.bins);
      return Array.from(found, (target) => (target < shared.bins ? groups.length + target : -1));
    };
    const [ofGiven, ofFine] = [placesOfBins(own), placesOfBins(axes)];
    const first = binsIn(truth.layout.slice(0, block));
    ofGiven.forEach((target) => targets.push(target));
    ofFine.forEach((target, j) => target >= 0 && (groups[target] ??= []).push(first + j));
  });
  const own = new Binning("truth", layout);
  return { sizes: own.volumes(), axes: own.names.length, groups, targets };
}

/** A projection is one bin along each axis that the result sums over. Undefined where the axes do not match. */
function withSummedAxes(
  given: readonly Dimension[],
  axes: readonly Dimension[],
  wide: readonly Dimension[],
): readonly Dimension[] | undefined {
  if (given.length === axes.length) return given;
  if (given.length !== wide.length) return undefined;
  const order = axisOrder(wide, given);
  return [
    ...given.map(({ edges }, g) => ({ name: wide[order.indexOf(g)].name, edges })),
    ...axes
      .filter(({ name }) => !wide.some((axis) => axis.name === name))
      .map(({ name, edges }) => ({ name, edges: Float64Array.of(edges[0], edges.at(-1)!) })),
  ];
}

/** Those at which a wide bin begins or ends. */
function neededEdges(truth: Binning, owners: Int32Array, axis: Dimension): Float64Array {
  const lines = truth.lines(axis.name).filter((line) => line.axis === axis);
  return axis.edges.filter((_, k) =>
    lines.some(({ bins }) => (owners[bins[k - 1]] ?? -1) !== (owners[bins[k]] ?? -1)),
  );
}

function binsToFill(frame: Frame): string {
  const edges = wideEdgesOf(frame);
  const wide = edges ? describeEdges(edges) : `${counted(frame.bins.length, "value")}, in the result's order`;
  return [
    ...(frame.fine ? [`the fine bins (${describeLayout(truthBinsOf(frame).layout)})`] : []),
    ...(frame.fine?.functionals ? [] : [`the wide bins (${wide})`]),
  ].join(" or ");
}
