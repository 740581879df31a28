import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../src/formats/analysis-file/resolve.js";
import { shareEvents } from "../../src/formats/events/sharing.js";
import { unfold } from "../../src/index.js";
import { loadAnalysis } from "../../src/node/index.js";
import { chiSquare, JETS, JOINT_SETUPS } from "../coverage/dijet-setups.js";
import { dijets } from "../nature/dijets.js";
import { randomStream } from "../nature/random.js";
import { writeFiles } from "../support/event-files.js";
import { locatorOf } from "../support/tables-in-memory.js";

const random = randomStream(3);
const tables = {
  data: dijets(random, 4000, { weighted: true }),
  sim: dijets(random, 4000, { weighted: true }),
  other: dijets(random, 400, { slope: 1 }),
  tilted: dijets(random, 2000, { slope: 0.4 }),
};
const { means: MEANS } = JOINT_SETUPS.joint.analyses;

async function load(analyses, { own = tables, allowance, batch, isTogether = true } = {}) {
  const measurements = {};
  for (const [name, keys] of Object.entries(analyses))
    measurements[name] = await resolveKeys(checkedKeys(keys, name), locatorOf(own, batch), { allowance });
  if (isTogether) await shareEvents(measurements);
  return { measurements };
}
const run = async (...given) => unfold(await load(...given));
const binOf = (x, width, bins) => (x >= 0 && x < width * bins ? Math.floor(x / width) : -1);
const cross = (matrix) => matrix.slice(0, 3).flatMap((row) => row.slice(3));
function expectNear(found, expected, tolerance) {
  const size = Math.max(...expected.map(Math.abs));
  found.forEach((value, k) => expect(Math.abs(value - expected[k]) / size).toBeLessThan(tolerance));
}

/** Σ a bᵀ over events, for the jets and for their means. */
function overEvents({ measurements }, table, isSimulated) {
  const [ofJets, ofMeans] = [measurements.jets, measurements.means].map(
    ({ methods }) =>
      (reco, gen, bin) =>
        (methods["bias-aware"].weights[bin][binOf(reco, 0.25, 12)] ?? 0) -
        Number(isSimulated && binOf(gen, 1, 3) === bin),
  );
  const term = (e, k, l) =>
    table.w[e] ** 2 *
    (ofJets(table.reco[e][0], table.gen[e][0], k) + ofJets(table.reco[e][1], table.gen[e][1], k)) *
    ofMeans(table.sum[e], table.genSum[e], l);
  return [0, 1, 2].flatMap((k) =>
    [0, 1, 2].map((l) => table.w.reduce((total, _, e) => total + term(e, k, l), 0)),
  );
}
const beyondData = ({ covariance, statisticalCovariance }) =>
  cross(covariance).map((entry, k) => entry - cross(statisticalCovariance)[k]);

