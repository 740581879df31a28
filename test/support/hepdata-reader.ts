// A theorist's program. It knows a submission's files and what their descriptions say, and nothing of src/.
import { load, loadAll } from "js-yaml";

const total = (values) => values.reduce((sofar, value) => sofar + value, 0);
const dot = (one, other) => total(one.map((value, k) => value * other[k]));
const numbers = ({ values }) => values.map(({ value }) => (value === "-" ? NaN : value));
const rowsOf = (flat, count) =>
  Array.from({ length: count }, (_, k) =>
    flat.slice((k * flat.length) / count, ((k + 1) * flat.length) / count),
  );
const transposed = (rows) => rows[0].map((_, l) => rows.map((row) => row[l]));

/** The tables of a submission by their names, each with its columns by theirs. */
export function tablesIn(files) {
  const textOf = (file) => files.find(({ name }) => name === file).content;
  const entries = loadAll(textOf("submission.yaml")).slice(1);
  return (wanted) => {
    const entry = entries.find(({ name }) => name === wanted);
    if (!entry) return undefined;
    const { independent_variables: independent, dependent_variables: dependent } = load(
      textOf(entry.data_file),
    );
    const column = (name) => {
      const found = dependent.find(({ header }) => header.name === name);
      return found && numbers(found);
    };
    return { description: entry.description, independent, dependent, column };
  };
}

/** `prefix` picks one of several measurements. */
export function recordOf(files, prefix = "") {
  const named = tablesIn(files);
  const table = (name) => named(prefix + name);
  const [spectrum] = table("Unfolded spectrum").dependent;
  const estimates = numbers(spectrum);
  const size = estimates.length;
  const [fine, outside, scales, forTheory, totals, kernelTable] = [
    "Fine bins",
    "Events from outside",
    "Scales for a theory",
    "Covariance for a theory",
    "Kernel of the total",
    "Kernel",
  ].map(table);
  const luminosity = spectrum.qualifiers.find(({ name }) => name.startsWith("Luminosity"))?.value ?? 1;
  const [slices, weights, sizedAt] = ["Slice", "Weight", "Sized at"].map((name) => scales?.column(name));
  const reference = fine?.column("Reference, in events");

  function withOutside(inside) {
    const events = reference.map((content, j) => inside[j] ?? content);
    const [rows, ...limits] = outside?.independent ?? [];
    outside?.column("Power").forEach((power, r) => {
      const isWithin = (j) =>
        limits.every(({ values }, a) => {
          const [own, limit] = [fine.independent[a].values[j], values[r]];
          return limit.value === "-" || (own.low >= limit.low && own.high <= limit.high);
        });
      const within = [...inside.keys()].filter(isWithin);
      const ratio = total(within.map((j) => inside[j])) / total(within.map((j) => reference[j]));
      events[rows.values[r].value - 1] *= ratio ** power;
    });
    return events;
  }

  function withMeasuredSizes(inside, wholes) {
    const sliceOf = fine.column("Slice").map((slice, j) => (j < inside.length ? slice || 0 : -1));
    const inSlice = (events, j) => total(events.filter((_, i) => sliceOf[i] === sliceOf[j]));
    let events = inside.map((content, j) => (content * inSlice(reference, j)) / inSlice(inside, j));
    for (let round = 0; round < 50; round++) {
      const all = withOutside(events);
      const factors = wholes.map((whole) => 1 / dot(whole, all));
      events = events.map(
        (content, j) => content * (factors[sliceOf[j] - 1] ?? total(factors) / factors.length),
      );
    }
    return events;
  }

  /** `theory` is integrated over each fine bin inside the axes. */
  function expected(theory) {
    const wholes = totals?.dependent.map(numbers);
    const inside = theory.map((content) => content * luminosity);
    const events = withOutside(fine.column("Slice") ? withMeasuredSizes(inside, wholes) : inside);
    return rowsOf(kernelTable.dependent.flatMap(numbers), size).map(
      (row, k) => dot(row, events) / (wholes ? dot(wholes[(slices?.[k] ?? 1) - 1], events) : 1),
    );
  }

  /** D, and then P. */
  function resized(change, means) {
    const moved = change.map((value, k) =>
      means[k] > 0 && sizedAt[k] > 0 ? (value * means[k]) / sizedAt[k] : value,
    );
    return moved.map((value, k) => {
      if (!slices || !(means[k] > 0)) return value;
      const used = [...means.keys()].filter((l) => slices[l] === slices[k] && means[l] > 0);
      const weighted = (values) => total(used.map((l) => values[l] * weights[l]));
      return value - (means[k] * weighted(moved)) / weighted(means);
    });
  }

  const record = { estimates, expected, resized };
  return { ...record, covarianceAt: (means) => covarianceAt(forTheory, [record, means], [record, means]) };
}

/** A table of covariances, with its rows sized at the means of one record and its columns at those of another. */
export function covarianceAt(table, [first, rowMeans], [second, columnMeans]) {
  const [whole, scaling] = ["Covariance", "Covariance that scales"].map((name) => {
    const flat = table.column(name);
    return flat && rowsOf(flat, rowMeans.length);
  });
  if (!scaling) return whole;
  const half = transposed(scaling.map((row) => second.resized(row, columnMeans)));
  const sized = transposed(half.map((column) => first.resized(column, rowMeans)));
  return whole.map((row, k) => row.map((entry, l) => entry - scaling[k][l] + sized[k][l]));
}

/** Makes vectors uncorrelated and of unit variance. It skips a bin that has no value, or that those before it fix. */
function whitened(covariance, ...vectors) {
  const rows = covariance.map((row, k) => [...row, ...vectors.map((vector) => vector[k])]);
  const kept = [];
  rows.forEach((pivot, k) => {
    if (!(pivot[k] > 1e-8 * covariance[k][k])) return;
    kept.push(pivot.slice(rows.length).map((value) => value / Math.sqrt(pivot[k])));
    for (const row of rows.slice(k + 1)) {
      const share = row[k] / pivot[k];
      row.forEach((value, l) => (row[l] = value - share * pivot[l]));
    }
  });
  return transposed(kept);
}

export function chiSquareOf({ estimates, covarianceAt }, means) {
  const [pulls] = whitened(
    covarianceAt(means),
    estimates.map((estimate, k) => estimate - means[k]),
  );
  return { chi2: dot(pulls, pulls), degrees: pulls.length };
}

/** The factor on `means` that fits best, with a covariance that is held fixed. */
export function fitWith(covariance, estimates, means) {
  const [data, model] = whitened(covariance, estimates, means);
  return { factor: dot(data, model) / dot(model, model), error: 1 / Math.sqrt(dot(model, model)) };
}

/** The fitted factor, and the number of errors by which any other value is off. */
export function normalisationOf({ estimates, covarianceAt }, means) {
  const fitAt = (factor) => fitWith(covarianceAt(means.map((mean) => mean * factor)), estimates, means);
  let factor = 1;
  for (let round = 0; round < 4; round++) factor = fitAt(factor).factor;
  return { factor, pullOf: (value) => (fitAt(value).factor - value) / fitAt(value).error };
}
