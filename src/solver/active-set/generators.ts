import { type Columns, NEGLIGIBLE } from "../../numerics/columns.js";
import { dotAt } from "../../numerics/vector.js";

export const PANEL_WIDTH = 8;

export function padded(length: number): number {
  return PANEL_WIDTH * Math.ceil(length / PANEL_WIDTH);
}

/** From `from` up to `to`. */
export interface Range {
  from: number;
  to: number;
}

/** Neighbouring generators, and the rows that matter in any of them. */
export interface Window {
  columns: Range;
  rows: Range;
}

/** The columns of B = KG, scaled to length one and packed in panels, so that a banded response costs only its band. */
export class Generators {
  readonly all: Window;
  readonly scales: number[] = [];
  readonly zeroColumns: number[] = [];
  /** The rows that matter in each panel. */
  private readonly bands: Range[] = [];

  constructor(private readonly B: Columns) {
    this.all = { columns: { from: 0, to: B.columns }, rows: { from: 0, to: B.rows } };
    for (let first = 0; first < B.columns; first += PANEL_WIDTH) this.bands.push(this.measure(first));
  }

  /** The least window of whole panels that has these generators, as far as there are any. */
  around(from: number, to: number): Window {
    const columns = {
      from: Math.max(PANEL_WIDTH * Math.floor(from / PANEL_WIDTH), 0),
      to: Math.min(padded(to), this.B.columns),
    };
    const rows = { from: this.B.rows, to: 0 };
    for (const band of this.bandsOf(columns)) {
      if (band.to === band.from) continue;
      rows.from = Math.min(rows.from, band.from);
      rows.to = Math.max(rows.to, band.to);
    }
    return { columns, rows };
  }

  /** How many entries the panels of these generators take. */
  lengthOf(columns: Range): number {
    return PANEL_WIDTH * this.bandsOf(columns).reduce((rows, { from, to }) => rows + to - from, 0);
  }

  /** Writes each panel row after row. `table` gets its first row, its number of rows and where it starts. */
  pack({ columns, rows }: Window, packed: Float64Array, table: Float64Array, scales: Float64Array): void {
    const { B } = this;
    const { entries } = B;
    packed.fill(0);
    for (let first = columns.from, start = 0, line = 0; first < columns.to; first += PANEL_WIDTH) {
      const band = this.bands[first / PANEL_WIDTH];
      table[line++] = Math.max(band.from - rows.from, 0);
      table[line++] = band.to - band.from;
      table[line++] = start;
      for (let j = first; j < Math.min(first + PANEL_WIDTH, columns.to); j++) {
        const stored = B.panelOf(j);
        const from = Math.max(band.from, stored.firstRow);
        const to = Math.min(band.to, stored.firstRow + stored.rows);
        const origin = stored.start + (j - stored.firstColumn) * stored.rows - stored.firstRow;
        const scale = (scales[j - columns.from] = this.scales[j]);
        let next = start + (from - band.from) * PANEL_WIDTH + j - first;
        for (let i = from; i < to; i++, next += PANEL_WIDTH) packed[next] = entries[origin + i] * scale;
      }
      start += (band.to - band.from) * PANEL_WIDTH;
    }
  }

  private bandsOf({ from, to }: Range): Range[] {
    return this.bands.slice(from / PANEL_WIDTH, padded(to) / PANEL_WIDTH);
  }

  /** Finds the scales of a panel's columns, and its rows. */
  private measure(first: number): Range {
    const { B } = this;
    const { entries } = B;
    let from = B.rows;
    let to = 0;
    for (let j = first; j < Math.min(first + PANEL_WIDTH, B.columns); j++) {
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
    return { from: Math.min(from, to), to };
  }
}
