import { type Binned, leafOf } from "./catalogue.js";
import { binsOf, type Projection, sameBins, sameContents } from "./cells.js";
import { type Choice, rank, type Ranking, sourcesOf } from "./choices.js";
import { closeness } from "./fits.js";
import { says } from "./hints.js";
import { isNormalised, sumsToOne, type Way } from "./ways.js";

/** What stands in for the simulation's histograms where a response comes without them. */
export interface Shares {
  efficiency?: Binned;
  acceptance?: Binned;
  choices: Choice[];
}

export function sharesOf(response: Binned, way: Way): Shares {
  if (response.bundle) return { choices: [] };
  const { truth, reco, generated, reconstructed, onTruth, onReco } = way;
  const named = (among: Binned[], { axes }: Projection, pattern: RegExp): Ranking<Binned> =>
    rank(
      among.filter(
        (one) =>
          says(leafOf(one), pattern) &&
          sameBins(one.cells.axes, axes) &&
          one.contents.every((value) => value >= 0 && value <= 1.001),
      ),
      (one) => closeness(response, one),
    );
  // Probabilities that do not sum to 1, and a response with misses in its flow bins, have their efficiency in them.
  const lacksMisses =
    !generated.best &&
    (sumsToOne(truth) || (!isNormalised(truth) && sameContents(truth.whole, truth.inRange)));
  const efficiency = named(lacksMisses ? onTruth : [], truth, /\bh?eff(ic\w*)?\b/);
  const known = meantOtherwise(response, way);
  const unexplained = onReco.filter(
    ({ contents }) => !known.some((shares) => sameContents(shares, contents)),
  );
  const acceptance = named(reconstructed.best ? [] : unexplained, reco, /\bh?(acc(ept\w*)?|pur(ity)?)\b/);

  const choice = (key: string, { all, best }: Ranking<Binned>, reason: string, doubt: string): Choice[] =>
    best ? [{ key, value: best.source, reason, others: sourcesOf(all.slice(1)), doubt }] : [];
  const kind = { key: "responseKind", value: "probabilities", reason: "Each truth bin sums to 1." };
  const choices = [
    ...(sumsToOne(truth) ? [kind] : []),
    ...choice(
      "efficiency",
      efficiency,
      "It has the truth bins, and lies between 0 and 1.",
      "Only its name says so. Check that it is the share of each truth bin's events that the response holds.",
    ),
    ...choice(
      "acceptance",
      acceptance,
      "It has the reco bins, and lies between 0 and 1.",
      "The word has other meanings. Check that it is the share of each reco bin's signal that is no fake.",
    ),
  ];
  return { efficiency: efficiency.best, acceptance: acceptance.best, choices };
}

/** What others call acceptance and purity: the efficiency, and the diagonal's share of each bin. */
function meantOtherwise({ cells }: Binned, { truth, reco, generated }: Way): Float64Array[] {
  const over = (part: Float64Array, whole: Float64Array): Float64Array =>
    part.map((value, i) => (whole[i] ? value / whole[i] : 0));
  const efficiency = generated.best ? [over(truth.inRange, generated.best.contents)] : [];
  if (cells.axes.length > 2 || binsOf(truth.axes) !== binsOf(reco.axes)) return efficiency;
  const skip = cells.flow ? 1 : 0;
  const diagonal = reco.inRange.map(
    (_, i) => cells.values[(i + skip) * (reco.inRange.length + 2 * skip + 1)],
  );
  return [...efficiency, over(diagonal, reco.inRange), over(diagonal, reco.whole)];
}
