import { range, sum } from "d3-array";
import type { Content } from "../markup.js";
import type { Frame } from "./marks.js";
import { drawPanel, frameOf, marginsOf, type Panel, roomAbove, roomBelow } from "./panel.js";

export interface Layout {
  /** Row by row. */
  panels: readonly Panel[];
  columns?: number;
  /** So many panels in turn stand under each other in one column, as a spectrum and its ratio do. */
  stack?: number;
  /** The least room left of a panel, which keeps it still while its data change. */
  margin?: number;
}

type Span = Record<"left" | "right", number>;

const COLUMN_GAP = 12;

/** Draws the panels across a span, from `top` down to the `bottom` that it gives. */
export function drawPanels(
  { panels, columns = 1, stack = 1, margin = 0 }: Layout,
  span: Span,
  top: number,
): { parts: Content; frames: Frame[]; bottom: number } {
  const cellWidth = (span.right - span.left - COLUMN_GAP * (columns - 1)) / columns;
  const usualHeight = Math.round(Math.max(columns > 1 ? 170 : 240, Math.min(320, 0.55 * cellWidth)));
  const rows = range(0, panels.length, columns * stack).flatMap((first) =>
    range(stack).map((level) =>
      panels.slice(first, first + columns * stack).filter((_, k) => k % stack === level),
    ),
  );
  const heights = rows.map((row) => Math.max(...row.map(({ height = usualHeight }) => height)));
  const needs = rows.map((row, i) => row.map((panel) => marginsOf(panel, heights[i])));
  const widest = (column: number, side: number): number =>
    Math.max(...needs.map((row) => row[column]?.[side] ?? 0));
  const margins = range(columns).map((j) => [Math.max(widest(j, 0), margin), widest(j, 1)]);
  const places = columnsOf(span.left, cellWidth, margins);

  const [parts, frames]: [Content[], Frame[]] = [[], []];
  let y = top;
  rows.forEach((row, i) => {
    y += Math.max(...row.map((panel, j) => roomAbove(panel, places[j].cell.right - places[j].inside.left)));
    const [upper, lower] = [y, y + heights[i]];
    row.forEach((panel, j) => {
      const { cell, inside } = places[j];
      const carries = rows[i + 1]?.[j]?.joined ?? false;
      const frame = frameOf(panel, { ...inside, top: upper + 0.5, bottom: lower + 0.5 });
      frames.push(frame);
      parts.push(drawPanel(panel, frame, cell, carries));
      y = Math.max(y, lower + (carries ? 0 : roomBelow(panel, inside.right - inside.left)));
    });
  });
  return { parts, frames, bottom: y };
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
