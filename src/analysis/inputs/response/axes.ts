import { InputError } from "../../../errors.js";
import { type Binned, toEdges } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import {
  areBinNumbers,
  closedEdges,
  commonEdges,
  evenEdges,
  locateEdges,
  sameEdges,
  splitEvenly,
} from "../../../histogram/edges.js";
import {
  axisOrder,
  binsIn,
  describeLayout,
  type Dimension,
  isLine,
  type Layout,
  lineLayout,
} from "../../../histogram/layout.js";
import { nameOf } from "../../../histogram/origin.js";
import type { Numbers } from "../../../histogram/types.js";
import type { Notes } from "../../../notes.js";
import { brief, counted, listed } from "../../../wording.js";
import { isByAxis, perAxis } from "../../options/by-axis.js";
import type { AnalysisOptions } from "../../options/types.js";
import { DividedTruth, undividedEdges } from "./divided-truth.js";
import { isRelabelled } from "./given-layout.js";
import type { ResponseTable } from "./types.js";

export interface Axes {
  reco: Binning;
  truth: Binning;
  /** The truth bins of the response as it was given. */
  givenTruth: Binning;
  givenReco: Binning;
  /** The wide edges that the fine bins were made to fit, by axis. */
  wideEdges?: Map<string, Float64Array>;
  /** The truth's several axes, where flat bin numbers in fineBins have made it one row of cells. */
  flattenedFrom?: Layout;
  /** Whether a reco value can be compared with a true one: not where either axis only numbers its bins. */
  comparable: boolean;
  /** Whether the reco blocks are channels, which each see the whole spectrum. */
  hasChannels?: boolean;
}

/** One side of a response, as it was given. */
interface Side {
  layout: Layout;
  /** The edges that number its bins, where the layout does not come from them. */
  numbering?: Float64Array;
  isKnown: boolean;
  flattenedFrom?: Layout;
}

export function chooseAxes(
  table: ResponseTable,
  data: Binned | undefined,
  prior: Binned | undefined,
  options: AnalysisOptions,
  notes: Notes,
): Axes {
  const [m, n] = [table.cells.rows - 2, table.cells.columns - 2];
  const givenReco = sideOf(
    m,
    table.recoLayout,
    table.recoEdges,
    [data, table.reconstructed],
    options.recoBins,
    options.recoEdges !== undefined,
    table.reconstructed,
  );
  let givenTruth = sideOf(
    n,
    table.truthLayout,
    table.truthEdges,
    [table.generated, prior],
    options.fineBins,
    options.truthEdges !== undefined,
  );
  const isNumbered =
    isLine(givenTruth.layout) &&
    !givenTruth.flattenedFrom &&
    areBinNumbers(givenTruth.layout[0].axes[0].edges);
  if (isNumbered && !table.truthLayout && m === n && data?.layout && data.values.length === n) {
    givenTruth = sideOf(
      n,
      undefined,
      givenTruth.layout[0].axes[0].edges,
      [data, table.reconstructed],
      options.fineBins,
      false,
      table.reconstructed,
    );
    notes.read(
      "Truth axis",
      "the response is square, so its truth is taken to have the data's axes (truthEdges gives others)",
    );
  } else if (!givenTruth.isKnown)
    notes.read("Truth axis", "no edges are given, so its bins are numbered from 0");

  const ofData = data && layoutOfData(data, givenReco);
  const shared = ofData ? sharedWithData(givenReco.layout, ofData, data.where, notes) : givenReco.layout;
  const reco = new Binning(
    "reco",
    regrouped(new Binning("reco", shared), options.recoBins, "recoBins", "the reco edges"),
    [givenReco.layout, ofData ?? givenReco.layout],
    givenReco.numbering,
  );
  const whole = new Binning("truth", givenTruth.layout, [], givenTruth.numbering);
  const { undivided } = table;
  // Events were filled into as many closed bins as a count asks for. Open bins, and those that widebin added, come on top.
  const isAsAsked = ({ name, edges }: Dimension, choice: Numbers | number): boolean =>
    undivided?.has(name) ||
    (options.events !== undefined &&
      !options.truthEdges &&
      edges.filter(Number.isFinite).length - 1 === choice);
  const fine = regrouped(whole, options.fineBins, "fineBins", "the response's truth edges", isAsAsked);
  const truth = undivided
    ? new DividedTruth(fine, undivided, [whole.layout])
    : new Binning("truth", fine, [whole.layout], givenTruth.numbering);
  if (reco.bins < m) notes.read("Response", `regrouped to ${counted(reco.bins, "reco bin")}`);
  if (truth.bins < n) notes.read("Response", `regrouped to ${counted(truth.bins, "fine bin")}`);
  if (!truth.isLine) notes.read("Truth axis", describeLayout(truth.layout));
  for (const axis of undivided ? fine[0].axes : []) noteAddedBins(axis, truth, notes);
  return {
    reco,
    truth,
    givenTruth: whole,
    givenReco: new Binning("reco", givenReco.layout, [], givenReco.numbering),
    wideEdges: table.wideEdges,
    flattenedFrom: givenTruth.flattenedFrom,
    comparable:
      (givenReco.isKnown && givenTruth.isKnown) || (!givenReco.isKnown && !givenTruth.isKnown && m === n),
  };
}

