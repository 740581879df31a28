import type { Bin, UnfoldResult } from "../../analysis/result/types.js";
import { needsRanges, placeName } from "../../formats/write/bin-axes.js";
import type { Axis } from "../plot/axis.js";
import type { Figure } from "../plot/figure.js";
import type { Panel } from "../plot/panel.js";

const COLUMNS = 3;
const HEIGHT = 120;

/** Small panels in rows, each headed by its bin. The lowest of each column names the axis. */
export function panelForEachBin(
  result: UnfoldResult,
  x: Axis,
  contents: Pick<Panel, "y" | "marks">[],
): Pick<Figure, "panels" | "columns"> {
  const { bins, unit, axes = [] } = result;
  const titleOf = (bin: Bin): string => {
    if (bin.ranges && needsRanges(result)) return placeName(axes, bin.ranges, bin);
    return unit && bin.low !== undefined ? `${bin.label} ${unit}` : bin.label;
  };
  const columns = bins.length === 4 ? 2 : Math.min(COLUMNS, bins.length);
  const panels = contents.map((content, k) => ({
    ...content,
    title: titleOf(bins[k]),
    x: k + columns < bins.length ? { ...x, label: undefined } : x,
    height: columns < COLUMNS ? 1.5 * HEIGHT : HEIGHT,
  }));
  return { panels, columns };
}
