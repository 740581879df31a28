import type { Binning } from "../../histogram/binning.js";
import { type Dimension, type Ranges, rangesLabel } from "../../histogram/layout.js";
import type { Settings } from "../options/settings.js";
import type { Bin } from "./bin-geometry.js";

/** The axes of the response's own truth whose bins are categories. Edges that the user gives come before labels. */
export function categoricalAxes({ truthLabels, truthEdges }: Settings, givenTruth: Binning): Dimension[] {
  if (truthEdges) return [];
  const axes = givenTruth.layout.flatMap((block) => block.axes);
  const labelled = givenTruth.isLine ? [{ ...axes[0], binLabels: truthLabels ?? axes[0].binLabels }] : axes;
  return labelled.filter(({ binLabels, edges }) => binLabels?.length === edges.length - 1);
}

/** The bin under the names of the categories that it holds. `ranges` are those that its label ends with. */
export function withCategories(bin: Bin, ranges: Ranges, axes: readonly Dimension[], isNamed: boolean): Bin {
  const entries = axes.flatMap(({ name, edges, binLabels }) => {
    const [from, to] = Object.hasOwn(ranges, name) ? ranges[name].map((edge) => edges.indexOf(edge)) : [];
    const held = from >= 0 && to >= 0 ? binLabels!.slice(from, to).filter(Boolean) : [];
    return held.length > 0 ? [[name, held.join(" + ")] as const] : [];
  });
  if (entries.length === 0) return bin;
  const categories = Object.fromEntries(entries);
  const node = bin.label.slice(0, -rangesLabel(ranges, isNamed).length);
  return { ...bin, label: node + rangesLabel(ranges, isNamed, categories), categories };
}
