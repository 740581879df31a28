import { describe, expect, it } from "vitest";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../src/formats/analysis-file/resolve.js";
import { coverage, unfold } from "../../src/index.js";
import { JETS, SETUPS, study } from "../coverage/dijet-setups.js";
import { dijets } from "../nature/dijets.js";
import { randomStream } from "../nature/random.js";
import { loadFrom, rootFile, treeOf } from "../support/event-files.js";
import { locatorOf } from "../support/tables-in-memory.js";

const load = (tables, keys, { allowance, batch } = {}) =>
  resolveKeys(checkedKeys(keys, "The analysis"), locatorOf(tables, batch), { allowance });
const run = async (...given) => unfold(await load(...given));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const lineOf = ({ reading }, wanted) => reading.find(({ topic }) => topic === wanted).text;
const errorOf = (result, name) => result.methods["bias-aware"].errors.find((one) => one.name === name).values;
function expectNear(found, expected, tolerance) {
  const size = Math.max(...expected.flat().map(Math.abs));
  expect(found.flat()).toHaveLength(expected.flat().length);
  found
    .flat()
    .forEach((value, k) => expect(Math.abs(value - expected.flat()[k]) / size).toBeLessThan(tolerance));
}

const random = randomStream(1);
const tables = {
  data: dijets(random, 4000, { weighted: true }),
  sim: dijets(random, 4000, { weighted: true }),
  other: dijets(random, 2000, { weighted: true }),
};
const binOf = (x, width, bins) => (x >= 0 && x < width * bins ? Math.floor(x / width) : -1);

/** Σ a aᵀ, where `entry` gives what jet k of event e adds to each of three bins. */
function overEvents({ gen, w }, entry) {
  const sums = [0, 1, 2].map(() => [0, 0, 0]);
  gen.forEach((jets, e) => {
    const a = [0, 1, 2].map((bin) => w[e] * jets.reduce((total, _, k) => total + entry(e, k, bin), 0));
    a.forEach((one, k) => a.forEach((other, l) => (sums[k][l] += one * other)));
  });
  return sums;
}

