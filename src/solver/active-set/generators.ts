import type { Columns } from "../../numerics/columns.js";
import { dotAt } from "../../numerics/vector.js";
import type { Cone } from "../cone.js";

/** Entries of a unit column below this are lost in the rounding of the others. */
const NEGLIGIBLE = 1e-18;
const PANEL_WIDTH = 8;

export function padded(length: number): number {
  return PANEL_WIDTH * Math.ceil(length / PANEL_WIDTH);
}

/** B = KG, scaled to unit columns and packed in panels, so that a banded response costs only its band. */
export class Generators {
  readonly count: number;
  readonly zeroColumns: number[] = [];
  /** Each panel's first row, its number of rows, and where its entries start. */
  readonly panels: number[] = [];
  /** The entries of all the panels. */
  readonly length: number = 0;
  private readonly scales: number[] = [];
  private readonly B: Columns;

  constructor(K: Columns, cone: Cone) {
    this.B = cone.images(K);
    this.count = K.columns;
    for (let first = 0; first < this.count; first += PANEL_WIDTH) {
      const [firstRow, rows] = this.measure(first);
      this.panels.push(firstRow, rows, this.length);
      this.length += rows * PANEL_WIDTH;
    }
  }

  /** Writes each panel row after row, and what each column was multiplied by. */
  pack(packed: Float64Array, scales: Float64Array): void {
    const { B, panels } = this;
    const { entries } = B;
    packed.fill(0);
    for (let j = 0; j < this.count; j++) {
      const panel = 3 * Math.floor(j / PANEL_WIDTH);
      const source = B.panelOf(j);
      const from = Math.max(panels[panel], source.firstRow);
      const to = Math.min(panels[panel] + panels[panel + 1], source.firstRow + source.rows);
      const origin = source.start + (j - source.firstColumn) * source.rows - source.firstRow;
      const scale = (scales[j] = this.scales[j]);
      let next = panels[panel + 2] + (from - panels[panel]) * PANEL_WIDTH + (j % PANEL_WIDTH);
      for (let i = from; i < to; i++, next += PANEL_WIDTH) packed[next] = entries[origin + i] * scale;
    }
  }

  /** Finds the scales of a panel's columns, and the rows that matter in any of them. */
  private measure(first: number): [firstRow: number, rows: number] {
    const { B } = this;
    const { entries } = B;
    let from = B.rows;
    let to = 0;
    for (let j = first; j < Math.min(first + PANEL_WIDTH, this.count); j++) {
      const { firstColumn, firstRow, rows, start } = B.panelOf(j);
      const stretch = start + (j - firstColumn) * rows;
      const length = Math.sqrt(dotAt(entries, stretch, entries, stretch, rows));
      this.scales.push(length > 0 ? 1 / length : 1);
      if (length === 0) this.zeroColumns.push(j);
      const least = NEGLIGIBLE * length;
      for (let i = 0; i < rows && firstRow + i < from; i++)
        if (Math.abs(entries[stretch + i]) > least) from = firstRow + i;
      for (let i = rows; i > 0 && firstRow + i > to; i--)
        if (Math.abs(entries[stretch + i - 1]) > least) to = firstRow + i;
    }
    return [Math.min(from, to), Math.max(to - from, 0)];
  }
}
