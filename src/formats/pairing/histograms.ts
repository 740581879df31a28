import { cellCount } from "../../numerics/grid.js";
import { listed } from "../../wording.js";
import { backgroundsOf } from "./backgrounds.js";
import type { Binned, Catalogue, Item } from "./catalogue.js";
import { binsOf, hasOwnErrors, type Projection, sameContents } from "./cells.js";
import { type Choice, choiceOf, type Pairing, rank, type Ranking, sourcesOf, withDoubt } from "./choices.js";
import { dataOf } from "./data.js";
import type { Fit } from "./fits.js";
import { hintOf } from "./hints.js";
import type { Response } from "./responses.js";
import { sharesOf } from "./shares.js";
import { variationsOf } from "./variations.js";
import { areCounts, nearest, sumsToOne, type Way } from "./ways.js";

/** The keys that go with a response, and the histograms that they take, each as it is to be read. */
export function companionsOf(response: Response, catalogue: Catalogue): Pairing & { taken: Binned[] } {
  const { ways } = response;
  const { best, equals } = rank(ways, ({ evidence }) => evidence.length);
  const way = best!;
  const [generated, reconstructed] = [way.generated.best, way.reconstructed.best];
  const { data, choices: forData } = dataOf(response, way);
  const { efficiency, acceptance, choices: forShares } = sharesOf(response, way);
  const { backgrounds, choices: forBackgrounds } = backgroundsOf(response, way, data, catalogue.histograms);
  const nominal = { response, generated, reconstructed, efficiency, acceptance };
  const variations = variationsOf(nominal, backgrounds, catalogue.histograms);
  const { edges } = way.truth.axes[0];
  const binnings = (["truth", "reco"] as const).flatMap((level) => axesFor(level, way[level], catalogue));
  const isTied = equals.length > 0;
  const bySums = [
    ...(efficiency ? priorChoice(response, way) : generatedChoice(response, way)),
    ...reconstructedChoice(way),
  ];
  const choices = [
    ...(response.bundle ? [] : [axisChoice(response, way, ways, isTied)]),
    ...bySums.map((choice) => withDoubt(choice, isTied && "It depends on truthAxis.")),
    ...forShares,
    ...eventCountChoice(response, way),
    ...forData,
    ...forBackgrounds,
    ...binnings,
    ...variations.choices,
  ];
  const isLine = way.truth.axes.length === 1 && binnings.length === 0;
  const taken = [generated, reconstructed, data, ...backgrounds, ...variations.taken].filter(
    (one) => one !== undefined,
  );
  return { choices, truthEdges: isLine && edges ? Array.from(edges) : undefined, taken };
}

function axisChoice({ isBare }: Binned, way: Way, ways: Way[], isTied: boolean): Choice {
  const [key, words] = ["truthAxis", isBare ? ["columns", "rows"] : ["y", "x"]];
  if (isTied)
    return {
      key,
      reason: "Where the response has the true value.",
      others: words,
      doubt: `Nothing shows whether the truth is on ${words.join(" or ")}. See how the response was filled, set this, and check the histograms that go with it.`,
    };
  const other = ways.find((one) => one !== way)!;
  const only = (one: Way, against: Way): string[] =>
    one.evidence.filter((clue) => !against.evidence.includes(clue));
  const [contrary, clues] = [only(other, way), only(way, other)];
  return withDoubt(
    { key, value: words[Number(way.truthFirst)], reason: `Only this way round, ${listed(clues)}.` },
    contrary.length > 0 && `The other way round, ${listed(contrary)}. Check it.`,
    sumsToOne(way.truth) && clues.length === 1 && "Some normalise each reco bin instead. Check it.",
    way.generated.best?.guess && clues.length === 1 && "That rests on a guess about bin widths. Check it.",
  );
}

function fitChoice(key: string, fit: Fit, reason: string): Choice {
  return withDoubt(
    { key, value: fit.best!.source, reason, others: sourcesOf(fit.all.slice(1)) },
    ...fit.doubts(),
  );
}

