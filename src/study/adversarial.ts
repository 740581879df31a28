import { type Analysis, analysisOf } from "../analysis/inference/analysis.js";
import { readInputs } from "../analysis/inputs/inputs.js";
import type { Migration } from "../analysis/inputs/response/migration.js";
import type { Inputs } from "../analysis/inputs/types.js";
import { problemOf } from "../analysis/model/problem.js";
import { Simulation } from "../analysis/model/simulation.js";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { centresOf, widthsOf } from "../histogram/edges.js";
import type { HistogramSource } from "../histogram/types.js";
import { unbiasedWeights } from "../intervals/methods/least-squares.js";
import { whitenedSolver } from "../intervals/model.js";
import { lazy } from "../memoised.js";
import { Notes } from "../notes.js";
import { addColumn, type Columns } from "../numerics/columns.js";
import { normalCritical } from "../numerics/distributions.js";
import { Matrix } from "../numerics/matrix.js";
import { Random } from "../numerics/random.js";
import { notAKnotSpline } from "../numerics/spline.js";
import { dot, plus, tabulate } from "../numerics/vector.js";
import { shapeConstraints } from "../solver/shapes.js";
import { type Nature, natureOf } from "./nature.js";
import { fineBinsOf, ownAxis, simulationOn } from "./own-bins.js";
import { toysOf } from "./toys.js";

/** The toys on which each candidate's coverage is counted. */
const JUDGING_TOYS = 1000;
/** The search has random streams of its own, above those of any study's toys. */
const FIRST_STREAM = 2 ** 51;

export interface AdversarialAnsatz {
  /** The worst spectrum, as expected counts in the response's own truth bins. */
  ansatz: { values: number[]; edges: number[] };
  /** The pseudo-experiment that it was fitted to, and that fit in the fine bins. */
  sample: number[];
  fit: number[];
  /** The coverage of least squares in each wide bin, when the simulation has this spectrum. */
  coverage: number[];
}

/**
 * Among spectra that the data cannot tell from the truth, the one that most biases the fine bins' response.
 * It is Algorithm SM1.1 of the paper, and tries `adversarial` candidates: 1,000 by default.
 *
 * @param options Those of `coverage`. The response has narrower truth bins than `fineBins`.
 * @example
 * import { adversarialAnsatz, forwardModel, gaussianKernel } from "widebin";
 * const edges = [0, 1, 2, 3, 4, 5, 6, 7, 8];
 * const axes = { truthEdges: edges, recoEdges: edges };
 * const { response, truth } = forwardModel({ ...axes, intensity: () => 1000, kernel: gaussianKernel(1) });
 * const worst = adversarialAnsatz({ ...axes, response, truth, fineBins: 4, bins: 2, adversarial: 10 });
 * worst.ansatz.values.length; // 8
 */
export function adversarialAnsatz(options: CoverageOptions<HistogramSource>): AdversarialAnsatz {
  const notes = new Notes();
  const analysis = analysisOf(problemOf(readInputs(options, notes)));
  return searchAnsatz(analysis, natureOf(analysis, notes));
}

