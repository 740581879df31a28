import { InputError } from "../errors.js";
import type { Histogram } from "../histogram/types.js";
import { norm, plus, scaled, sum, tabulate } from "../numerics/vector.js";
import { brief, counted, listed, named, percent } from "../wording.js";
import type { Analysis } from "./analysis.js";
import { describeAssumptions } from "./constraints.js";
import type { Notes } from "./notes.js";
import { predict, shiftOf } from "./nuisances.js";
import type { CoverageOptions } from "./options.js";
import { provenanceOf } from "./provenance.js";
import type { Description } from "./result.js";

const TOPICS = [
  "Data",
  "Toys",
  "Response",
  "Truth axis",
  "Efficiency",
  "Background",
  "Noise",
  "Prior",
  "Bins",
];

/** Notes what there is to say of an analysis before any data are unfolded. */
export function reviewAnalysis(analysis: Analysis, notes: Notes): void {
  reviewSimulation(analysis, notes);
  reviewNoise(analysis, notes);
  reviewSlope(analysis, notes);
}

export function describe(analysis: Analysis, options: CoverageOptions, notes: Notes): Description {
  const { settings, table } = analysis.inputs;
  const { level, simultaneous = false, normalize = false, density = false, luminosity } = settings;
  const [data, generated] = [settings.data, settings.generated] as (Histogram | undefined)[];
  const label = (generated?.label ?? table.truthLabel ?? data?.label ?? "").trim();
  const [, name = label, bracketed] = /^(.*?)\s*\[([^[\]]+)\]$/.exec(label) ?? [];
  const labels = {
    title: settings.title ?? data?.title?.trim(),
    variable: settings.variable ?? name,
    unit: settings.unit ?? bracketed,
  };
  return {
    level,
    simultaneous,
    ...Object.fromEntries(Object.entries(labels).filter(([, text]) => text)),
    quantity: { normalize, density, ...(luminosity && !normalize && { luminosity }) },
    reading: notes.reading.toSorted((one, other) => TOPICS.indexOf(one.topic) - TOPICS.indexOf(other.topic)),
    assumptions: describeAssumptions({ ...settings, unit: labels.unit }),
    warnings: notes.warnings,
    provenance: provenanceOf(options),
  };
}

function reviewSimulation({ inputs, simulation }: Analysis, notes: Notes): void {
  const { table, axes, backgrounds, migration } = inputs;
  const { K, spectrum, fineBins, gaps, sides, fakeShares } = simulation;
  const labels = (bins: number[]): string =>
    named(
      "fine bin",
      bins.map((j) => axes.truth.label(j)),
    );
  const efficiency = tabulate(fineBins, (j) => sum(K.column(j)));
  const mean = sum(efficiency.map((value, j) => value * spectrum[j])) / sum(spectrum.subarray(0, fineBins));
  const source =
    table.kind !== "counts"
      ? "the probabilities"
      : table.generated
        ? "generated"
        : "the response's own sums, flow bins included";
  notes.read("Efficiency", `${percent(mean, 3)} on average, from ${source}`);
  if (table.kind === "counts" && !table.generated && mean > 1 - 1e-9)
    notes.warn(
      "no-misses",
      "The simulation has no missed events, so the result is not corrected for efficiency. If it should be, give generated.",
    );

  const impossible = gaps.blind.find(
    (j) => migration.generated.values[j] === 0 && sum(migration.cells.values.column(j)) > 0,
  );
  if (impossible !== undefined)
    throw new InputError(
      `${table.where} has events in ${labels([impossible])}, where ${table.generated?.where ?? "generated"} has none. Check truthAxis, and that both come from one sample.`,
    );
  const excess = Array.from(efficiency.keys()).filter((j) => efficiency[j] > 1.02);
  if (mean > 1.5)
    throw new InputError(
      `${table.where} holds ${brief(mean, 3)} times the events of generated. Check that both come from one sample with the same weights.`,
    );
  if (excess.length > 0)
    notes.warn(
      "efficiency-above-one",
      `More is reconstructed than generated in ${labels(excess)}. Unless weights explain it, check truthAxis and generated.`,
    );
  if (gaps.joined.length > 0)
    notes.warn(
      "simulation-gap",
      `Nothing was generated in ${labels(gaps.joined)}. Each was joined to a neighbour in its wide bin. Coarser fineBins or more simulation would avoid this.`,
    );

  if (sides.length > 0)
    notes.read(
      "Background",
      `events from ${listed(sides.map((side) => ["below", "above"][side]))} the truth axis are unfolded as ${counted(sides.length, "more unknown")}`,
    );
  if (fakeShares.some((share) => share !== 0))
    notes.read(
      "Background",
      `fakes are ${percent(sum(fakeShares) / (1 + sum(fakeShares)), 3)} of the simulation's reco events`,
    );
  for (const { name, values, uncertainty } of backgrounds)
    notes.read(
      "Background",
      `${name}: ${brief(sum(values))} events${uncertainty > 0 ? ` ± ${percent(uncertainty)}` : ""}`,
    );
}

