import { cross, least, max, range, sort, sum } from "d3-array";
import type { Content } from "../markup.js";
import type { Frame, Mark } from "./marks.js";
import { marksOf, type Panel } from "./panel.js";
import type { Box } from "./shapes.js";

/** A block that stands inside a panel: a legend, or an experiment's label. */
export interface Inset {
  width: number;
  height: number;
  draw(left: number, top: number): Content;
}

/** Blocks in one corner stand under each other. */
const CORNERS = ["top left", "top right", "bottom left", "bottom right"] as const;
type Corner = (typeof CORNERS)[number];
type Arrangement = { inset: Inset; corner: Corner }[];

const [LABEL_COSTS, LEGEND_COSTS, FORM_COST] = [[0, 0.02, 0.12, 0.3], [0.01, 0, 0.03, 0.06], 0.2];

/** In pixels: from the frame, whose ticks point inward, and from all else. */
const [MARGIN, CLEARANCE] = [13, 6];
/** By how much of its length the y axis may grow. Beyond that, the data would be squeezed too much. */
const [MOST_GROWTH, GROWTH_STEP] = [0.85, 0.05];

/**
 * The panel with its label and one of the forms of its legend in corners, and its y axis lengthened as little as
 * lets them hide nothing. Undefined where there is no such place.
 */
export function withInsets(
  panel: Panel,
  frame: Frame,
  label: Inset | undefined,
  legends: readonly Inset[],
): Panel | undefined {
  const marks = marksOf(panel);
  const covered = marks.flatMap((mark) => mark.covers?.(frame) ?? []);
  const height = frame.bottom - frame.top;
  const growths = growthsOf(panel, frame);
  const choices = arrangementsOf(label, legends).flatMap(({ arrangement, cost }) => {
    const boxes = boxesOf(arrangement, frame);
    if (
      !boxes.every((box, k) => isWithin(box, frame) && !boxes.slice(0, k).some((other) => meets(box, other)))
    )
      return [];
    const growth = growths.find(([up, down]) => {
      const moved = (y: number): number => frame.top + (y - frame.top + up * height) / (1 + up + down);
      return !covered.some(({ left, right, top, bottom }) =>
        boxes.some((box) => meets(box, { left, right, top: moved(top), bottom: moved(bottom) })),
      );
    });
    return growth ? { arrangement, growth, cost: cost + sum(growth) } : [];
  });
  const best = least(choices, ({ cost }) => cost);
  if (!best) return undefined;
  const [up, down] = best.growth;
  const domain = [
    frame.y.valueAt(frame.bottom + down * height),
    frame.y.valueAt(frame.top - up * height),
  ] as const;
  return {
    ...panel,
    y: panel.y.isFixed ? panel.y : { ...panel.y, domain },
    marks: [...marks, markOf(best.arrangement)],
  };
}

/** Each with how much growth of the axis it is worth to avoid it. The first form of the legend is the best. */
function arrangementsOf(
  label: Inset | undefined,
  legends: readonly Inset[],
): { arrangement: Arrangement; cost: number }[] {
  const inCorners = (
    insets: readonly Inset[],
    costs: readonly number[],
  ): ReturnType<typeof arrangementsOf> =>
    insets.length === 0
      ? [{ arrangement: [], cost: 0 }]
      : insets.flatMap((inset, k) =>
          CORNERS.map((corner, c) => ({ arrangement: [{ inset, corner }], cost: costs[c] + FORM_COST * k })),
        );
  return cross(
    inCorners(label ? [label] : [], LABEL_COSTS),
    inCorners(legends, LEGEND_COSTS),
    (one, other) => ({
      arrangement: [...one.arrangement, ...other.arrangement],
      cost: one.cost + other.cost,
    }),
  );
}

/** Upward and downward, the least first. An axis from zero stays so. */
function growthsOf({ y }: Panel, frame: Frame): [up: number, down: number][] {
  const steps = y.isFixed ? [0] : range(0, MOST_GROWTH, GROWTH_STEP);
  const isGrounded = !y.log && frame.y.valueAt(frame.bottom) >= 0;
  const all = cross(steps, isGrounded ? [0] : steps).filter(([up, down]) => up + down < MOST_GROWTH);
  return sort(all, ([up, down]) => up + 1.2 * down);
}

function boxesOf(arrangement: Arrangement, frame: Box): Box[] {
  return arrangement.map(({ inset, corner }, k) => {
    const heightOf = (others: Arrangement): number =>
      others.reduce((total, one) => total + (one.corner === corner ? one.inset.height + CLEARANCE : 0), 0);
    const width = max(arrangement, (one) => (one.corner === corner ? one.inset.width : 0))!;
    const left = corner.endsWith("left") ? frame.left + MARGIN : frame.right - MARGIN - width;
    const top = corner.startsWith("top")
      ? frame.top + MARGIN + heightOf(arrangement.slice(0, k))
      : frame.bottom - MARGIN + CLEARANCE - heightOf(arrangement.slice(k));
    return { left, right: left + inset.width, top, bottom: top + inset.height };
  });
}

function isWithin(box: Box, frame: Box): boolean {
  const slack = MARGIN - 1;
  return (
    box.left > frame.left + slack &&
    box.right < frame.right - slack &&
    box.top > frame.top + slack &&
    box.bottom < frame.bottom - slack
  );
}

/** False where either has NaN. */
function meets(one: Box, other: Box): boolean {
  const gap = CLEARANCE - 0.01;
  return (
    one.left < other.right + gap &&
    other.left < one.right + gap &&
    one.top < other.bottom + gap &&
    other.top < one.bottom + gap
  );
}

function markOf(arrangement: Arrangement): Mark {
  return {
    xs: [],
    ys: [],
    draw: () => undefined,
    drawOver: (frame) =>
      boxesOf(arrangement, frame).map(({ left, top }, k) => arrangement[k].inset.draw(left, top)),
  };
}