function noteAddedBins(axis: Dimension, truth: Binning, notes: Notes): void {
  const closed = undividedEdges(truth, axis).filter(Number.isFinite);
  const own = axis.edges.filter(Number.isFinite);
  const places = [
    { count: own.indexOf(closed[0]), place: `below ${brief(closed[0])}` },
    { count: own.length - 1 - own.indexOf(closed.at(-1)!), place: `above ${brief(closed.at(-1)!)}` },
  ].flatMap(({ count, place }) => (count > 0 ? `${counted(count, "fine bin")} ${place}` : []));
  if (places.length > 0)
    notes.read(
      "Truth axis",
      `${listed(places)}${truth.isLine ? "" : ` along ${axis.name}`}, so that the simulation's shape there does not bias the result`,
    );
}

/** What the response says of its bins, or else the first of the other inputs that has as many. */
function sideOf(
  bins: number,
  own: Layout | undefined,
  edges: Float64Array | undefined,
  others: (Binned | undefined)[],
  regrouping: AnalysisOptions["fineBins"],
  areGiven: boolean,
  /** It was flattened as the response was, while the data may have their axes in another order. */
  simulated?: Binned,
): Side {
  const alike = others.filter((other) => other?.values.length === bins) as Binned[];
  const flat = edges ?? alike.find((other) => other.edges)?.edges;
  if (own)
    return {
      layout: own,
      numbering:
        flat && areBinNumbers(flat) && !(isLine(own) && sameEdges(flat, own[0].axes[0].edges))
          ? flat
          : undefined,
      isKnown: true,
    };
  const borrowed = [simulated, ...alike].find((other) => other?.layout && alike.includes(other))?.layout;
  // Flat bin numbers regroup the row of cells, which then has no axes left.
  const isFlat = regrouping !== undefined && !isByAxis(regrouping);
  if (borrowed && !isFlat) return { layout: borrowed, numbering: flat, isKnown: true };
  return {
    layout: lineLayout(flat ?? evenEdges(0, bins, bins)),
    numbering: areGiven ? alike.find((other) => isRelabelled(other, flat))?.edges : undefined,
    isKnown: flat !== undefined,
    flattenedFrom: borrowed,
  };
}

function layoutOfData({ edges, layout, shape }: Binned, reco: Side): Layout | undefined {
  if (!isLine(reco.layout)) return shape || reco.layout.length > 1 ? undefined : layout;
  return edges && !(reco.numbering && sameEdges(reco.numbering, edges)) ? lineLayout(edges) : undefined;
}

function sharedWithData([{ name, axes }]: Layout, data: Layout, where: string, notes: Notes): Layout {
  const own = data[0].axes;
  const order = axisOrder(axes, own);
  const shared = [
    {
      name,
      axes: axes.map((axis, a) => ({
        ...axis,
        edges: commonEdges(axis.edges, own[order[a]]?.edges ?? [NaN, NaN]),
      })),
    },
  ];
  const both = `${describeLayout(data)}, and the response has ${describeLayout([{ axes }])}`;
  if (own.length !== axes.length || shared[0].axes.some(({ edges }) => edges.length < 2))
    throw new InputError(`${where} has ${both}. Fill both with the same reco bins.`);
  if (binsIn(shared) < Math.max(binsIn(data), binsIn([{ axes }])))
    notes.warn(
      "regrouped",
      `The data have ${both}. Both were regrouped onto their common edges: ${describeLayout(shared)}.`,
    );
  return shared;
}

function regrouped(
  binning: Binning,
  wanted: AnalysisOptions["fineBins"],
  key: string,
  among: string,
  stays?: (axis: Dimension, choice: Numbers | number) => boolean,
): Layout {
  if (wanted === undefined) return binning.layout;
  const choices = perAxis<Numbers | number>(wanted, binning, key);
  return binning.layout.map((block) => ({
    ...block,
    axes: block.axes.map((axis) => {
      const choice = choices.get(axis.name);
      const cuts =
        choice === undefined || stays?.(axis, choice)
          ? undefined
          : cutsFor(axis.edges, choice, isByAxis(wanted) ? `${key}.${axis.name}` : key, among);
      return cuts ? { ...axis, edges: Float64Array.from(cuts, (cut) => axis.edges[cut]) } : axis;
    }),
  }));
}

/** The indices among `edges` of the wanted edges, or of a wanted number of bins. */
export function cutsFor(edges: Float64Array, wanted: Numbers | number, key: string, among: string): number[] {
  if (typeof wanted !== "number") return locateEdges(edges, toEdges(wanted, nameOf(key, wanted)), key, among);
  if (wanted >= edges.length)
    throw new InputError(
      `${key} is ${wanted}, but ${among} make only ${counted(edges.length - 1, "bin")}. Ask for at most that many.`,
    );
  return splitEvenly(closedEdges(edges), wanted);
}
