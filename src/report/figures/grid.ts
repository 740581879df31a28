import { extent, least } from "d3-array";
import type { Bin, UnfoldResult } from "../../analysis/result/types.js";
import { needsRanges, placeName } from "../../formats/write/bin-axes.js";
import type { Axis } from "../plot/axis.js";
import type { Figure } from "../plot/figure.js";
import { frameOf, marksOf, type Panel } from "../plot/panel.js";
import type { FigureOptions } from "./common.js";
import type { Slice } from "./slices.js";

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

/** A grid that is about square, with as few holes as can be. */
export function columnsAmong(count: number, most: number): number {
  if (count <= Math.min(3, most)) return count;
  const square = Math.min(Math.ceil(Math.sqrt(count)), most);
  return least([square, Math.min(square + 1, most)], (columns) => (columns - (count % columns)) % columns)!;
}

/** With three axes, a row holds one range of the last, where that fits. */
export function columnsFor(slices: Slice[], { inPage }: FigureOptions): number {
  const lastRange = ({ ranges }: Slice): string => String(Object.values(ranges)[1]);
  const inRow = slices.filter((slice) => lastRange(slice) === lastRange(slices[0])).length;
  if (inRow > 1 && inRow < slices.length && inRow <= (inPage ? 3 : 6)) return inRow;
  return columnsAmong(slices.length, inPage ? 3 : 4);
}

/** Panels that share their y axis need less. A page sets the width itself. */
export function gridWidth(
  columns: number,
  areShared: boolean,
  { inPage }: FigureOptions,
): number | undefined {
  if (inPage) return undefined;
  return areShared ? Math.max(460, 100 + 235 * columns) : Math.max(680, 300 * columns);
}

function domainOf(panel: Panel): [low: number, high: number] {
  const { y } = frameOf(panel, { left: 0, right: 1, top: 0, bottom: 1 });
  return [y.valueAt(1), y.valueAt(0)];
}

/** What any of the panels shows. The margin above is of that whole, or the highest point would touch the frame. */
function sharedDomain(panels: Panel[]): [low: number, high: number] {
  const [low, high] = extent(panels.flatMap(domainOf));
  const isCut = panels.some(({ y }) => y.domain?.[1] !== undefined);
  const y = { ...panels[0].y, domain: [low, isCut ? high : undefined] as const };
  return domainOf({ x: {}, y, marks: panels.flatMap(marksOf) });
}

/** A y axis is named once in a row. With `oneScale`, panels of one quantity share it, and only the lowest name x. */
export function sharingAxes(panels: Panel[], columns: number, oneScale: boolean): Panel[] {
  return panels.map((panel, k) => {
    const isAlike = ({ y }: Panel): boolean => y.label === panel.y.label && !y.log === !panel.y.log;
    const repeats = k % columns > 0 && isAlike(panels[k - 1]);
    const y = { ...panel.y, label: repeats ? undefined : panel.y.label };
    if (!oneScale) return { ...panel, y };
    const isNamedBelow = panels.at(k + columns)?.x.label === panel.x.label;
    return {
      ...panel,
      x: { ...panel.x, label: isNamedBelow ? undefined : panel.x.label },
      y: { ...y, domain: sharedDomain(panels.filter(isAlike)), isShared: repeats },
    };
  });
}