const truthsOf = (response: Binned, { onTruth }: Way): string[] =>
  sourcesOf(
    nearest(
      response,
      onTruth.filter(({ hint }) => hint === "truth"),
    ),
  );

function generatedChoice(response: Binned, way: Way): Choice[] {
  const { generated, truth } = way;
  if (response.bundle) return [];
  const reason = "It has the truth bins, and at least the response's events in each. The rest are misses.";
  if (generated.best) return [fitChoice("generated", generated, reason)];
  const doubt = sameContents(truth.whole, truth.inRange)
    ? "No histogram fits, and the response has no misses in its flow bins. Unless it holds probabilities, name the simulation's truth histogram, or the efficiency is taken as 1."
    : "No histogram fits, so the misses are only those in the response's flow bins. Name the simulation's truth histogram if there are more.";
  const choice = { key: "generated", reason: "The simulation's truth histogram, misses included.", doubt };
  const [unfit] = generated.unfit;
  return [
    withDoubt(
      { ...choice, others: unfit ? sourcesOf(generated.unfit) : truthsOf(response, way) },
      unfit && `${unfit.source} has fewer events than the response in some bin. It may need a scale.`,
    ),
  ];
}

/** Beside an efficiency, a truth histogram can still give the spectrum's shape. */
function priorChoice(response: Binned, way: Way): Choice[] {
  const others = truthsOf(response, way);
  return others.length > 0 ? [{ key: "prior", reason: "The simulation's spectrum.", others }] : [];
}

function reconstructedChoice({ reconstructed, data }: Way): Choice[] {
  const key = "reconstructed";
  const reason = "It has the reco bins, and at least the response's events in each. The rest are fakes.";
  if (reconstructed.best) return [fitChoice(key, reconstructed, reason)];
  const others = sourcesOf(reconstructed.unfit).filter((source) => source !== data.best?.source);
  if (others.length === 0) return [];
  const doubt = `No fakes are taken, as the response's sums do not fit ${listed(others, 3)}. Check that they come from one sample.`;
  return [{ key, reason: "The simulation's reco histogram, fakes included.", others, doubt }];
}

/** Scaled counts without errors do not show how noisy they are. */
function eventCountChoice(response: Binned, { truth, reco, generated }: Way): Choice[] {
  const mayBeProbabilities =
    sumsToOne(reco) || (!generated.best && truth.whole.every((total) => total <= 1.001));
  if (areCounts(response) || hasOwnErrors(response.cells) || mayBeProbabilities) return [];
  return [
    {
      key: "simulatedEvents",
      reason: "How many events the response was filled with.",
      placeholder: "NUMBER",
      doubt: `The response has no errors and no whole counts, so it is taken for ${Number(response.total.toPrecision(4))} events. If it was scaled, give their number.`,
    },
  ];
}

/** A TUnfoldBinning or a list of edges, for a side whose bins are only numbered. */
function axesFor(
  level: "truth" | "reco",
  { axes }: Projection,
  { binnings, histograms }: Catalogue,
): Choice[] {
  const bins = binsOf(axes);
  const levelOf = ({ name }: Item): string | undefined => hintOf(name.replace(/edges?|bins/gi, ""));
  const ranked = (items: Item[]): Ranking<Item> =>
    rank(
      items.filter((one) => (levelOf(one) ?? level) === level),
      (one) => (levelOf(one) ? 1 : 0),
    );
  const nodes = binnings.filter(
    ({ nodes }) =>
      nodes.reduce((count, node) => count + cellCount(node.axes.map(({ edges }) => edges.length - 1)), 0) ===
      bins,
  );
  if (nodes.length > 0)
    return choiceOf(`${level}Binning`, ranked(nodes), `It gives the ${bins} ${level} bins their axes.`);
  if (axes.length > 1 || axes[0].edges) return [];
  const lists = histograms.filter(({ hint, contents }) => hint === "edges" && contents.length === bins + 1);
  return choiceOf(`${level}Edges`, ranked(lists), `The edges of the ${bins} ${level} bins.`);
}
