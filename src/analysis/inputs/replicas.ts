import { InputError } from "../../errors.js";
import { toMatrix } from "../../histogram/binned.js";
import type { Binning } from "../../histogram/binning.js";
import { nameOf } from "../../histogram/origin.js";
import type { Notes } from "../../notes.js";
import type { Matrix } from "../../numerics/matrix.js";
import { plus, scaled, sum, times } from "../../numerics/vector.js";
import { brief, counted, percent } from "../../wording.js";
import type { Settings } from "../options/settings.js";
import type { Counts } from "./counts.js";

/** With fewer, an error is uncertain by over 16%. */
const LEAST = 20;
/** With fewer, 95% intervals cover under 94.7%. */
const FEW = 100;
/** The mean of the replicas is off the data by at most this many of its own standard deviations. */
const FAR = 8;
/** The methods whose error is that of a weighted sum. The others would need the inverse of a noisy covariance. */
const METHODS = ["bias-aware", "ls", "tikhonov", "dagostini"];

export function refuseChannelReplicas(options?: { replicas?: unknown; channels?: unknown }): void {
  if (options?.replicas && options.channels)
    throw new InputError(
      "replicas are for the data of one histogram. Leave them out, or make each channel a measurement.",
    );
}

/** The data with their bootstrap replicas, where the analysis has any. */
export function withReplicas(counts: Counts, settings: Settings, reco: Binning, notes: Notes): Counts {
  if (!settings.replicas) return counts;
  const where = nameOf("replicas", settings.replicas);
  if (settings.variance ?? settings.covariance)
    throw new InputError(`${where} give the data's noise, as variance and covariance do. Leave one out.`);
  const other = settings.method.find((name) => !METHODS.includes(name));
  if (other)
    throw new InputError(`The method ${other} cannot use replicas. Give ratioBend, for bias-aware alone.`);
  const matrix = toMatrix(settings.replicas, where);
  // A histogram may have the replicas along either axis. Only one way do they scatter around the data.
  const ways = [matrix.transposed(), matrix]
    .filter((way) => reco.accepts({ values: way.column(0), where }))
    .map((way) => regrouped(way, reco, where));
  if (ways.length === 0)
    throw new InputError(
      `${where} is ${matrix.rows} × ${matrix.columns}, which does not fit the data. Give a row for each replica, in the data's own bins.`,
    );
  if (ways.every((rows) => rows.length < LEAST))
    throw new InputError(
      `${where} has ${counted(ways[0].length, "replica")}. Give at least ${LEAST}; 1,000 are usual.`,
    );
  const tried = ways.filter((rows) => rows.length >= LEAST).map((rows) => scatterOf(rows, counts, reco));
  const { replicas, fault } = tried.find((one) => !one.fault) ?? tried[0];
  if (fault)
    throw new InputError(
      `${where} are no bootstrap replicas of the data: ${fault}. Fill each as the data are filled, with a Poisson(1) weight for each event.`,
    );
  notes.read("Noise", `that of the data is from ${counted(replicas.length, "bootstrap replica")}`);
  if (replicas.length < FEW)
    notes.warn(
      "few-replicas",
      `With ${replicas.length} replicas, each statistical error is uncertain by ${percent(1 / Math.sqrt(2 * replicas.length), 2)}. Give more; 1,000 are usual.`,
    );
  return { ...counts, replicas };
}

/** Each column, in the reco bins. */
function regrouped(columns: Matrix, reco: Binning, where: string): Float64Array[] {
  const targets = reco.targets({ length: columns.rows, where });
  return columns.toColumns().map((column) => {
    const values = new Float64Array(reco.bins);
    for (let i = 0; i < column.length; i++) if (targets[i] < reco.bins) values[targets[i]] += column[i];
    return values;
  });
}

function scatterOf(
  rows: readonly Float64Array[],
  { values, squaredWeights = values }: Counts,
  reco: Binning,
): { replicas: Float64Array[]; fault?: string } {
  const total = (parts: readonly Float64Array[]): Float64Array => parts.reduce((all, one) => plus(all, one));
  const mean = scaled(total(rows), 1 / rows.length);
  const replicas = rows.map((row) => scaled(plus(row, mean, -1), 1 / Math.sqrt(rows.length - 1)));
  const variances = total(replicas.map((one) => times(one, one)));
  const off = values.findIndex(
    (value, i) =>
      Math.abs(mean[i] - value) >
      FAR * Math.sqrt(Math.max(variances[i], squaredWeights[i]) / rows.length) + 1e-5 * Math.abs(value),
  );
  if (off >= 0)
    return {
      replicas,
      fault: `their mean is ${brief(mean[off])} in reco bin ${reco.label(off)}, where the data are ${brief(values[off])}`,
    };
  const share = sum(variances) / sum(squaredWeights);
  return {
    replicas,
    ...(share < 0.25 && { fault: `they have ${percent(share, 2)} of the data's variance` }),
  };
}
