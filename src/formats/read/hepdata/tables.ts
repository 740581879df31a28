import { InputError } from "../../../errors.js";
import type { DataFile, FileEntry } from "../../data-file.js";
import { notFound, onlyName, quoted, sourceName } from "../names.js";
import { histogramOfPoints, type PointAxis } from "../points.js";
import { errorsLeftOut, type PublishedError, variancesOf } from "../published-errors.js";
import { widthsIn } from "./widths.js";

/** One dependent variable, with the independent ones that place its values. */
export interface Series {
  name: string;
  units?: string;
  /** What tells it from others of its name. */
  qualifiers: string[];
  axes: PointAxis[];
  /** NaN where there is none. */
  values: number[];
  errors: PublishedError[][];
}

export function titled(name: string, units?: string): string {
  return units ? `${name} [${units}]` : name;
}

/** Each series is an object, by its name or by its number from 1. */
export function fileOfSeries(file: string, format: string, all: readonly Series[]): DataFile {
  const uses = new Map<string, number>();
  for (const { name } of all) uses.set(name, (uses.get(name) ?? 0) + 1);
  const entries = all.map(({ name, units, qualifiers, axes, values, errors }, k): FileEntry => {
    const isShared = uses.get(name)! > 1;
    const notes = [
      ...(isShared ? qualifiers : []),
      widthsIn(titled(name, units), axes, values).perWidthSign && "per bin width",
      errorsLeftOut(errors),
    ];
    return {
      name: isShared || !name ? `${name} (${k + 1})`.trim() : name,
      type: ["HEPData table", ...notes.filter(Boolean)].join(", "),
    };
  });
  const names = entries.map(({ name }) => name);

  function find(wanted: string): Series {
    const fullNames = all.map(({ name, units }) => titled(name, units));
    const byNumber = /^[1-9]\d*$/.test(wanted) ? all[Number(wanted) - 1] : undefined;
    const isOnce = fullNames.indexOf(wanted) === fullNames.lastIndexOf(wanted);
    const found =
      all[names.indexOf(wanted)] ?? (isOnce ? all[fullNames.indexOf(wanted)] : undefined) ?? byNumber;
    if (found) return found;
    throw new InputError(
      `${notFound(file, "dependent variable", wanted, names).message} Their numbers, from 1, work too.`,
    );
  }

  return {
    format,
    list: () => Promise.resolve(entries),
    read(object, purpose) {
      // The variables of one table share their edges.
      const isShared =
        purpose === "edges" && all.length > 0 && all.every(({ axes }) => isSame(axes, all[0].axes));
      const series = !object && isShared ? all[0] : find(object ?? onlyName(file, entries));
      const where = sourceName(file, object);
      const title = titled(series.name, series.units);
      if (series.values.length === 0) throw new InputError(`${where} holds no values. Download it again.`);
      const other = series.axes.find(({ places }) => places.length !== series.values.length);
      if (other)
        throw new InputError(
          `${where} has ${series.values.length} values for the ${other.places.length} of ${quoted(other.label ?? "")}. Give one for each.`,
        );
      // Only the edges are wanted, so a value may be missing.
      const values = Float64Array.from(series.values, (value) => (purpose === "edges" ? 0 : value));
      const contents = {
        values,
        variances: variancesOf(values, (k) => series.errors[k]),
        title,
        ...widthsIn(title, series.axes, series.values),
      };
      return Promise.resolve(histogramOfPoints(series.axes, contents, where, purpose));
    },
  };
}

function isSame(axes: readonly PointAxis[], others: readonly PointAxis[]): boolean {
  return axes === others || JSON.stringify(axes) === JSON.stringify(others);
}
