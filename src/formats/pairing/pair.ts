import { InputError } from "../../errors.js";
import { listed } from "../../wording.js";
import { type Binned, type Catalogue, catalogueOf, type NamedFile } from "./catalogue.js";
import { type Choice, type Pairing, rank, sourcesOf, tieAmong } from "./choices.js";
import { pairEvents } from "./events.js";
import { directionOf, says } from "./hints.js";
import { companionsOf } from "./histograms.js";
import { type Way, waysOf } from "./ways.js";

interface Candidate extends Binned {
  ways: Way[];
}

/** Finds a response in the files, or takes the `wanted` one, and the inputs that go with it. */
export async function pairFiles(files: readonly NamedFile[], wanted?: string): Promise<Pairing> {
  const catalogue = await catalogueOf(files, wanted);
  const candidates = responsesIn(catalogue, wanted);
  const isFilled = ({ cells }: Binned): boolean => cells.values.some((value) => value !== 0);
  // Among equals, the one with the most bins goes first, as fine bins have the least bias.
  const filled = candidates.filter(isFilled).sort((a, b) => b.contents.length - a.contents.length);
  const { all, best, equals } = rank(filled, merit);
  if (wanted === undefined && !(best && isNamedResponse(best))) {
    const fromEvents = await pairEvents(catalogue);
    if (fromEvents) return fromEvents;
  }
  if (!best) throw nothingFound(files, candidates, catalogue, wanted);

  const doubts = [
    wanted === undefined &&
      !isNamedResponse(best) &&
      `The name of ${best.source} does not say that it is a response. Check it.`,
    tieAmong(equals),
    catalogue.unread.length > 0 && `Too large to look at: ${listed(catalogue.unread, 3)}.`,
  ];
  const response: Choice = {
    key: "response",
    value: best.source,
    reason: best.bundle
      ? "A RooUnfoldResponse, which brings its own truth histogram and fakes."
      : `A matrix of ${best.cells.axes.map(({ bins }) => bins).join(" × ")} bins.`,
    others: sourcesOf(all.slice(1).filter(({ name }) => !directionOf(name))),
    doubt: doubts.filter(Boolean).join(" ") || undefined,
  };
  const companions = companionsOf(best, best.ways, catalogue);
  const widths = new Map(
    catalogue.histograms.flatMap(({ source, guess }) => (guess ? [[source, guess]] : [])),
  );
  return { ...companions, choices: [response, ...companions.choices], widths };
}

const isNamedResponse = ({ bundle, hint }: Binned): boolean => bundle !== undefined || hint === "response";

function responsesIn({ histograms }: Catalogue, wanted?: string): Candidate[] {
  const matrices = histograms.filter(
    ({ cells, source }) => cells.axes.length % 2 === 0 && (wanted ?? source) === source,
  );
  const named = matrices.filter(isNamedResponse);
  const couldBe = ({ hint }: Binned): boolean =>
    wanted !== undefined || !["data", "background"].includes(hint ?? "");
  return (named.length > 0 ? named : matrices.filter(couldBe)).map((matrix) => ({
    ...matrix,
    ways: waysOf(matrix, histograms),
  }));
}

function merit({ name, bundle, ways }: Candidate): number {
  const has = (found: (way: Way) => unknown): number => (bundle !== undefined || ways.some(found) ? 1 : 0);
  return (
    (bundle ? 4 : 0) +
    (ways.some(({ data }) => data.best?.hint === "data") ? 2 : 0) +
    has(({ generated }) => generated.best) +
    has(({ reconstructed }) => reconstructed.best) +
    // Fakes come from the reconstructed histogram, and would count as signal inside the matrix.
    (says(name, /\b(without|no|wo) ?fakes?\b/) ? 1 : 0) -
    (says(name, /\b(prob|norm)/) ? 1 : 0) -
    (directionOf(name) ? 8 : 0)
  );
}

function nothingFound(
  files: readonly NamedFile[],
  empty: Binned[],
  { unread }: Catalogue,
  wanted?: string,
): InputError {
  const names = listed(files.map(({ name }) => name));
  if (empty.length > 0)
    return new InputError(
      `Every cell is zero in ${listed(sourcesOf(empty), 3)}, so the response is empty. Check that the simulation was filled before it was written.`,
    );
  if (wanted !== undefined) return new InputError(`${wanted} is no response among the objects of ${names}.`);
  return new InputError(
    `No response was found in ${names}: no RooUnfoldResponse, no matrix, and no two columns named like gen_pt and reco_pt.` +
      `${unread.length > 0 ? ` Too large to look at: ${listed(unread, 3)}.` : ""} Add the simulation's file, or name the inputs yourself.`,
  );
}
