import type { Binned } from "../../histogram/binned.js";
import { Binning } from "../../histogram/binning.js";
import { sizeNoun } from "../../histogram/layout.js";

/** Something that a histogram may have been divided by. */
export interface BinSizes {
  /** NaN for an open bin. */
  sizes: Float64Array;
  /** Such as "width", "width along pt" or "area", and its plural. */
  noun: string;
  plural: string;
}

/** The bins' whole sizes, and with several axes their widths along each. */
export function binSizesOf(binning: Binning): BinSizes[] {
  const ranges = Array.from({ length: binning.bins }, (_, bin) => binning.rangesOf(bin));
  const sizesAlong = (names: string[]): Float64Array =>
    Float64Array.from(ranges, (own) => {
      const size = names.reduce(
        (product, name) => product * (own[name] ? own[name][1] - own[name][0] : 1),
        1,
      );
      return size < Infinity ? size : NaN;
    });
  const { names } = binning;
  const noun = sizeNoun(names.length);
  const whole = { sizes: sizesAlong(names), noun, plural: `${noun}s` };
  if (names.length < 2) return [whole];
  return [
    whole,
    ...names.map((name) => ({
      sizes: sizesAlong([name]),
      noun: `width along ${name}`,
      plural: `widths along ${name}`,
    })),
  ];
}

/** A histogram's own bins. A flattened one has those of the analysis, if it has as many. */
export function binningOfHistogram(
  { values, edges, layout, shape }: Binned,
  analysis: Binning,
): Binning | undefined {
  if (layout && !shape && !analysis.isLine) return new Binning(analysis.level, layout);
  if (!analysis.isLine) return values.length === analysis.bins ? analysis : undefined;
  return edges && Binning.line(analysis.level, edges);
}
