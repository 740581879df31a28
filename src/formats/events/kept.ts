import { sum, tabulate } from "../../numerics/vector.js";
import { joined } from "../read/datasets.js";

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** A sample ends with between half of this and all of it, which is as much as the choice of bins looks at. */
const MOST_SAMPLED = 40_000;

/** Keeps all the events that it is given until they pass `most`, and from then on an even sample of them. */
export class KeptEvents {
  /** All the events so far. */
  count = 0;
  private size = 0;
  /** An event is kept if its mark is below this. The marks follow no period of the list. */
  private share = 1;
  private pieces: { marks: Float64Array; columns: Float64Array[] }[] = [];

  constructor(private readonly most: number) {}

  get isSample(): boolean {
    return this.share < 1;
  }

  add(size: number, counts: (k: number) => boolean, columns: Iterable<Float64Array>): void {
    const [rows, marks]: number[][] = [[], []];
    for (let k = 0; k < size; k++) {
      if (!counts(k)) continue;
      const turns = this.count++ * GOLDEN_RATIO;
      const mark = turns - Math.floor(turns);
      if (mark >= this.share) continue;
      rows.push(k);
      marks.push(mark);
    }
    if (rows.length === 0) return;
    this.pieces.push({
      marks: Float64Array.from(marks),
      columns: Array.from(columns, (column) => picked(column, rows)),
    });
    this.size += rows.length;
    while (this.size > Math.max(this.isSample ? 0 : this.most, MOST_SAMPLED)) this.halve();
  }

  /** NaN in the pieces that came without it. */
  column(index: number): Float64Array {
    return joined(
      Float64Array,
      this.pieces.map(({ marks, columns }) => columns[index] ?? marks.map(() => NaN)),
    );
  }

  private halve(): void {
    this.share /= 2;
    this.pieces = this.pieces.flatMap(({ marks, columns }) => {
      const rows: number[] = [];
      for (let k = 0; k < marks.length; k++) if (marks[k] < this.share) rows.push(k);
      const kept = (column: Float64Array): Float64Array => picked(column, rows);
      const piece = { marks: kept(marks), columns: columns.map(kept) };
      return piece.marks.length > 0 ? [piece] : [];
    });
    this.size = sum(this.pieces.map(({ marks }) => marks.length));
  }
}

function picked(column: Float64Array, rows: readonly number[]): Float64Array {
  return tabulate(rows.length, (k) => column[rows[k]]);
}
