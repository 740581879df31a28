import { describe, expect, it } from "vitest";
import { withExpectedVariances } from "../../src/analysis/model/nuisances/expected-variances.js";
import { SimulationNoise, simulationNuisance } from "../../src/analysis/model/nuisances/simulation-noise.js";
import {
  covarianceOf,
  dot,
  expectClose,
  expectSpread,
  foldingOf,
  list,
  migrationOf,
  scaled,
  total,
  vector,
} from "./nuisance-support.js";

const COLUMNS = [
  [50, 20, 0],
  [10, 60, 30],
];
const PLAIN = { columns: COLUMNS, generated: [100, 125] };
const WEIGHTED = {
  ...PLAIN,
  squares: [
    [70, 50, 0],
    [5, 100, 90],
  ],
  generatedSquares: [190, 260],
};
const FAKES = { fakes: [12, 0, 9], fakeSquares: [30, 0, 4] };

/**
 * What one standard deviation of each independent count does to f(cells, generated, fakes), by central differences.
 * The counts are the cells, the misses and the fakes. An event of a cell is also a generated one.
 */
function shiftsOf(parts, f) {
  const { columns, squares = columns, fakes = [0, 0, 0], fakeSquares = fakes, coupling = [] } = parts;
  const generated = columns.map((column, j) => parts.generated[j] ?? total(column));
  const shifts = [];
  const add = (variance, change) => {
    const [up, down] = [1e-3, -1e-3].map((step) => {
      const state = structuredClone({ columns, generated, fakes });
      change(state, step);
      return f(state);
    });
    shifts.push(up.map((value, i) => (Math.sqrt(Math.max(variance, 0)) * (value - down[i])) / 2e-3));
  };
  squares.forEach((column, j) => {
    const weight = coupling[j] ?? 1;
    column.forEach((variance, i) =>
      add(variance, (state, step) => ((state.columns[j][i] += step), (state.generated[j] += weight * step))),
    );
    const all = (parts.generatedSquares ?? parts.generated)[j] ?? 0;
    if (column.length > 0)
      add(all - weight ** 2 * total(column), (state, step) => (state.generated[j] += step));
  });
  fakeSquares.forEach((variance, i) => add(variance, (state, step) => (state.fakes[i] += step)));
  return shifts;
}

function predicted({ columns, fakes }, ratios, fakeModel = "local") {
  const rowsOf = (factors) => list(3, (i) => total(columns.map((one, j) => (one[i] ?? 0) * factors[j])));
  const [signal, matched] = [rowsOf(ratios), rowsOf(ratios.map(() => 1))];
  const scale = (i) =>
    ({ local: signal[i] / matched[i], total: total(signal) / total(matched), fixed: 1 })[fakeModel];
  return signal.map((count, i) => count + fakes[i] * scale(i));
}

function covarianceAt(parts, spectrum) {
  const ratiosOf = ({ generated }) => spectrum.map((count, j) => count / generated[j] || 0);
  return covarianceOf(shiftsOf(parts, (state) => predicted(state, ratiosOf(state), parts.fakeModel)));
}

