import { max, range, sum } from "d3-array";
import type { Frame } from "./marks.js";
import { frameOf, marginsOf, type Panel, roomAbove, roomBelow } from "./panel.js";

export interface Layout {
  /** Row by row. */
  panels: readonly Panel[];
  columns?: number;
  /** So many panels in turn stand under each other in one column, as a spectrum and its ratio do. One alone fills that room. */
  stack?: number;
  /** Multiplies the height of every panel. */
  stretch?: number;
  /** The least room left of a panel, which keeps it still while its data change. */
  margin?: number;
}

type Span = Record<"left" | "right", number>;

const [COLUMN_GAP, TITLE_GAP] = [12, 7];

/** A panel, and what it takes to draw it. */
export interface Place {
  panel: Panel;
  frame: Frame;
  /** The room that it has for its labels. */
  cell: Span;
  /** Whether another hangs from it. */
  carries: boolean;
}

/** Lays the panels out across a span, from `top` down to the `bottom` that it gives. `framed` is the frames' part of that. */
export function placePanels(
  layout: Layout,
  span: Span,
  top: number,
): { places: Place[]; bottom: number; framed: number } {
  const { columns = 1, margin = 0, stretch = 1 } = layout;
  const cellWidth = (span.right - span.left - COLUMN_GAP * (columns - 1)) / columns;
  const usualHeight = Math.round(Math.max(columns > 1 ? 170 : 240, Math.min(320, 0.55 * cellWidth)));
  const rows = rowsOf(layout);
  const heights = rows.map((row) =>
    Math.round(stretch * (max(row, (panel) => panel && (panel.height ?? usualHeight)) ?? 0)),
  );
  const needs = rows.map((row, i) => row.map((panel) => panel && marginsOf(panel, heights[i])));
  const widest = (column: number, side: number): number =>
    Math.max(...needs.map((row) => row[column]?.[side] ?? 0));
  const margins = range(columns).map((j) => [Math.max(widest(j, 0), margin), widest(j, 1)]);
  const spans = columnsOf(span.left, cellWidth, margins);

  const places: Place[] = [];
  let y = top;
  rows.forEach((row, i) => {
    y += max(row, (panel, j) => panel && roomAbove(panel, spans[j].cell.right - spans[j].inside.left)) ?? 0;
    // A title must not look like part of the axis above it.
    if (i > 0 && row.some((panel) => panel?.title)) y += TITLE_GAP;
    const [upper, lower] = [y, y + heights[i]];
    row.forEach((panel, j) => {
      if (!panel) return;
      const { cell, inside } = spans[j];
      const below: (Panel | undefined)[] = rows.at(i + 1) ?? [];
      const hanging = j in below && !below[j] ? below.find(Boolean) : undefined;
      const bottom = lower + (hanging ? roomAbove(hanging, 0) + heights[i + 1] : 0);
      const carries = below[j]?.joined ?? false;
      places.push({
        panel,
        cell,
        carries,
        frame: frameOf(panel, { ...inside, top: upper + 0.5, bottom: bottom + 0.5 }),
      });
      y = Math.max(y, lower + (carries || hanging ? 0 : roomBelow(panel, inside.right - inside.left)));
    });
  });
  return { places, bottom: y, framed: sum(heights) };
}

/** A stack that is short has a hole under it. */
function rowsOf({ panels, columns = 1, stack = 1 }: Layout): (Panel | undefined)[][] {
  const stacks: Panel[][] = [];
  for (const panel of panels)
    if (panel.joined && stacks.length > 0 && stacks.at(-1)!.length < stack) stacks.at(-1)!.push(panel);
    else stacks.push([panel]);
  return range(0, stacks.length, columns).flatMap((first) =>
    range(stack).map((level) => stacks.slice(first, first + columns).map((one) => one.at(level))),
  );
}

/** Each column's whole room, and that of its frames. Every frame is as wide as the others, whatever its labels need. */
function columnsOf(from: number, meanWidth: number, margins: number[][]): { cell: Span; inside: Span }[] {
  const meanMargin = sum(margins.flat()) / margins.length;
  const widths = margins.map((own) => meanWidth + sum(own) - meanMargin);
  return margins.map(([before, after], j) => {
    const left = from + sum(widths.slice(0, j)) + j * COLUMN_GAP;
    const right = left + widths[j];
    // On half pixels, a line of one pixel is sharp.
    const inside = { left: Math.round(left + before) + 0.5, right: Math.round(right - after) - 0.5 };
    return { cell: { left, right }, inside };
  });
}
