import { listed } from "../../wording.js";
import type { Binned } from "./catalogue.js";
import { sameContents } from "./cells.js";
import { type Choice, sourcesOf, withDoubt } from "./choices.js";
import { isSumOf, timesWidth } from "./fits.js";
import { conflict, sharedWords } from "./nearness.js";
import { areCounts, nearest, type Way } from "./ways.js";

/** The data, or what stands in for them. Unless they are counts, they are taken to be stored as the simulation is. */
export function dataOf(response: Binned, way: Way): { data?: Binned; choices: Choice[] } {
  const { best } = way.data;
  if (!best) return closureTest(response, way);
  const model = [way.reconstructed.best, way.generated.best].find((one) => one?.guess?.perWidth);
  const data =
    model && !areCounts(best) ? timesWidth(best, `${model.name} is, and it has no whole counts`) : best;
  return { data, choices: [dataChoice(response, data, way.data.all.slice(1))] };
}

function dataChoice(response: Binned, data: Binned, others: Binned[]): Choice {
  const { source, name, hint, topic } = data;
  const shared = sharedWords(response.topic, topic);
  const rivals = others.filter(
    (one) =>
      (one.hint === "data" || hint !== "data") &&
      (sharedWords(response.topic, one.topic) >= shared || !conflict(response.topic, one.topic)),
  );
  const reason = `It has the reco bins${areCounts(data) ? ", and whole counts" : ""}.`;
  return withDoubt(
    { key: "data", value: source, reason, others: sourcesOf(others) },
    hint !== "data" && `The name of ${source} does not say that it is data. Check it.`,
    rivals.length > 0 && `${listed(sourcesOf(rivals), 2)} would do too. Choose the one that you mean.`,
    conflict(response.topic, topic) &&
      `The names of ${name} and ${response.name} ${shared > 0 ? "differ" : "share no word"}. Check that both are of one quantity and sample.`,
    !areCounts(data) &&
      !data.guess &&
      data.timesWidth &&
      "They are not whole counts. If they are divided by the bin width, give them as {source, perWidth: true}.",
  );
}

function closureTest(response: Binned, { reconstructed, reco, onReco }: Way): ReturnType<typeof dataOf> {
  const standIn = reconstructed.best ?? onReco.find(({ contents }) => isSumOf(reco, contents));
  const isStandIn = ({ contents }: Binned): boolean => !!standIn && sameContents(contents, standIn.contents);
  const others = sourcesOf(
    nearest(response, onReco).filter(
      (one) => !isStandIn(one) && ((one.hint ?? "reco") === "reco" || one.role === "data"),
    ),
  );
  const reason = "The observed counts, in the reco bins.";
  if (!standIn) {
    const doubt = "No histogram with the reco bins looks like data. Name yours.";
    return { choices: [{ key: "data", reason, others, doubt }] };
  }
  const doubt =
    "No histogram looks like data, so the simulation's own stands in, as a closure test. Name your data." +
    (reconstructed.best && areCounts(standIn)
      ? ` If ${standIn.name} is your data, remove reconstructed.`
      : "");
  const title = {
    key: "title",
    value: "Closure test on the simulation",
    reason: "So that no plot passes for a measurement. Remove it once you name your data.",
  };
  return { data: standIn, choices: [{ key: "data", value: standIn.source, reason, others, doubt }, title] };
}