describe("entries of one event", () => {
  const weighted = {
    ...JETS,
    ...SETUPS.weights.keys,
    backgrounds: [{ name: "other", source: { from: "other", values: "reco", weight: "w" }, scale: 0.01 }],
  };

  it("give each sample the covariance Σ a aᵀ", async () => {
    const result = await run(tables, weighted);
    const { weights, statisticalCovariance } = result.methods["bias-aware"];
    const seen =
      ({ reco }) =>
      (e, k, bin) =>
        weights[bin][binOf(reco[e][k], 0.25, 12)] ?? 0;
    const errors = (sums, scale = 1) => sums.map((row, k) => scale * Math.sqrt(row[k]));
    expectNear(statisticalCovariance, overEvents(tables.data, seen(tables.data)), 0.004);
    expectNear(
      errorOf(result, "background statistics"),
      errors(overEvents(tables.other, seen(tables.other)), 0.01),
      1e-9,
    );
    expect(lineOf(result, "Noise")).toContain("correlated in the data, the simulation and other");

    // With the simulation as its own data, the ratio is 1.
    const closure = await run({ ...tables, data: tables.sim }, { ...weighted, backgrounds: [] });
    const own = closure.methods["bias-aware"].weights;
    const { gen, reco } = tables.sim;
    const simulated = (e, k, bin) =>
      (own[bin][binOf(reco[e][k], 0.25, 12)] ?? 0) - Number(binOf(gen[e][k], 1, 3) === bin);
    expectNear(errorOf(closure, "simulation statistics"), errors(overEvents(tables.sim, simulated)), 0.002);
  });

  it.each(["bias-aware", "po", "osb", "ssb", "ls", "tikhonov", "dagostini"])(
    "count as one of twice the weight where they are twins, for %s",
    async (method) => {
      const twins = ({ gen, reco, w }) => ({
        w,
        gen: gen.map(([x]) => [x, x]),
        reco: reco.map(([x]) => [x, x]),
      });
      const doubled = { data: twins(tables.data), sim: twins(tables.sim) };
      const keys = { ...JETS, method, fineBins: 6, ratioBend: 0.1 };
      const events = (element, weight) => ({
        events: { from: "sim", truth: `gen${element}`, reco: `reco${element}`, weight },
        data: { from: "data", values: `reco${element}`, weight },
      });
      const widths = async (lists) =>
        (await run(doubled, { ...keys, ...lists })).methods[method].intervals.map(
          ({ lower, upper }) => upper - lower,
        );
      // Their designs differ, and with them the weights of some methods.
      expectNear(await widths(events("", "w")), await widths(events("[0]", "2 * w")), 0.06);
    },
  );

  it.each(["their own simulations", "one simulation", "one response"])(
    "count so in channels with %s",
    async (kind) => {
      const twins = ({ gen, reco, w }) => ({
        w,
        gen: gen.map(([x]) => [x, x]),
        reco: reco.map(([x]) => [x, x]),
      });
      // With the simulation as its own data, both are sized at one spectrum.
      const doubled = { data: twins(tables.sim), sim: twins(tables.sim), other: twins(tables.other) };
      async function errors(element, weight) {
        const list = (from, name, selection = "true") => ({
          from,
          values: name + element,
          weight,
          selection,
        });
        const channels = ["Entry$ % 3 == 0", "Entry$ % 3 != 0"].map((cut, c) => ({
          name: `part ${c}`,
          luminosity: kind === "one simulation" ? 1 : c + 1,
          data: list("data", "reco", cut),
          backgrounds: [{ name: "other", source: list("other", "reco", cut), scale: 0.01 }],
          events: {
            ...{ from: "sim", truth: `gen${element}`, reco: `reco${element}`, weight },
            ...(kind !== "one response" && { truthSelection: cut, recoSelection: cut }),
          },
        }));
        const generated = kind === "one simulation" ? { generated: list("sim", "gen") } : {};
        const result = await run(doubled, {
          ...JETS,
          events: undefined,
          data: undefined,
          ...generated,
          channels,
        });
        expect(codesOf(result)).not.toContain("independent-entries");
        const { statisticalCovariance } = result.methods["bias-aware"];
        const ofSamples = ["simulation", "background"].map((name) => errorOf(result, `${name} statistics`));
        return [statisticalCovariance.map((row, k) => Math.sqrt(row[k])), ...ofSamples];
      }
      const [found, expected] = [await errors("", "w"), await errors("[0]", "2 * w")];
      found.forEach((part, k) => expectNear(part, expected[k], 0.015));
    },
  );

  it("leave the weights as they are for independent entries", async () => {
    const flat = ({ gen, reco }) => ({ gen: gen.flat(), reco: reco.flat() });
    const keys = { ...JETS, method: ["bias-aware", "ls"], fineBins: 6 };
    const [paired, alone] = [
      await run(tables, keys),
      await run({ data: flat(tables.data), sim: flat(tables.sim) }, keys),
    ];
    expect(paired.methods["bias-aware"].weights).toEqual(alone.methods["bias-aware"].weights);
    const estimates = ({ methods }) => methods.ls.intervals.map(({ estimate }) => estimate);
    expectNear(estimates(paired), estimates(alone), 1e-3);
  });

  it("change nothing where each vector has one element", async () => {
    const first = (slice) => ({
      ...JETS,
      events: { from: "sim", truth: `gen${slice}`, reco: `reco${slice}` },
      data: { from: "data", values: `reco${slice}` },
    });
    expect((await run(tables, first("[:1]"))).methods).toEqual((await run(tables, first("[0]"))).methods);
  });

  it("are found across generated, and across two trees", async () => {
    const { covariance } = (await run(tables, JETS)).methods["bias-aware"];
    const number = tables.sim.gen.map((_, e) => e);
    const trees = {
      truth: { gen: tables.sim.gen, number },
      seen: { reco: tables.sim.reco.toReversed(), number: number.toReversed() },
    };
    const events = { from: "seen", truthFrom: "truth", matchBy: ["number"], truth: "gen", reco: "reco" };
    for (const keys of [SETUPS["matched by index"].keys, { events }]) {
      const result = await run({ ...tables, ...trees }, { ...JETS, ...keys });
      expectNear(result.methods["bias-aware"].covariance, covariance, 1e-6);
      expect(codesOf(result)).not.toContain("independent-entries");
    }
  });

  it("give the same held and streamed, in any batches", async () => {
    const large = dijets(randomStream(2), 32_000, { weighted: true });
    const all = { data: large, sim: large, other: large };
    for (const keys of [weighted, { ...JETS, ...SETUPS["matched by index"].keys }]) {
      const [held, streamed] = [await run(all, keys), await run(all, keys, { allowance: 0, batch: 777 })];
      expect(lineOf(streamed, "Events")).not.toContain(" read from");
      expectNear(streamed.methods["bias-aware"].covariance, held.methods["bias-aware"].covariance, 1e-9);
    }
  });

  it("cover in toys of dijets", async () => {
    const { coverage, realOverStated } = await study(run, {}, { toys: 60, events: 600 });
    const mean = (values) => values.reduce((total, value) => total + value) / values.length;
    expect(mean(coverage)).toBeGreaterThan(0.9);
    expect(Math.abs(mean(realOverStated) - 1)).toBeLessThan(0.15);
  });
});