describe("measurements of the same tables", () => {
  it("have the covariance Σ a bᵀ of their data and of their simulation", async () => {
    // With the simulation as its own data, the ratio is 1.
    const result = await run(JOINT_SETUPS["joint, weights"].analyses, {
      own: { ...tables, data: tables.sim },
    });
    expectNear(cross(result.statisticalCovariance), overEvents(result, tables.sim, false), 0.005);
    expectNear(beyondData(result), overEvents(result, tables.sim, true), 0.005);
  });

  it("have that of a background, under each one's scale", async () => {
    const own = (keys, sim, scale, inFrom) => ({
      ...keys,
      events: { ...keys.events, from: sim },
      backgrounds: [
        {
          name: "other",
          source: { from: [{ source: "other", scale: inFrom }], values: keys.data.values },
          scale,
        },
      ],
    });
    const result = await run({ jets: own(JETS, "sim", 0.5, 1), means: own(MEANS, "tilted", 0.25, 3) });
    expectNear(
      beyondData(result),
      overEvents(result, tables.other, false).map((sum) => sum * 0.5 * 0.25 * 3),
      1e-6,
    );
  });

  it.each(["bias-aware", "ls", "dagostini"])(
    "are all but one where they are the same, for %s",
    async (method) => {
      const keys = { ...JETS, method, fineBins: 6, events: { ...JETS.events, from: "tilted" } };
      const { covariance } = await run({ one: keys, other: keys });
      for (const k of [0, 1, 2]) expect(covariance[k][k + 3] / covariance[k][k]).toBeGreaterThan(0.97);
      const aboveRounding = covariance.map((row, k) =>
        row.map((entry, l) => (k === l ? entry * (1 + 1e-9) : entry)),
      );
      expect(chiSquare(aboveRounding, [1, 0, 0, 0, 0, 0])).toBeGreaterThan(0);
    },
  );

  it("are all but one where they are the same channels, with a control region", async () => {
    const { events, data, ...common } = JETS;
    const top = (selection) => [
      { name: "top", source: { from: "other", values: "reco", selection }, scale: 0.5, uncertainty: "free" },
    ];
    const channels = ["sim", "tilted"].map((from, c) => ({
      name: from,
      luminosity: c + 1,
      events: { ...events, from },
      data: { ...data, selection: `Entry$ % 3 ${c === 0 ? "==" : "!="} 0` },
      backgrounds: top(`Entry$ % 4 == ${c}`),
    }));
    const control = { data: { from: "other", values: "reco" }, backgrounds: top("Entry$ % 4 > 1") };
    const keys = {
      ...common,
      ratioBend: 0.1,
      channels: [...channels, { name: "control", recoEdges: [0, 1, 3], recoBins: 2, ...control }],
    };
    const { covariance, statisticalCovariance, measurements } = await run({ one: keys, other: keys });
    const samples = measurements.one.methods["bias-aware"].errors.filter(({ name }) =>
      /statistics/.test(name),
    );
    for (const k of [0, 1, 2]) {
      const ofSamples = samples.reduce((total, { values }) => total + values[k] ** 2, 0);
      expect(statisticalCovariance[k][k + 3] / statisticalCovariance[k][k]).toBeCloseTo(1, 1);
      expectNear([(covariance[k][k + 3] - statisticalCovariance[k][k + 3]) / ofSamples], [1], 0.1);
    }
  });

  it("give the same held and streamed", async () => {
    const large = dijets(randomStream(4), 45_000);
    const own = { data: large, sim: large };
    const analyses = JOINT_SETUPS.joint.analyses;
    const [held, streamed] = [
      await run(analyses, { own }),
      await run(analyses, { own, allowance: 0, batch: 777 }),
    ];
    expectNear(streamed.covariance.flat(), held.covariance.flat(), 1e-9);
  });

  it("are read from files, however those are spelt", async () => {
    const folder = mkdtempSync(join(tmpdir(), "widebin-shared-"));
    const csv = ({ sum, genSum }) => ["sum,genSum", ...sum.map((x, e) => `${x},${genSum[e]}`)].join("\n");
    const of = (prefix, selection) => ({
      ...MEANS,
      events: {
        ...MEANS.events,
        from: `${prefix}sim.csv`,
        recoSelection: selection,
        truthSelection: selection,
      },
      data: { ...MEANS.data, from: `${prefix}data.csv`, selection },
    });
    const measurements = { all: of("", "true"), even: of("./", "Entry$ % 2 == 0") };
    writeFiles(folder, {
      "data.csv": csv(tables.data),
      "sim.csv": csv(tables.sim),
      "a.json": JSON.stringify({ measurements }),
    });
    const { covariance } = unfold(await loadAnalysis(join(folder, "a.json")));
    rmSync(folder, { recursive: true });
    expect(covariance[0][3] / Math.sqrt(covariance[0][0] * covariance[3][3])).toBeCloseTo(Math.SQRT1_2, 1);
  });
});

describe("events that cannot be matched are refused", () => {
  const from = (keys, given) => ({ ...keys, data: { ...keys.data, from: given } });

  it("where the tables overlap in part", () =>
    expect(load({ jets: JETS, means: from(MEANS, ["data", "other"]) })).rejects.toThrow(
      /both read data, but not the same tables/,
    ));

  it("where the data are other tables, unless they are independent", async () => {
    const options = await load({ jets: JETS, means: from(MEANS, "tilted") });
    expect(() => unfold(options)).toThrow(/independent: true/);
    const result = unfold({ ...options, independent: true });
    expect(cross(result.statisticalCovariance)).toEqual(Array(9).fill(0));
    expect(result.covariance[0][3]).toBeGreaterThan(0);
  });

  it("where they were read apart, or changed afterwards", async () => {
    const apart = await load(JOINT_SETUPS.joint.analyses, { isTogether: false });
    expect(() => unfold({ ...apart, independent: true })).toThrow(/read apart/);
    const { jets, means } = (await load(JOINT_SETUPS.joint.analyses)).measurements;
    const data = { ...means.data, values: means.data.values.map((x) => x + 0.01) };
    expect(() => unfold({ measurements: { jets, means: { ...means, data } } })).toThrow(/was changed after/);
  });
});
