import { InputError } from "../../../errors.js";
import { measuredIn, spectraOf, titled } from "../../../measurements/spectra.js";
import type { MeasurementsResult } from "../../../measurements/types.js";
import type { AnyResult } from "../../result.js";
import { toJson } from "../json.js";
import { intervalMethodsOf, METHOD_LABELS } from "../phrases.js";
import { type Entry, rootFile } from "./file.js";
import { numbered } from "./grids.js";
import { textObject } from "./objects.js";
import { entryOf, folderOf, matrixOver, measuredBins, spectrumEntries } from "./spectrum.js";

/** A ROOT file of histograms and graphs, which also holds the whole result as JSON. */
export function resultRoot(result: AnyResult): Uint8Array {
  if (result.format === "widebin-coverage")
    throw new InputError("A coverage study has no measurement for a ROOT file. Write it as .json or .csv.");
  const isSeveral = result.format === "widebin-measurements";
  if (!isSeveral && intervalMethodsOf(result).length === 0)
    throw new InputError("minimax gives no intervals for a ROOT file. Add a method that does, such as po.");
  const json = {
    name: "json",
    title: "The whole result, for widebin show",
    object: textObject(toJson(result)),
  };
  return rootFile([json, ...(isSeveral ? jointEntries(result) : spectrumEntries(result))]);
}

function jointEntries(result: MeasurementsResult): Entry[] {
  const measured = measuredIn(result);
  const line = numbered(measured.flatMap(([name, { bins }]) => bins.map(({ label }) => `${name}: ${label}`)));
  const isMeasured = measured.flatMap(([, one]) => measuredBins(one, one.methods[result.method]!));
  const covariance = (name: string, origin: string, matrix: number[][]): Entry =>
    entryOf(
      result,
      name,
      `covariance of all ${METHOD_LABELS[result.method]} estimates ${origin}`,
      matrixOver(line, isMeasured, matrix),
    );
  return [
    covariance("covariance", "from every source, bias not included", result.covariance),
    covariance("statistical_covariance", "from the data alone", result.statisticalCovariance),
    ...spectraOf(result).flatMap((named) => folderOf(named[0], named[0], spectrumEntries(titled(named)))),
  ];
}