function reviewNoise(analysis: Analysis, notes: Notes): void {
  const { inputs, nuisances, effects, prior, folding } = analysis;
  const { settings, noise, counts } = inputs;
  const isWeighted = counts?.squaredWeights !== undefined;
  notes.read(
    "Noise",
    noise
      ? `the given ${noise.covariance ? "covariance" : "variance"}`
      : isWeighted
        ? "the data's sums of squared weights"
        : "Poisson, with the variance from a fit to the data",
  );
  if (nuisances.length > 0)
    notes.read(
      "Noise",
      `also ${listed(
        nuisances.map(({ name }) => name),
        12,
      )}`,
    );

  if (settings.method.includes("po-poisson")) {
    if (isWeighted || settings.covariance || counts?.values.some((value) => value < 0))
      throw new InputError(
        "po-poisson is for independent, unweighted counts, and these data are weighted or correlated. Use po.",
      );
    if (!analysis.premises(true).plainCounts)
      notes.warn(
        "inexact-poisson",
        "po-poisson is exact only for a known response and background. Here their errors are carried as normal ones and fakes are scaled to the data, so its guarantee is asymptotic.",
      );
  }

  const spectrum = scaled(prior.spectrum, counts ? analysis.normalisation(counts).scale : 1);
  const nominal = predict(folding, spectrum);
  const size = (change: Float64Array): number =>
    norm(change.map((value, i) => (nominal[i] > 0 ? value / Math.sqrt(nominal[i]) : 0)));
  const lopsided = effects.filter((effect) => {
    const half = shiftOf(effect, spectrum);
    const offCentre = plus(shiftOf({ ...effect, down: undefined }, spectrum), half, -1);
    return size(offCentre) > 0.5 * size(half) + 1e-9 * size(nominal);
  });
  if (lopsided.length > 0)
    notes.warn(
      "asymmetric-systematic",
      `Up and down are far from symmetric for ${listed(lopsided.map(({ name }) => name))}, and half their difference may understate the effect. ` +
        "To be safe, give only the larger side, as up.",
    );
}

function reviewSlope({ inputs, prior, simulation }: Analysis, notes: Notes): void {
  const { settings, axes, migration } = inputs;
  const { ratioSlope } = settings;
  if (ratioSlope === undefined) return;
  const { edges, bins } = axes.truth;
  const fine = Array.from({ length: bins }, (_, j) => j);
  const without = fine.filter((j) => !(prior.spectrum[j] > 0));
  if (without.length > 0)
    notes.warn(
      "slope-gap",
      `ratioSlope says nothing of ${named(
        "fine bin",
        without.map((j) => axes.truth.label(j)),
      )}, where the prior is zero. Give a prior that is positive there.`,
    );
  if (prior.source !== "simulation" || settings.simulationNoise === false) return;
  const { values, variances } = migration.generated;
  const noisy = fine.filter(
    (j) =>
      simulation.gaps.joined.includes(j) ||
      Math.sqrt(2 * variances[j]) > 0.5 * ratioSlope * (edges[j + 1] - edges[j]) * values[j],
  );
  if (noisy.length > 0)
    notes.warn(
      "noisy-prior",
      `The simulation's own fluctuations come near the limit of ratioSlope in ${named(
        "fine bin",
        noisy.map((j) => axes.truth.label(j)),
      )}, ` + "so a smooth truth may break the assumption. Give a smooth prior, or a larger ratioSlope.",
    );
}