describe("what cannot hold the correlation", () => {
  it("is refused for po-poisson, and for values of another number", async () => {
    await expect(run(tables, { ...JETS, method: "po-poisson" })).rejects.toThrow(/several entries. Use po/);
    const options = await load(tables, JETS);
    const data = { ...options.data, values: options.data.values.slice(1) };
    expect(() => unfold({ ...options, data })).toThrow(/which share an event/);
  });

  it("warns of a given variance, which is then not exact", async () => {
    const variance = Array(12).fill(300);
    const result = await run(tables, {
      ...JETS,
      variance,
      method: "ls",
      fineBins: 6,
      simulationNoise: false,
    });
    expect(codesOf(result)).toContain("independent-entries");
    expect(result.methods.ls.guarantee).toBe("asymptotic");
  });

  it("warns of a generated from other tables", async () => {
    const keys = { ...JETS, generated: { from: "copy", values: "gen" } };
    expect(codesOf(await run({ ...tables, copy: tables.sim }, keys))).toContain("independent-entries");
  });

  it("keeps the events of a branch without from, or warns", async () => {
    const files = {
      "a.root": rootFile({ t: treeOf({ pt: tables.data.seen.slice(0, 500).map((jets) => [0.1, ...jets]) }) }),
    };
    const keys = {
      response: [
        [1, 0],
        [0, 1],
      ],
      recoEdges: [0, 1, 2],
      bins: "all",
      method: "ls",
    };
    const plain = unfold(await loadFrom(files, { ...keys, data: { values: "a.root:t/pt" } }));
    expect(lineOf(plain, "Noise")).toContain("correlated in the data");
    expect(
      codesOf(
        unfold(
          await loadFrom(files, {
            ...keys,
            data: {
              values: "a.root:t/pt",
              weight: tables.data.seen.slice(0, 500).flatMap((jets) => [1, ...jets].fill(1)),
            },
          }),
        ),
      ),
    ).toContain("independent-entries");
  });

  it("warns of channels that take entries of the same events", async () => {
    const channels = ["y < 0.5", "y >= 0.5"].map((cut, c) => ({
      name: `part ${c}`,
      data: { ...JETS.data, selection: cut },
      events: { ...JETS.events, recoSelection: cut },
    }));
    const { warnings } = await run(tables, { ...JETS, events: undefined, data: undefined, channels });
    expect(warnings.find(({ code }) => code === "independent-entries").message).toContain("same vectors");
  });

  it("is said of the toys of a study", async () =>
    expect(codesOf(coverage({ ...(await load(tables, JETS)), toys: 2 }))).toContain("uncorrelated-toys"));
});
