import { InputError } from "../../../errors.js";
import type { Binned } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { areBinNumbers, binOf } from "../../../histogram/edges.js";
import { describeLayout, lineLayout, type Ranges } from "../../../histogram/layout.js";
import { histogramOf } from "../../../histogram/origin.js";
import type { Dataset } from "../../../histogram/types.js";
import { over } from "../../../numerics/vector.js";
import { brief, counted } from "../../../wording.js";
import { ONE_ROUNDED } from "./kind.js";

/** An efficiency or an acceptance, which is given apart from the response. */
export interface GivenShares {
  /** For each of the response's own bins on that side. */
  values: Float64Array;
  /** The bin of the given histogram that each of those is in, and the relative error of each given bin. */
  sources: Int32Array;
  relativeErrors?: Float64Array;
}

/** `own` is that side of the response as it was given, and `used` as it is unfolded. */
export function readShares(key: string, given: Dataset, own: Binning, used: Binning): GivenShares {
  const histogram = histogramOf(key, given);
  const { values, variances, where } = histogram;
  const wrong = values.find((value) => value < 0 || value > ONE_ROUNDED);
  if (wrong !== undefined)
    throw new InputError(
      `${where} has the value ${brief(wrong)}, and an ${key.split(".").at(-1)} is between 0 and 1. If it is in percent, give it as {source, scale: 0.01}.`,
    );
  const relativeErrors = variances && over(variances.map(Math.sqrt), values);
  const unaligned = unalignedShares(histogram, own, used);
  if (unaligned) return { ...unaligned, relativeErrors };
  const sources = sourcesOf(histogram, own);
  return { values: Float64Array.from(sources, (bin) => values[bin]), sources, relativeErrors };
}

/**
 * A published efficiency has edges of its own. A bin that one of them cuts gets the mean of both sides, by width.
 * One that regrouping leaves out needs no value, since it is not reported, and gets the nearest.
 */
function unalignedShares({ values, edges }: Binned, given: Binning, used: Binning): GivenShares | undefined {
  if (!given.isLine || !edges || areBinNumbers(edges)) return undefined;
  const nearest = (x: number): number => Math.min(Math.max(binOf(edges, x), 0), values.length - 1);
  const means = new Float64Array(given.bins);
  const sources = new Int32Array(given.bins);
  for (let j = 0; j < given.bins; j++) {
    const [low, high] = [given.edges[j], given.edges[j + 1]];
    const slack = 1e-4 * (high - low);
    if (!Number.isFinite(slack)) return undefined;
    const isUsed = high - slack > used.edges[0] && low + slack < used.edges.at(-1)!;
    const [first, last] = [nearest(low + slack), nearest(high - slack)];
    const isCovered = low + slack >= edges[0] && high - slack <= edges.at(-1)!;
    const isCoarser = [first, last].every((k) => edges[k + 1] - edges[k] >= high - low - slack);
    if (isUsed && !(isCovered && isCoarser && last - first <= 1)) return undefined;
    const share = last === first + 1 ? (edges[last] - low) / (high - low) : 1;
    means[j] = share * values[first] + (1 - share) * values[last];
    sources[j] = share < 0.5 ? last : first;
  }
  return { values: means, sources };
}

/** Shares may have the response's bins or wider ones, but no finer: those would need a spectrum to be averaged. */
function sourcesOf({ values, edges, layout, shape, where }: Binned, side: Binning): Int32Array {
  const own = side.isLine ? edges && !areBinNumbers(edges) && lineLayout(edges) : !shape && layout;
  if (!own && values.length === side.bins) return Int32Array.from(values.keys());
  const given = own && new Binning(side.level, own);
  const sources =
    given && Array.from({ length: side.bins }, (_, j) => holderOf(side.rangesOf(j), given, side));
  if (sources && !sources.includes(-1)) return Int32Array.from(sources);
  throw new InputError(
    `${where} has ${own ? describeLayout(own) : counted(values.length, "value")}, but the response's ${side.level} has ${describeLayout(side.layout)}. ` +
      `Give one value for each of those bins, or for wider ones that cover them all. ${side.level === "truth" ? "fineBins" : "recoBins"} can leave out those at the ends.`,
  );
}

function holderOf(ranges: Ranges, given: Binning, side: Binning): number {
  const indices = given.layout[0].axes.map(({ name, edges }) => {
    const [low, high] = ranges[side.partnerOf(name, given) ?? ""] ?? [NaN, NaN];
    // An open bin has no width, and takes its slack from its finite edge.
    const finite = [low, high].filter(Number.isFinite);
    const slack = 1e-4 * Math.min(high - low, ...finite.map((edge) => Math.abs(edge) + 1));
    const index = binOf(edges, low === -Infinity ? -Number.MAX_VALUE : low + slack);
    return index >= 0 && high - slack <= edges[index + 1] ? index : -1;
  });
  return indices.includes(-1) ? -1 : given.targetAt(0, indices);
}
