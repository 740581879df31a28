import { fitQuality } from "../intervals/inference.js";
import { type Observation, whitenedSolver } from "../intervals/model.js";
import type { Interval, MethodName, MethodResults } from "../intervals/types.js";
import { dot, norm, sum, tabulate } from "../numerics/vector.js";
import { brief, counted, listed, named } from "../wording.js";
import type { Analysis } from "./analysis.js";
import { type Assumptions, constraintsOf, describeAssumptions } from "./constraints.js";
import { type Counts, typicalWeights } from "./data-variance.js";
import type { Notes } from "./notes.js";

const POOR_FIT = 0.01;
const FEW_EVENTS = 10;

/** Warns of what the data and the intervals show. */
export function reviewResult(
  analysis: Analysis,
  counts: Counts,
  observation: Observation,
  methods: MethodResults,
  notes: Notes,
): void {
  reviewFit(analysis, observation, notes);
  reviewCounts(analysis, counts, observation, notes);
  reviewIntervals(analysis, methods, notes);
}

function reviewFit(
  { inputs, model, prior, poissonFit }: Analysis,
  { solver, signal, data }: Observation,
  notes: Notes,
): void {
  const { settings, axes } = inputs;
  const stray = Array.from(data.y.keys()).filter(
    (i) => data.y[i] !== 0 && !poissonFit.reached[i] && data.background[i] === 0,
  );
  if (stray.length > 0)
    notes.warn(
      "unreachable-data",
      `The data have events in ${named(
        "reco bin",
        stray.map((i) => axes.reco.label(i)),
      )}, which nothing in the simulation reaches. ` +
        "They are not in the result. Add the missing background, or merge those bins with recoBins.",
    );

  const { chi2 } = solver().fit;
  if (chi2 === Infinity)
    return notes.warn(
      "contradictory-constraints",
      "No spectrum meets all the constraints, whatever the data. Check constraints against shape.",
    );
  const isRejected = (value: number): boolean => fitQuality(value, model.K.rows).pValue < POOR_FIT;
  if (!isRejected(chi2)) return;

  const base: Assumptions = {
    shape: [settings.shape.includes("none") ? "none" : "nonnegative"],
    unit: settings.unit,
  };
  const chi2With = (assumptions: Assumptions): number =>
    whitenedSolver(
      { K: model.K, constraints: constraintsOf(assumptions, axes.truth.edges, prior.spectrum) },
      signal,
      data.noise,
    ).fit.chi2;
  const free = chi2With(base);
  const quality = `χ² = ${brief(chi2, 4)} for ${counted(model.K.rows, "reco bin")}`;
  if (isRejected(free) && !isRejected(chi2 - free))
    return notes.warn(
      "poor-fit",
      `No allowed spectrum describes the data (${quality}), so the intervals should not be trusted. Check the response, the backgrounds and the errors.`,
    );
  const { shape, ratioSlope, constraints } = settings;
  const singly = [{ shape }, { ratioSlope }, { constraints }]
    .map((one) => ({ ...base, ...one }))
    .filter((one) => isRejected(chi2With(one) - (isRejected(free) ? free : 0)));
  const known = describeAssumptions(base);
  const rejected = (singly.length > 0 ? singly : [settings])
    .flatMap(describeAssumptions)
    .filter((text) => !known.includes(text));
  notes.warn(
    "assumption-rejected",
    `The data reject the assumption that ${listed(rejected)}: ${quality}, against ${brief(free, 4)} without it. ` +
      "Do not trust these intervals: drop or loosen the shape, ratioSlope or constraints.",
  );
}

