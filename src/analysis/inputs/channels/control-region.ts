import { InputError } from "../../../errors.js";
import type { Binning } from "../../../histogram/binning.js";
import { binsIn, lineLayout } from "../../../histogram/layout.js";
import { histogramOf } from "../../../histogram/origin.js";
import { Notes } from "../../../notes.js";
import { Matrix } from "../../../numerics/matrix.js";
import { isByAxis } from "../../options/by-axis.js";
import { mapSides } from "../../options/event-lists.js";
import type { Settings } from "../../options/settings.js";
import type { CoverageOptions } from "../../options/types.js";
import { isEventList } from "../observed.js";
import { chooseAxes } from "../response/axes.js";
import { givenEdges, givenLayout } from "../response/given-layout.js";
import type { ResponseTable } from "../response/types.js";
import type { NominalInputs } from "../types.js";

/** The reco bins of an analysis that has no response: those of its edges, or else of its histograms. */
export function controlBinning(options: CoverageOptions, notes = new Notes()): Binning {
  const { data, backgrounds = [], recoBins } = options;
  const histograms = [data, ...backgrounds.map(({ source }) => source)].flatMap((source, k) =>
    source && !isEventList(source) ? [histogramOf(k === 0 ? "data" : `backgrounds[${k - 1}]`, source)] : [],
  );
  const [histogram] = histograms as Partial<typeof histograms>;
  const hasEdges = (isByAxis(recoBins) ? Object.values(recoBins) : [recoBins]).every(
    (edges) => typeof edges === "object",
  );
  const recoEdges = options.recoEdges ?? (hasEdges && !histogram ? recoBins : undefined);
  const keys = { ...options, recoEdges } as CoverageOptions;
  const edges = givenEdges(keys, "reco");
  const layout = givenLayout(keys, "reco")?.layout ?? (edges && lineLayout(edges));
  const bins = layout ? binsIn(layout) : histogram?.values.length;
  if (!bins)
    throw new InputError(
      "There is no response to take the reco bins from. Give one; or for a control region, give recoEdges.",
    );
  const table = { ...emptyTable(bins, 1), ...(edges ? { recoEdges: edges } : { recoLayout: layout }) };
  const heard = new Notes();
  const { reco } = chooseAxes(table, histogram, undefined, { recoBins, recoEdges: keys.recoEdges }, heard);
  for (const { code, message, severity } of heard.warnings) notes.warn(code as never, message, severity);
  return reco;
}

/** Reco bins that no signal reaches, beside the truth axes of another channel. */
export function controlRegion(
  settings: Settings,
  { axes: like, wide }: NominalInputs,
  notes: Notes,
): Omit<NominalInputs, "backgrounds"> {
  mapSides(settings, (side, key) => {
    const { backgrounds, data, ...simulated } = side;
    if (Object.values(simulated).some(Boolean) || !(backgrounds ?? data))
      throw new InputError(
        `${key} is for a control region, which has no response. Vary its backgrounds or data.`,
      );
    return side;
  });
  if (!settings.backgrounds?.length)
    throw new InputError(
      "It has no response, and so is a control region, but it has no backgrounds to measure. Give its backgrounds, or its response.",
    );
  const { truth } = like;
  const reco = controlBinning(settings, notes);
  const both = <Values>(values: Values): { values: Values; variances: Values } => ({
    values,
    variances: values,
  });
  return {
    settings,
    data: settings.data && !isEventList(settings.data) ? histogramOf("data", settings.data) : undefined,
    table: emptyTable(reco.bins, truth.bins),
    axes: { ...like, reco, givenReco: reco, comparable: false },
    wide,
    migration: {
      axes: { reco, truth },
      cells: both(new Matrix(reco.bins, truth.targetCount)),
      generated: both(new Float64Array(truth.bins)),
      fakes: both(new Float64Array(reco.bins)),
      hasEvents: false,
      where: "the control region",
    },
  };
}

function emptyTable(recoBins: number, truthBins: number): ResponseTable {
  return { cells: new Matrix(recoBins + 2, truthBins + 2), kind: "absolute", where: "the control region" };
}
