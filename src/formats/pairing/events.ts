import type { Numbers } from "../../histogram/types.js";
import { listed } from "../../wording.js";
import { type Catalogue, type Column, type Item, leafOf } from "./catalogue.js";
import { type Choice, type Pairing, rank, sourcesOf, tieAmong } from "./choices.js";
import { hintOf, likeness, subjectOf } from "./hints.js";

interface Pair {
  truth: Column;
  reco: Column;
}

/** What analyses write for a value that is absent. */
const SENTINELS = [-99999, -9999, -1000, -999, -99, -1];

/** Judging a pair reads it and goes through every column, so only a fixed number keeps the time linear. */
const MOST_PAIRS = 32;

const subjectKey = (item: Item): string => subjectOf(leafOf(item)).sort().join(" ");

/** Columns of one table that are named alike but for truth and reco. */
function columnPairs({ columns }: Catalogue): Pair[] {
  const levelOf = (column: Column): string | undefined => hintOf(leafOf(column));
  const keyOf = (column: Column): string => `${column.place}\n${subjectKey(column)}`;
  const recos = new Map<string, Column[]>();
  for (const reco of columns.filter((column) => (levelOf(column) ?? "reco") === "reco")) {
    const alike = recos.get(keyOf(reco)) ?? [];
    if (alike.length < MOST_PAIRS) recos.set(keyOf(reco), [...alike, reco]);
  }
  return columns
    .filter((column) => levelOf(column) === "truth")
    .flatMap((truth) => (recos.get(keyOf(truth)) ?? []).map((reco) => ({ truth, reco })));
}

export async function pairEvents(catalogue: Catalogue): Promise<Pairing | undefined> {
  const pairs: (Pair & { length?: number; missing?: number })[] = [];
  const named = columnPairs(catalogue);
  const observed = new Set(catalogue.columns.filter(({ hint }) => hint === "data").map(subjectKey));
  const likely = rank(named, ({ reco }) => Number(observed.has(subjectKey(reco)))).all;
  for (const pair of likely.slice(0, MOST_PAIRS)) {
    const [truth, reco] = [await pair.truth.read(), await pair.reco.read()];
    if (!truth || !reco) pairs.push(pair);
    else if (truth.length === reco.length && !areSame(truth, reco))
      pairs.push({ ...pair, length: truth.length, missing: sentinelIn(reco) ?? sentinelIn(truth) });
  }
  const simulated = new Set(named.map(({ reco }) => reco));
  const dataFor = ({ truth, reco }: Pair): Item[] =>
    catalogue.columns.filter(
      (column) =>
        column !== reco &&
        column !== truth &&
        (column.hint === "data" || (column.place !== reco.place && leafOf(column) === leafOf(reco))) &&
        !simulated.has(column) &&
        column.hint !== "background" &&
        likeness(leafOf(column), leafOf(reco)) > 0,
    );
  const { all, best, equals } = rank(pairs, (pair) => (dataFor(pair).length > 0 ? 1 : 0));
  if (!best) return undefined;

  const weights = await weightsOf(best, best.length, catalogue);
  const sources = ({ truth, reco }: Pair): object => ({ truth: truth.source, reco: reco.source });
  const { missing } = best;
  const doubts = [
    tieAmong(equals.map(({ truth }) => truth)),
    likely.length > MOST_PAIRS && `Only ${MOST_PAIRS} of ${likely.length} such pairs were looked at.`,
    weights.doubt,
    missing !== undefined && `${missing} is taken to mean that a value is absent.`,
    "No selection is applied: check that the files hold just the events that you mean.",
  ];
  const events: Choice = {
    key: "events",
    value: { ...sources(best), ...weights.keys, ...(missing !== undefined && { missing }) },
    reason:
      "Two columns of one table, named alike but for truth and reco. fineBins and recoBins choose their bins.",
    others: [...all.slice(1), ...likely.slice(MOST_PAIRS)].map(sources),
    doubt: doubts.filter(Boolean).join(" "),
  };
  return {
    choices: [
      events,
      dataChoice(best, dataFor(best), catalogue),
      ...generatedChoice(best, catalogue),
      ...backgroundChoice(best, catalogue),
    ],
  };
}

function areSame(one: Numbers, other: Numbers): boolean {
  return Array.prototype.every.call(one, (value, i) => Object.is(value, other[i]));
}

/** A customary value that is repeated, and lies well below all others. */
function sentinelIn(values: Numbers): number | undefined {
  return SENTINELS.find((sentinel) => {
    let count = 0;
    for (let i = 0; i < values.length; i++)
      if (values[i] === sentinel) count++;
      else if (values[i] < sentinel / 2) return false;
    return count > 1;
  });
}

async function weightsOf(
  { truth }: Pair,
  length: number | undefined,
  { columns }: Catalogue,
): Promise<{ keys: Record<string, string>; doubt?: string }> {
  const fitting: (Column & { values?: Numbers })[] = [];
  for (const column of columns.filter(({ hint, place }) => hint === "weight" && place === truth.place)) {
    const values = fitting.length < MOST_PAIRS ? await column.read() : undefined;
    const isCopy = values && fitting.some((other) => other.values && areSame(values, other.values));
    if (!isCopy && (!values || !length || values.length === length)) fitting.push({ ...column, values });
  }
  if (fitting.length <= 1) return { keys: fitting.length === 1 ? { weight: fitting[0].source } : {} };
  return {
    keys: {},
    doubt: `No weight is applied, as ${listed(sourcesOf(fitting), 4)} could each be it. Set weight.`,
  };
}

function dataChoice({ reco }: Pair, candidates: Item[], { histograms }: Catalogue): Choice {
  const [key, reason] = ["data", "The observed value of each event."];
  const score = (one: Item): number => (one.hint === "data" ? 1 : 0) + likeness(leafOf(one), leafOf(reco));
  const { all, best, equals } = rank(candidates, score);
  const binned = sourcesOf(histograms.filter(({ hint }) => hint === "data"));
  const others = [...all.slice(1).map(({ source }) => ({ values: source })), ...binned];
  if (!best)
    return {
      key,
      reason,
      others,
      doubt: "No column looks like data. Name a histogram, or {values: FILE:COLUMN}.",
    };
  const unnamed =
    best.hint === "data" ? undefined : `The name of ${best.source} does not say that it is data. Check it.`;
  return { key, value: { values: best.source }, reason, others, doubt: tieAmong(equals) ?? unnamed };
}

function generatedChoice({ truth }: Pair, { columns }: Catalogue): Choice[] {
  const found = columns.filter((one) => one.place !== truth.place && leafOf(one) === leafOf(truth));
  if (found.length === 0) return [];
  return [
    {
      key: "generated",
      reason: "All generated events, where those above are only the selected ones.",
      others: found.map(({ source }) => ({ values: source })),
      doubt: `Not used: ${listed(sourcesOf(found), 3)}. If that holds the missed events too, name it here, or the efficiency is wrong.`,
    },
  ];
}

function backgroundChoice({ reco }: Pair, { columns }: Catalogue): Choice[] {
  const found = columns.filter((one) => one.hint === "background" && likeness(leafOf(one), leafOf(reco)) > 0);
  if (found.length === 0) return [];
  return [
    {
      key: "backgrounds",
      reason: "Events that are named as background.",
      others: found.map(({ source }) => [{ source: { values: source }, scale: 1 }]),
      doubt: `Not subtracted: ${listed(sourcesOf(found), 3)}. Give the weight and the scale that bring it to the data's exposure.`,
    },
  ];
}
