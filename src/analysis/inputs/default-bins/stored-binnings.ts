import { InputError } from "../../../errors.js";
import { Binning } from "../../../histogram/binning.js";
import { locateEdges } from "../../../histogram/edges.js";
import type { Dimension } from "../../../histogram/layout.js";
import type { Notes } from "../../../notes.js";
import { brief, listed } from "../../../wording.js";
import type { CoverageOptions, SimulatedEvents } from "../../options/types.js";
import type { Axes } from "../response/axes.js";
import { DividedTruth } from "../response/divided-truth.js";
import type { ResponseSums } from "../sums.js";
import { along, edgesAlong, mayDivide, wideChoiceAlong } from "./event-binnings.js";

const MOST_EDGES_NAMED = 60;
const FILL_AGAIN = "in the analysis that has the events, and run widebin fill again.";

/** The bins of events that `widebin fill` stored. Options may merge them, and nothing is chosen anew. */
export function storedBinnings(
  key: string,
  { read }: SimulatedEvents,
  options: CoverageOptions,
  notes: Notes,
): Pick<Axes, "truth" | "reco" | "wideEdges"> | undefined {
  if (!read?.stored) return undefined;
  const { generated, reconstructed } = read.filled!.sums as ResponseSums;
  const [truth, reco] = [new Binning("truth", generated.layout), new Binning("reco", reconstructed.layout)];
  const choices = read.stored.axes ?? [];
  const plainAxes = truth.layout[0].axes.map((axis, a) => ({
    ...axis,
    edges: choices[a]?.undivided ?? axis.edges,
  }));
  const divides = mayDivide(options, new Binning("truth", [{ axes: plainAxes }]));
  const [wideEdges, undivided] = [new Map<string, Float64Array>(), new Map<string, Float64Array>()];

  const truthAxes = truth.layout[0].axes.map((axis, a): Dimension => {
    const { name } = axis;
    const { wide, fineCount, lacksDivision, undivided: plain } = choices[a] ?? {};
    const bins = wideChoiceAlong(options.bins, truth, name);
    const asked = typeof bins === "object" ? among(axis, bins, "bins", "fine") : undefined;
    if (wide && wide.count === bins) wideEdges.set(name, wide.edges);
    const given = edgesAlong(options, ["fineBins", "truthEdges"], truth, name);
    if (given)
      return { name, edges: among(axis, given, options.fineBins ? "fineBins" : "truthEdges", "fine") };
    if (divides && lacksDivision)
      notes.warn(
        "undivided-bins",
        `When ${key} was filled, its events in open bins or beyond the bins${truth.isLine ? "" : ` along ${name}`} were not divided into fine bins, as they would be for this analysis. ` +
          `Their shape in the simulation can bias the outer bins. Give ratioBend ${FILL_AGAIN}`,
      );
    if (!plain) return axis;
    const own = reaching(plain, asked, axis.edges);
    if (!divides) return { name, edges: own };
    const count = along(options.fineBins, truth, name, "fineBins");
    if (count !== undefined && count !== fineCount)
      throw new InputError(
        `fineBins is a count, but ${key} was filled into other bins. Give edges among those, or give the count ${FILL_AGAIN}`,
      );
    undivided.set(name, own);
    return axis;
  });
  const recoAxes = reco.layout[0].axes.map((axis, a): Dimension => {
    const given = edgesAlong(options, ["recoEdges"], reco, axis.name);
    const merged = edgesAlong(options, ["recoBins"], reco, axis.name);
    if (merged) among(axis, merged, "recoBins", "reco");
    if (given) return { name: axis.name, edges: among(axis, given, "recoEdges", "reco") };
    return divides || merged ? axis : { ...axis, edges: read.stored!.undividedReco?.[a] ?? axis.edges };
  });
  const layout = [{ axes: truthAxes }];
  return {
    truth: undivided.size > 0 ? new DividedTruth(layout, undivided) : new Binning("truth", layout),
    reco: new Binning("reco", [{ axes: recoAxes }]),
    wideEdges,
  };
}

/** The filled edges that the wanted ones stand for. */
function among({ edges }: Dimension, wanted: Float64Array, key: string, kind: string): Float64Array {
  try {
    const cuts = locateEdges(edges, wanted, key, `the filled ${kind} edges`);
    return Float64Array.from(cuts, (cut) => edges[cut]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const all = Array.from(edges, (edge) => brief(edge, 9));
    throw new InputError(
      `${error.message} The filled edges are ${listed(all, MOST_EDGES_NAMED)}. For others, give ${key} ${FILL_AGAIN}`,
      { cause: error },
    );
  }
}

/** Added edges are ordinary ones as far out as the closed wide bins now go. */
function reaching(plain: Float64Array, wide: Float64Array | undefined, all: Float64Array): Float64Array {
  const own = [...plain, ...(wide ?? [])];
  const closed = own.filter(Number.isFinite).sort((one, other) => one - other);
  return all.filter((edge) => own.includes(edge) || (edge > closed[0] && edge < closed.at(-1)!));
}
