import { listed } from "../../wording.js";
import { type Binned, isNamedResponse } from "./catalogue.js";
import { sameContents } from "./cells.js";
import { type Choice, rank, sourcesOf, withDoubt } from "./choices.js";
import { closeness, isSumOf, timesWidth } from "./fits.js";
import { says } from "./hints.js";
import { conflict, keyOf, sharedWords } from "./nearness.js";
import { nearest, type Way } from "./ways.js";

/** More than these are toys or variants, and not the processes of one analysis. */
const MOST_TAKEN = 40;

/**
 * Takes what is named as background. A process may have any name, and no sum tells it from another simulation of the
 * signal, so whatever else has the reco bins and no other use is listed.
 */
export function backgroundsOf(
  response: Binned,
  way: Way,
  data: Binned | undefined,
  histograms: readonly Binned[],
): { backgrounds: Binned[]; choices: Choice[] } {
  const used = [data, way.generated.best, way.reconstructed.best, way.fakes].map((one) => one?.source);
  const isElsewhere = belongingElsewhere(response, histograms);
  const unused = way.onReco.filter(
    (one) =>
      !used.includes(one.source) &&
      !isElsewhere(one) &&
      (one.role === "background" || !["derived", "edges", "truth", "data"].includes(one.hint ?? "")),
  );
  const named = way.data.best ? unused.filter(({ hint }) => hint === "background") : [];
  const taken = chosenAmong(response, named);
  const left = unused.filter((one) => !taken.includes(one) && !isSumOf(way.reco, one.contents));
  const backgrounds = taken.map((one) => (data?.guess?.perWidth ? timesWidth(one, "the data are") : one));
  if (taken.length + left.length === 0) return { backgrounds, choices: [] };

  const entries = (items: Binned[]): unknown => items.map(({ source }) => ({ source }));
  const foreign = taken.filter(({ topic }) => conflict(response.topic, topic));
  const choice = withDoubt(
    {
      key: "backgrounds",
      value: taken.length > 0 ? entries(taken) : undefined,
      reason:
        "Histograms with the reco bins. Each is taken as scaled to the data, and may have a scale and an uncertainty.",
      others: left.map((one) => entries([one])),
    },
    taken.length > 1 && "All of these are subtracted. Check that none is a part or a variant of another.",
    foreign.length > 0 && `By name, ${listed(sourcesOf(foreign), 3)} may be of another quantity or sample.`,
    left.length > 0 &&
      `Not subtracted: ${listed(sourcesOf(left))}. Add any that is a background of the data.`,
  );
  return { backgrounds, choices: [choice] };
}

/** Whether a histogram lies beside another response and not this one, or is named just as another is. */
function belongingElsewhere(response: Binned, histograms: readonly Binned[]): (one: Binned) => boolean {
  const others = histograms.filter(isNamedResponse);
  const places = new Set(others.map(({ place }) => place));
  const topics = new Set(others.map(({ topic }) => keyOf(topic)));
  return ({ place, topic }) =>
    conflict(response.topic, topic)
      ? topics.has(keyOf(topic)) || (place !== response.place && places.has(place))
      : false;
}

/** Those whose names are nearest to the response's, or their total where one is that. */
function chosenAmong(response: Binned, named: Binned[]): Binned[] {
  const { best, equals } = rank(nearest(response, named), ({ topic }) => sharedWords(response.topic, topic));
  if (!best) return [];
  const all = [best, ...equals];
  const half = best.contents.map(
    (_, bin) => all.reduce((total, { contents }) => total + contents[bin], 0) / 2,
  );
  const isTotal = ({ name, contents }: Binned): boolean =>
    says(name, /\b(tot|sum\b|all\b)/) || (all.length > 2 && sameContents(contents, half));
  const total = rank(all.filter(isTotal), (one) => closeness(response, one)).best;
  return total ? [total] : all.length > MOST_TAKEN ? [] : all;
}
