import { listed } from "../../wording.js";
import { type Binned, isMatrix } from "./catalogue.js";
import { sameBins } from "./cells.js";
import { type Choice, sourcesOf, withDoubt } from "./choices.js";
import { GAP } from "./directions.js";
import { timesWidth } from "./fits.js";
import { isWithin } from "./nearness.js";

/** What was taken, by its key. */
export type Nominal = { response: Binned } & Record<string, Binned | undefined>;

const NOMINAL = /^(nom(inal)?|central|cv|default|base(line)?|nosyst?)?$/i;

/** The responses that are named as the nominal one is, but for a tag with a direction in it. */
export function variationsOf(
  nominal: Nominal,
  backgrounds: readonly Binned[],
  histograms: readonly Binned[],
): { choices: Choice[]; taken: Binned[] } {
  const { response } = nominal;
  if (response.direction) return { choices: [], taken: [] };
  const varied = histograms.filter(({ direction }) => direction);
  const owns = [...Object.values(nominal), ...backgrounds].filter((own) => own !== undefined);
  const longer = new Set(
    histograms.flatMap((one) =>
      isMatrix(one) && !one.direction && one.path.length > response.path.length ? [one.path] : [],
    ),
  );
  // Beside response and response_mu, response_mu_JESUp varies the second.
  const ours = varied.filter(
    ({ path }) => !Array.from(path, (_, k) => path.slice(0, k)).some((start) => longer.has(start)),
  );
  const twins = new Map(owns.map((own) => [own, twinsOf(own, ours)]));
  const taken: Binned[] = [];
  const systematics = new Map<string, Record<string, unknown>>();
  const unsure = new Set<string>();
  for (const [key, { direction }] of twins.get(response)!) {
    const twin = (own?: Binned): string | undefined => {
      const found = own && twins.get(own)!.get(key);
      if (found) taken.push(own.guess?.perWidth ? timesWidth(found, "the nominal one is") : found);
      return found?.source;
    };
    const side: Record<string, unknown> = Object.fromEntries(
      Object.entries(nominal)
        .map(([part, own]) => [part, twin(own)] as const)
        .filter(([, source]) => source),
    );
    const sources = backgrounds.map(twin);
    if (sources.some(Boolean))
      side.backgrounds = backgrounds.map((own, k) => ({ source: sources[k] ?? own.source }));
    const name = key.slice(0, key.lastIndexOf(GAP)) || "variation";
    systematics.set(name, { name, ...systematics.get(name), [direction!.side]: side });
    if (!direction!.isPlain) unsure.add(name);
  }

  const used = new Set(sourcesOf(taken));
  const left = varied.filter(
    (one) =>
      !used.has(one.source) &&
      [response, ...backgrounds].some(
        (own) =>
          own.role === one.role && isWithin(own.topic, one.topic) && sameBins(own.cells.axes, one.cells.axes),
      ),
  );
  if (systematics.size + left.length === 0) return { choices: [], taken };
  const lopsided = [...systematics].filter(([, { up, down }]) => !up || !down).map(([name]) => name);
  const choice = withDoubt(
    {
      key: "systematics",
      value: systematics.size > 0 ? [...systematics.values()] : undefined,
      reason: "The responses whose names say up or down, each with the histograms of the same tag.",
      placeholder: "[{name: NAME, up: {response: FILE:OBJECT}}]",
    },
    lopsided.length > 0 && `Only one side was found of ${listed(lopsided)}.`,
    unsure.size > 0 && `Check that ${listed([...unsure])} varies the same events, and is no charge or range.`,
    left.length > 0 && `Not used, though named as variations: ${listed(sourcesOf(left), 3)}.`,
  );
  return { choices: [choice], taken };
}

/** The variations of one histogram, by their tag and side. */
function twinsOf(own: Binned, varied: readonly Binned[]): Map<string, Binned> {
  const twins = new Map<string, Binned>();
  for (const one of varied) {
    const { stem, side } = one.direction!;
    const { tag, replaced } = difference(own.path, stem);
    const key = tag + GAP + side;
    // Anything else that the tag replaces would name another quantity or channel.
    if (NOMINAL.test(replaced) && sameBins(one.cells.axes, own.cells.axes))
      twins.set(key, twins.get(key) ?? one);
  }
  return twins;
}

/** What stands in each of two names between the start and the end that they share, cut between words. */
function difference(nominal: string, varied: string): { replaced: string; tag: string } {
  const isInWord = (at: number): boolean =>
    at > 0 && [nominal, varied].every((name) => /^[a-z]{2}/.test(name.slice(at - 1)));
  let [start, end] = [0, 0];
  while (start < nominal.length && nominal[start] === varied[start]) start++;
  while (isInWord(start) && !/^nom/.test(nominal.slice(start))) start--;
  // A tag may start as the word that it replaces does, as NLO and Nominal do.
  if (start > 0 && /^(Nom|Central|Default|Base)/.test(nominal.slice(start - 1))) start--;
  while (start + end < nominal.length && nominal.at(-1 - end) === varied.at(-1 - end)) end++;
  while (end > 0 && start + end < nominal.length && /[a-z\d]/.test(nominal.at(-end)!)) end--;
  const middle = (name: string): string =>
    name
      .slice(start, name.length - end)
      .replace(new RegExp(`[\\W_]*${GAP}`), "")
      .replace(/^[^\p{L}\d]+|[^\p{L}\d]+$/gu, "");
  return { replaced: middle(nominal), tag: middle(varied) };
}