function reviewCounts(
  { inputs, model, quantities, poissonFit }: Analysis,
  counts: Counts,
  { data }: Observation,
  notes: Notes,
): void {
  const { settings, wide, noise } = inputs;
  const { values, squaredWeights } = counts;
  const usesPoisson = settings.method.includes("po-poisson");
  if (values.every((value) => value === 0))
    notes.warn(
      "no-data",
      "The data are zero in every reco bin. Check that they are the right histogram, with the right range.",
    );
  if (!squaredWeights && (!noise || usesPoisson) && !values.every(Number.isInteger))
    notes.warn(
      "fractional-counts",
      "The data are not whole numbers, but their noise was taken as that of counts. If they are weighted or scaled, give their errors, or variance.",
    );
  if (noise || settings.method[0] === "po-poisson") return;

  const weights = typicalWeights(counts);
  const spectrum = poissonFit.of(values, data.background).smooth();
  const events = model.K.transposeTimes(weights.map((weight) => 1 / weight)).map(
    (seen, j) => seen * spectrum[j],
  );
  const isSeen = tabulate(model.K.columns, (j) => norm(model.K.column(j)));
  const sparse = wide.bins.filter((_, k) => {
    const support = quantities[k].h.map((weight) => (weight === 0 ? 0 : 1));
    return dot(support, isSeen) > 0 && dot(support, events) < FEW_EVENTS;
  });
  const isThin = sum(values.map((value, i) => value / weights[i])) < 5 * values.length;
  if (sparse.length === 0 && !isThin) return;
  const where = isThin
    ? "The reco bins hold few events each"
    : `Fewer than ${FEW_EVENTS} events are seen from ${named(
        "bin",
        sparse.map(({ label }) => label),
      )}`;
  const advice = squaredWeights
    ? "Check with widebin coverage, or merge bins with recoBins."
    : "The method po-poisson needs none.";
  notes.warn("low-counts", `${where}, and the intervals rest on a normal approximation. ${advice}`);
}

function reviewIntervals(
  { inputs, model, simulation, quantities }: Analysis,
  methods: MethodResults,
  notes: Notes,
): void {
  const { settings, wide, axes } = inputs;
  const binsWith = (name: MethodName, status: Interval["status"]): number[] =>
    name === "minimax"
      ? []
      : methods[name]!.intervals.flatMap((interval, k) => (interval.status === status ? [k] : []));
  const labels = (bins: number[]): string =>
    bins.length > 1 && bins.length === wide.bins.length
      ? "every bin"
      : named(
          "bin",
          bins.map((k) => wide.bins[k].label),
        );

  const unseenIn = (k: number): number[] =>
    Array.from(quantities[k].h.keys()).filter(
      (j) => quantities[k].h[j] !== 0 && model.K.column(j).every((cell) => cell === 0),
    );
  const unbounded = new Set(settings.method.flatMap((name) => binsWith(name, "unbounded")));
  const blind = [...unbounded].filter((k) => unseenIn(k).length > 0).sort((one, other) => one - other);
  if (blind.length > 0) {
    const fine = blind.flatMap(unseenIn);
    const cause = fine.every((j) => simulation.gaps.blind.includes(j)) ? "generates" : "reconstructs";
    notes.warn(
      "unbounded",
      `There is no upper bound for ${labels(blind)}: the simulation ${cause} nothing in ${named(
        "fine bin",
        fine.map((j) => axes.truth.label(j)),
      )}. ` + "Leave that range out of bins, use coarser fineBins, or assume a shape.",
    );
  }
  for (const name of settings.method) {
    const undetermined = binsWith(name, "unbounded").filter((k) => !blind.includes(k));
    if (undetermined.length > 0 && name === "ls")
      notes.warn(
        "rank-deficient",
        `ls is unbounded in ${labels(undetermined)}: the response is rank-deficient, with ${counted(model.K.columns, "unknown")} for ` +
          `${counted(model.K.rows, "reco bin")}. Use po, which needs no full rank, or fewer fineBins${simulation.sides.length > 0 ? " or outOfRange: fakes" : ""}.`,
      );
    else if (undetermined.length > 0)
      notes.warn(
        "unbounded",
        `${name} is unbounded in ${labels(undetermined)}: the data and the constraints do not limit it. Assume a shape, or use coarser fineBins.`,
      );
    const empty = binsWith(name, "empty");
    if (empty.length > 0)
      notes.warn(
        "empty-interval",
        `${name} is empty in ${labels(empty)}: no allowed spectrum fits the data at this level. That happens by chance at times; otherwise check the assumptions and the response.`,
      );
  }
  if (methods.minimax?.widths.some(({ atMost }) => atMost === Infinity))
    notes.warn(
      "rank-deficient",
      "minimax is infinite where the response is rank-deficient: no interval of fixed width covers there. Use po, or fewer fineBins.",
    );
}
