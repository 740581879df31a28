/** The widths of the probes, in wide bins to either side. */
const PROBE_REACHES = [1, 2, 4];
export const MOST_PROBES = 60;

/** The rows along one axis of a block, with the half of each other axis that they lie in. */
export interface ProbeFamily {
  /** The fine bins' widths in wide bins: the narrowest of those, where slices have their own. */
  steps: Float64Array;
  rows: { row: number; bin: number; halves: number[] }[];
}

/** Each bump along the axis, over the whole of the other axes and over each half of each. */
export function probesOf({ steps, rows }: ProbeFamily, length: number, most: number): Float64Array[] {
  const windows = [
    (): boolean => true,
    ...rows[0].halves.flatMap((_, other) =>
      [-1, 1].map(
        (half) =>
          (halves: number[]): boolean =>
            halves[other] !== -half,
      ),
    ),
  ];
  return bumpsOver(steps, most / windows.length).flatMap((bump) =>
    windows.map((holds) => {
      const probe = new Float64Array(length);
      for (const { row, bin, halves } of rows) if (holds(halves)) probe[row] = bump[bin];
      return probe;
    }),
  );
}

/** Triangles of several widths, and one over the whole axis. `steps` are the fine bins' widths in wide bins. */
function bumpsOver(steps: Float64Array, most: number): Float64Array[] {
  let length = 0;
  const places = steps.map((step) => (length += step) - step / 2);
  const coarsening = Math.max((2 * length) / most, 1);
  const reaches = [
    ...PROBE_REACHES.map((reach) => reach * coarsening).filter((reach) => reach < length / 2.5),
    length / 2,
  ];
  return reaches.flatMap((reach) => {
    const count = Math.max(Math.round(length / reach) - 1, 1);
    return Array.from({ length: count }, (_, k) =>
      places.map(
        (place, j) => steps[j] * Math.max(1 - Math.abs(place - ((k + 1) * length) / (count + 1)) / reach, 0),
      ),
    );
  });
}