export function searchAnsatz(analysis: Analysis, nature: Nature): AdversarialAnsatz {
  const { inputs, model, simulation, quantities } = analysis;
  const { adversarial: candidates = 1000, seed = 1, normalize } = inputs.settings;
  const own = ownAxis(inputs, inputs.table);
  const fine = inputs.axes.truth;
  if (!fine.isLine)
    throw new InputError(
      "The adversarial search reshapes a spectrum of one axis. With several, give truth, or use truth: worst with ratioBend.",
    );
  if (normalize)
    throw new InputError("The adversarial search judges counts, not fractions. Leave out normalize.");
  if (own.bins === fine.bins)
    throw new InputError(
      "The adversarial search reshapes the simulation inside each fine bin, so it needs a response with several truth bins in each. " +
        "Fill the response more finely, and set fineBins to the bins that you unfold in.",
    );
  const reshape = reshaper(inputs);

  const toys = toysOf(analysis, nature, new Notes());
  const random = new Random(seed);
  const { noise, background } = analysis.observer.observe(toys.expected).data;
  const signalOf = (toy: number): Float64Array => {
    random.startStream(FIRST_STREAM + toy);
    return plus(toys.draw(toy % toys.count, random).values, background, -1);
  };
  const judges = Matrix.fromColumns(Array.from({ length: JUDGING_TOYS }, (_, toy) => signalOf(toy)));
  const z = normalCritical(model.alpha / 2);
  const coverageWith = (K: Columns): number[] => {
    const weightsFor = unbiasedWeights(K, noise);
    return quantities.map(({ h }) => {
      const weights = weightsFor(h);
      // Without an estimator the interval is unbounded.
      if (!weights) return 1;
      const [value, reach] = [dot(h, nature.spectrum), z * Math.sqrt(noise.varianceOf(weights))];
      return (
        judges.transposeTimes(weights).filter((estimate) => Math.abs(estimate - value) <= reach).length /
        JUDGING_TOYS
      );
    });
  };

  const nonNegative = {
    K: model.K,
    constraints: shapeConstraints(["nonnegative"], fine.edges, simulation.sides.length),
  };
  const [ownCentres, ownWidths, fineWidths] = [
    centresOf(own.edges),
    widthsOf(own.edges),
    widthsOf(fine.edges),
  ];
  let worst: AdversarialAnsatz | undefined;
  for (let candidate = 0; candidate < candidates; candidate++) {
    const signal = signalOf(JUDGING_TOYS + candidate);
    const fit = whitenedSolver(nonNegative, signal, noise).fit.point!.subarray(0, fine.bins);
    const density = notAKnotSpline(
      centresOf(fine.edges),
      fit.map((count, j) => count / fineWidths[j]),
    );
    const ansatz = ownCentres.map((x, k) => Math.max(density(x), 0) * ownWidths[k]);
    const coverage = coverageWith(new Simulation(reshape(ansatz), inputs.wide.joining, simulation.sides).K);
    if (worst && Math.min(...coverage) >= Math.min(...worst.coverage)) continue;
    worst = {
      ansatz: { values: [...ansatz], edges: [...own.edges] },
      sample: [...plus(signal, background)],
      fit: [...fit],
      coverage,
    };
  }
  const nominalWeights = lazy(() => unbiasedWeights(model.K, noise));
  if (
    worst!.coverage.every((coverage) => coverage === 1) &&
    quantities.every(({ h }) => !nominalWeights()(h))
  )
    throw new InputError(
      "The adversarial search ranks simulations by least squares, which cannot invert this response. Set fineBins to no more than the reco bins.",
    );
  return worst!;
}

/** Gives the simulation another shape inside each fine bin, and keeps the bin's size. Where the shape is zero, its own stays. */
export function reshaper(inputs: Inputs): (ansatz: ArrayLike<number>) => Migration {
  const own = ownAxis(inputs, inputs.table);
  const { migration } = simulationOn(inputs, inputs.table, own);
  const [fineOf, nominal] = [fineBinsOf(inputs, own), inputs.migration];
  const simulated = migration.generated.values;
  return (ansatz) => {
    const totals = new Float64Array(nominal.generated.values.length);
    fineOf.forEach((j, k) => (totals[j] += simulated[k] > 0 ? ansatz[k] : 0));
    const factors = tabulate(fineOf.length, (k) =>
      simulated[k] > 0 && totals[fineOf[k]] > 0
        ? (nominal.generated.values[fineOf[k]] * ansatz[k]) / (totals[fineOf[k]] * simulated[k])
        : 0,
    );
    const regrouped = (key: "values" | "variances", power: number): Matrix => {
      const cells = nominal.cells[key].copy();
      totals.forEach((total, j) => total > 0 && cells.column(j).fill(0));
      fineOf.forEach((j, k) => addColumn(cells.column(j), migration.cells[key], k, factors[k] ** power));
      return cells;
    };
    return { ...nominal, cells: { values: regrouped("values", 1), variances: regrouped("variances", 2) } };
  };
}
