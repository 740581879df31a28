import { listed } from "../../wording.js";
import { catalogueOf, type NamedFile } from "./catalogue.js";
import { type Pairing, sourcesOf, withDoubt } from "./choices.js";
import { pairEvents } from "./events.js";
import { companionsOf } from "./histograms.js";
import { noResponse, responseChoice, responsesIn } from "./responses.js";
import { withWidths } from "./widths.js";

/** Finds a response in the files, or takes the `wanted` one, and the inputs that go with it. */
export async function pairFiles(files: readonly NamedFile[], wanted?: string): Promise<Pairing> {
  const catalogue = await catalogueOf(files, wanted);
  const responses = responsesIn(catalogue, wanted);
  const best = responses.judged.at(0);
  if (wanted === undefined && !best?.isNamed && !best?.isProved) {
    const [events, ...rest] = (await pairEvents(catalogue))?.choices ?? [];
    const passed =
      best && `To start from ${listed(sourcesOf(responses.judged), 3)} instead, give --response.`;
    if (events) return { choices: [withDoubt(events, passed), ...rest] };
  }
  if (!best) throw noResponse(listed(files.map(({ name }) => name)), catalogue, wanted);

  const { choices, truthEdges, taken } = companionsOf(best, catalogue);
  const guesses = [...catalogue.histograms, ...taken].flatMap(({ source, guess }) =>
    guess ? [[source, guess] as const] : [],
  );
  // The explorer asks about a table that says it is per bin width. Nothing would ask about the others.
  const pairing = withWidths({
    choices: [responseChoice(responses, catalogue, wanted !== undefined), ...choices],
    truthEdges,
    widths: new Map(guesses.filter(([, { isSigned }]) => !isSigned)),
  });
  return { ...pairing, widths: new Map(guesses.filter(([, { isSigned }]) => isSigned)) };
}
