import { Binning } from "../../histogram/binning.js";
import type { Curvature } from "../../intervals/bend/bend.js";
import type { Model } from "../../intervals/model.js";
import type { Quantity } from "../../intervals/quantity.js";
import { lazy, memoised } from "../../memoised.js";
import { reportPhase } from "../../progress.js";
import { totalOf } from "../inputs/backgrounds.js";
import { stackOf } from "../inputs/channels/rows.js";
import type { Migration } from "../inputs/response/migration.js";
import type { Channel, Inputs, Varied } from "../inputs/types.js";
import { splitVariations } from "../inputs/variations.js";
import { forChannel } from "../options/channels.js";
import { allowedBy, type Assumption } from "./assumptions/assumption.js";
import { type BendAssumption, bendAssumption, unknownsOf } from "./assumptions/bend.js";
import { curvatureOver, ownWidths } from "./assumptions/curvature.js";
import { assumptionsOf } from "./assumptions/list.js";
import { ColumnShapes } from "./columns/column-bias.js";
import { Folding } from "./folding.js";
import { withFreeSizes } from "./free-sizes.js";
import { type ExpectedBackground, expectedBackgroundOf } from "./nuisances/backgrounds.js";
import { type EndShape, endShapesOf } from "./nuisances/end-shapes.js";
import { nuisancesOf } from "./nuisances/list.js";
import type { Nuisance } from "./nuisances/nuisance.js";
import { type UniverseNuisance, universeNuisance } from "./nuisances/universes.js";
import { VariationNuisance } from "./nuisances/variation.js";
import { choosePrior, type Prior } from "./prior.js";
import { quantitiesOf } from "./quantities.js";
import { recoBlocksOf } from "./reco-blocks.js";
import { refuseContradictions } from "./refusals.js";
import { Simulation } from "./simulation.js";

/** An analysis before its data are unfolded: y = Kλ + β + noise, what is assumed of λ, and what is asked of it. */
export interface Problem {
  inputs: Inputs;
  channels: readonly Channel[];
  /** The reco bins of all the channels, each a block of its own. Every vector over the data runs through these. */
  reco: Binning;
  simulation: Simulation;
  folding: Folding;
  expectedBackground: ExpectedBackground;
  prior: Prior;
  assumptions: Assumption[];
  bend?: BendAssumption;
  quantities: Quantity[];
  nuisances: Nuisance[];
  /** Those of the nuisances that have sides, and those that have universes. */
  variations: VariationNuisance[];
  universes: UniverseNuisance[];
  /** The second differences of truth / prior along each axis. */
  curvature: () => Curvature;
  columnShapes: ColumnShapes;
  endShapes: EndShape[];
  /** What the methods need of all this. */
  model: Model;
}

export function problemOf(given: Inputs): Problem {
  reportPhase("Setting up the model");
  for (const { where, inputs, isControl } of stackOf(given) ?? [])
    if (!isControl) forChannel(where, () => simulationOf(inputs));
  const simulation = simulationOf(given);
  return posed(withFreeSizes(given, simulation), simulation);
}

/** Each channel that has a response as a problem of its own, for what is said and checked of it. */
export const channelProblems = memoised(({ inputs }: Problem) =>
  (stackOf(inputs) ?? []).map((channel) => ({
    ...channel,
    problem: channel.isControl
      ? undefined
      : forChannel(channel.where, () => posed(channel.inputs, simulationOf(channel.inputs))),
  })),
);

function simulationOf(inputs: Inputs): Simulation {
  const simulation = new Simulation(inputs.migration, inputs.wide.joining);
  refuseContradictions(inputs, simulation);
  return simulation;
}

function posed(inputs: Inputs, simulation: Simulation): Problem {
  return built(inputs, simulation, (folding, prior) => ({
    variations: variationsOf(inputs, folding, prior),
    universes: inputs.universes.map((universes) => universeNuisance(universes, folding, inputs, prior)),
  }));
}

/** The same problem with another simulation. Without new `variations`, the systematics' shifts stay as they were. */
export function withSimulation(like: Problem, migration: Migration, variations?: Varied[]): Problem {
  // A new simulation is seen only in the response's own bins, and is interpolated as the first one was.
  const axis = like.inputs.interpolation?.axis;
  const inputs = {
    ...like.inputs,
    migration: axis?.split(migration) ?? migration,
    ...(variations && { variations: axis ? splitVariations(variations, axis) : variations }),
  };
  return built(
    inputs,
    new Simulation(inputs.migration, inputs.wide.joining, like.simulation.sides),
    (folding, prior) => ({
      variations: variations ? variationsOf(inputs, folding, prior) : like.variations,
      universes: like.universes,
    }),
  );
}

function variationsOf(inputs: Inputs, folding: Folding, prior: Float64Array): VariationNuisance[] {
  return inputs.variations.map((varied) => new VariationNuisance(varied, folding, inputs, prior));
}

function built(
  inputs: Inputs,
  simulation: Simulation,
  systematicsOf: (folding: Folding, prior: Float64Array) => Pick<Problem, "variations" | "universes">,
): Problem {
  const { settings, axes, backgrounds } = inputs;
  const { level, simultaneous, ratioBend, clip = true, tau, penalty, iterations } = settings;
  const channels: Channel[] = stackOf(inputs)?.map((channel) => channel.inputs) ?? [inputs];
  const reco = new Binning("reco", channels.flatMap(recoBlocksOf));
  const folding = new Folding(simulation, settings.fakes, totalOf(backgrounds, reco.bins));
  const { K } = folding;
  const prior = choosePrior(inputs, simulation);
  const quantities = quantitiesOf(inputs, K.columns);
  const bend =
    ratioBend === undefined ? undefined : bendAssumption(ratioBend, inputs, simulation, prior, quantities);
  const assumptions = assumptionsOf(inputs, prior.spectrum, bend);
  const curvature = lazy(() => bend?.bend ?? plainCurvature());
  const plainCurvature = lazy(() => curvatureOver(unknownsOf(simulation, prior.spectrum), ownWidths));
  const expectedBackground = expectedBackgroundOf(inputs, folding);
  const { variations, universes } = systematicsOf(folding, prior.spectrum);
  const columnShapes = new ColumnShapes(axes, simulation, K, prior);
  const endShapes = endShapesOf(columnShapes, folding, prior.spectrum, inputs);
  // bias-aware never asks for them, and a study may pose a problem for each toy.
  const constraints = lazy(() => allowedBy(assumptions, K.columns));
  const isOneRow = axes.truth.layout.length === 1 && axes.truth.dividedAxes().length <= 1;
  return {
    inputs,
    channels,
    reco,
    simulation,
    folding,
    expectedBackground,
    prior,
    assumptions,
    bend,
    quantities,
    nuisances: nuisancesOf(inputs, folding, {
      varied: [...variations, ...universes],
      endShapes,
      background: expectedBackground,
      isReference: bend?.bend.isNoisy ?? false,
    }),
    variations,
    universes,
    curvature,
    columnShapes,
    endShapes,
    model: {
      K,
      get constraints() {
        return constraints();
      },
      bend: bend?.bend,
      smoothing: isOneRow ? undefined : plainCurvature,
      fineBins: axes.truth.bins,
      free: backgrounds.flatMap(({ values, size }) => (size ? [{ values, weights: size.weights }] : [])),
      level,
      alpha: (1 - level) / (simultaneous ? quantities.length : 1),
      clip,
      tau,
      penalty,
      iterations,
    },
  };
}