describe("the noise of a simulation", () => {
  it.each([
    ["counts", PLAIN, [300, 50]],
    ["weights", WEIGHTED, [300, 50]],
    ["scale factors", { ...WEIGHTED, coupling: [0.8, 1.1] }, [300, 50]],
    ["too small errors of the generated events", { ...WEIGHTED, coupling: [2, 1.5] }, [300, 50]],
    ["local fakes", { ...WEIGHTED, ...FAKES }, [300, 50]],
    ["fixed fakes", { ...WEIGHTED, ...FAKES, fakeModel: "fixed" }, [300, 50]],
    ["fakes that follow the total", { ...WEIGHTED, ...FAKES, fakeModel: "total" }, [200, 250]],
    ["such fakes in every bin", { ...PLAIN, fakes: [12, 5, 9], fakeModel: "total" }, [200, 250]],
  ])("is that of its independent counts, with %s", (_, parts, spectrum) => {
    const { shifts, noise } = simulationNuisance(foldingOf(parts), false).at(vector(spectrum));
    expect(shifts).toEqual([]);
    expectSpread(noise.spreads[0], covarianceAt(parts, spectrum), 1e-6);
  });

  it("holds that of the events from above the axis, and is scaled by a share", () => {
    const parts = { ...PLAIN, ...FAKES, columns: [...COLUMNS, [], [0, 5, 15]] };
    expectSpread(
      new SimulationNoise(foldingOf(parts)).at(vector([300, 50, 80]), 0.3),
      covarianceAt(parts, [300, 50, 0, 80]).map((row) => scaled(row, 0.3)),
      1e-6,
    );
  });

  it("is nil for a perfect detector, but for what keeps its pivot above rounding", () => {
    const spread = new SimulationNoise(foldingOf({ columns: [[64]] })).at(vector([64]));
    const [column, partner] = spread.pairs.at(0);
    expectClose(spread.diagonal(), [0]);
    expectClose((spread.own()[0] + 2 * column[0] * partner[0]) / 64, 1e-13, 0.01, 0);
  });

  it("as a reference is that of the prediction less the quantity, at a fixed ratio", () => {
    const parts = { ...WEIGHTED, ...FAKES };
    const [u, v, h] = [vector([1, -0.5, 2]), vector([0, 1, 1]), vector([1.5, 0.2])];
    const [spectrum, ratios] = [vector([300, 50]), [3, 0.4]];
    const [spread] = simulationNuisance(foldingOf(parts), true).at(spectrum).noise.spreads;
    const sums = (state) => [
      dot(u, predicted(state, ratios)) - total(state.generated.map((count, j) => h[j] * ratios[j] * count)),
      // Without a quantity, it is the noise at a fixed spectrum.
      dot(v, predicted(state, [300 / state.generated[0], 50 / state.generated[1]])),
    ];
    const among = spread.among([u, v], [h]);
    expectClose(
      list(2, (k) => list(2, (l) => among(k, l))),
      covarianceOf(shiftsOf(parts, sums)),
      1e-6,
    );
    const own = covarianceOf(shiftsOf(parts, (state) => predicted(state, ratios))).map((row, i) => row[i]);
    expectClose([spread.diagonal(), spread.own()], [own, own], 1e-6);
  });

  it("is expected with a pooled weight, and is never profiled", () => {
    const nuisance = simulationNuisance(foldingOf(WEIGHTED), false);
    const pooled = { ...WEIGHTED, squares: COLUMNS.map((column) => scaled(column, 315 / 170)) };
    expectSpread(nuisance.expectedNoise(vector([300, 50])).spreads[0], covarianceAt(pooled, [300, 50]), 1e-6);
    expect(nuisance).toMatchObject({
      isExact: false,
      multiplicative: false,
      isSigned: false,
      profiledIn: [],
    });
  });
});

describe("the expected variances of a simulation", () => {
  const columnsOf = ({ cells: { variances } }) => list(variances.columns, (j) => variances.column(j));

  it("are its contents where it has no weights", () => {
    const migration = migrationOf(PLAIN);
    expect(withExpectedVariances(migration)).toBe(migration);
  });

  it("give a flow cell its own weight, and at most that of one event which is all its variance", () => {
    const migration = migrationOf({
      ...WEIGHTED,
      columns: [...COLUMNS, [8, 2, 0], [0, 0, 3]],
      squares: [...WEIGHTED.squares, [10, 20, 0], [0, 0, 25]],
    });
    expectClose(columnsOf(withExpectedVariances(migration)), [
      ...COLUMNS.map((column) => scaled(column, 315 / 170)),
      [24, 6, 0],
      [0, 0, 15],
    ]);
  });

  it("follow the net content of a reco bin, down to one event or what it holds", () => {
    // Every event weighs 2.
    const columns = [
      [100, 30, 5, 0.5],
      [100, -10, -5, -0.25],
    ];
    const squares = columns.map((column) => scaled(column, 2).map(Math.abs));
    squares[1][0] -= 4 * 15.25;
    expectClose(columnsOf(withExpectedVariances(migrationOf({ columns, squares }))), [
      [200, 30, 2, 1],
      [200, 10, 2, 0.5],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ]);
  });

  it("pool the weight of the fakes, unless they have no noise", () => {
    const fakesWith = (fakeSquares) =>
      withExpectedVariances(migrationOf({ ...WEIGHTED, fakes: [12, -2, 6], fakeSquares })).fakes;
    expectClose(fakesWith([30, 10, 20]).variances, [36, 6, 18]);
    expectClose(fakesWith([30, 10, 20]).values, [12, -2, 6]);
    expectClose(fakesWith([0, 0, 0]).variances, [0, 0, 0]);
  });
});
