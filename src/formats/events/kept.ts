import { GOLDEN_RATIO } from "../../analysis/inputs/default-bins/sample.js";
import { sum, tabulate } from "../../numerics/vector.js";
import { joined } from "../read/datasets.js";

/** A sample ends with between half of this and all of it, which is as much as the choice of bins looks at. */
export const MOST_SAMPLED = 40_000;

/** All the events that were offered until they passed a limit, and from then on an even sample of them. */
export interface Kept {
  /** An event is kept if its mark is below this. The marks follow no period of the list. */
  share: number;
  runs: { marks: Float64Array; columns: Float64Array[] }[];
}

export class Keeper {
  readonly kept: Kept = { share: 1, runs: [] };
  private size = 0;
  private turns: number;

  /** Each piece of a pass has a `number` of its own, so that small ones do not all start with one mark. */
  constructor(
    private readonly most: number,
    number = 0,
  ) {
    this.turns = number * Math.SQRT2;
  }

  add(size: number, counts: (k: number) => boolean, columns: Iterable<Float64Array>): void {
    const [rows, marks]: number[][] = [[], []];
    for (let k = 0; k < size; k++) {
      if (!counts(k)) continue;
      this.turns += GOLDEN_RATIO;
      this.turns -= Math.floor(this.turns);
      if (this.turns >= this.kept.share) continue;
      rows.push(k);
      marks.push(this.turns);
    }
    if (rows.length === 0) return;
    const run = { marks: Float64Array.from(marks), columns: Array.from(columns, (one) => picked(one, rows)) };
    this.join({ share: this.kept.share, runs: [run] });
  }

  /** Appends what was kept elsewhere. */
  join({ share, runs }: Kept): void {
    const { kept } = this;
    for (const run of runs) kept.runs.push(run);
    this.size += sum(runs.map(({ marks }) => marks.length));
    if (share !== kept.share) this.thin(Math.min(share, kept.share));
    while (this.size > Math.max(kept.share < 1 ? 0 : this.most, MOST_SAMPLED)) this.thin(kept.share / 2);
  }

  private thin(share: number): void {
    const { kept } = this;
    kept.share = share;
    kept.runs = kept.runs.flatMap((run) => {
      const rows: number[] = [];
      for (let k = 0; k < run.marks.length; k++) if (run.marks[k] < share) rows.push(k);
      if (rows.length === 0 || rows.length === run.marks.length) return rows.length > 0 ? [run] : [];
      return [{ marks: picked(run.marks, rows), columns: run.columns.map((column) => picked(column, rows)) }];
    });
    this.size = sum(kept.runs.map(({ marks }) => marks.length));
  }
}

/** NaN in the runs that came without it. */
export function keptColumn({ runs }: Kept, index: number): Float64Array {
  return joined(
    Float64Array,
    runs.map(({ marks, columns }) => columns[index] ?? marks.map(() => NaN)),
  );
}

function picked(column: Float64Array, rows: readonly number[]): Float64Array {
  return tabulate(rows.length, (k) => column[rows[k]]);
}
