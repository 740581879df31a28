import { describe, expect, it } from "vitest";
import { type AnalysisOptions, type Channel, coverage, unfold, type UnfoldResult } from "../../src/index.js";
import {
  CHANNELS,
  channelCoverage,
  channelExperiment,
  histogram,
  signalEvents,
  simulationKeys,
  WIDE_EDGES,
} from "../nature/channels.js";
import { randomStream } from "../nature/random.js";
import { profiledFit } from "./profiled-fit.js";
import { DATA, OTHER, RESPONSES, square, TOP, VARIANCES } from "./square.js";

const headline = ({ methods }: UnfoldResult) => methods["bias-aware"]!;
const estimates = (result: UnfoldResult) => headline(result).intervals.map(({ estimate }) => estimate!);
const errors = (result: UnfoldResult) => headline(result).covariance.map((row, k) => Math.sqrt(row[k]));
const widths = (result: UnfoldResult) =>
  headline(result).intervals.map(({ lower, upper }) => upper! - lower!);
const experiment = (seed: number, choices = {}) =>
  channelExperiment(seed, choices).options as unknown as AnalysisOptions & { channels: Channel[] };

function expectWithin(found: number[], wanted: number[], scales: number[], share: number): void {
  expect(found).toHaveLength(wanted.length);
  found.forEach((value, k) => expect(Math.abs(value - wanted[k]) / scales[k]).toBeLessThan(share));
}

describe("one channel", () => {
  const { channels, ...common } = experiment(1, { names: ["ee"], top: 0.3, weighted: true });
  const { name, ...keys } = channels[0];
  const plain = unfold({ ...common, ...keys, profile: true });

  it("gives the numbers of the plain analysis", () => {
    expect(unfold({ ...common, channels }).methods).toEqual(plain.methods);
  });

  it("keeps them beside a control region that has nothing to do with it", () => {
    const idle = {
      name: `not ${name}`,
      data: [990, 520],
      backgrounds: [{ name: "other", source: [1000, 500] }],
    };
    const result = unfold({ ...common, channels: [idle, ...channels] });
    expectWithin(estimates(result), estimates(plain), errors(plain), 0.02);
    expectWithin(errors(result), errors(plain), errors(plain), 0.01);
  });
});

describe("two like channels", () => {
  const { edges } = CHANNELS.mumu;
  const random = randomStream(5);
  const made = (mean: number, choices: object) =>
    [0, 1].map(() => signalEvents(random, CHANNELS.mumu, mean, choices));
  const [data, simulations] = [made(2e4, { isNature: true }), made(1e5, { weighted: true })];
  const both = ([one, other]: typeof data) => ({
    truth: one.truth.concat(other.truth),
    reco: one.reco.concat(other.reco),
    weight: one.weight.concat(other.weight),
  });
  const common = { bins: WIDE_EDGES, ratioBend: 0.1, truthAxis: "y", diagnostics: false } as const;
  const whole = simulationKeys(both(simulations), edges);
  const plain = unfold({ ...common, ...whole, data: histogram(edges, both(data).reco) });
  const halves = data.map(({ reco }, k) => ({
    name: `half ${k}`,
    data: histogram(edges, reco),
    ...simulationKeys(simulations[k], edges),
  }));

  it.each([
    ["with simulations of their own", { luminosity: 0.5, channels: halves }],
    [
      "as parts of one simulation",
      { generated: whole.generated, channels: halves.map((half) => ({ ...half, generated: undefined })) },
    ],
    [
      "with one response",
      { ...whole, luminosity: 0.5, channels: halves.map(({ name, data }) => ({ name, data })) },
    ],
  ])("give what their sum gives, %s", (_, keys) => {
    const result = unfold({ ...common, ...keys });
    expectWithin(estimates(result), estimates(plain), errors(plain), 0.2);
    expectWithin(errors(result), errors(plain), errors(plain), 0.04);
    expect(result.warnings.filter(({ severity }) => severity !== "note")).toEqual([]);
  });
});

describe("square responses", () => {
  const options = square(
    { variance: VARIANCES.ee },
    { variance: VARIANCES.mumu },
    { variance: VARIANCES.emu },
  );
  const none = [0, 0, 0, 0];
  const spectrum = none.map((_, j) => ({
    values: [...RESPONSES.ee.map((row) => 2 * row[j]), ...RESPONSES.mumu.map((row) => 4 * row[j]), 0, 0],
  }));
  const other = [...OTHER.ee, ...OTHER.mumu, 0, 0];
  const signal = [...DATA.ee, ...DATA.mumu, ...DATA.emu].map((count, i) => count - other[i]);
  const fitAt = (ee: number[]) =>
    profiledFit(signal, Object.values(VARIANCES).flat(), [
      ...spectrum,
      { values: other.map((count, i) => count * (i < 4 ? 0.2 : 0.4)), isConstrained: true },
      { values: [...none, ...TOP.mumu, ...TOP.emu] },
      { values: [...ee.map((count) => 0.03 * count), ...none, 0, 0], isConstrained: true },
    ]);
  const first = fitAt(DATA.ee).values;
  const fit = fitAt(
    OTHER.ee.map((count, i) =>
      spectrum.reduce((total, { values }, j) => total + values[i] * first[j], count),
    ),
  );

  it("match a profiled least-squares fit under a huge bend", () => {
    const result = unfold(options);
    expect(result.pulls!.map(({ name }) => name)).toEqual(["other", "top", "trigger"]);
    expectWithin(
      [...estimates(result), ...result.pulls!.map(({ value }) => value)],
      fit.values,
      fit.errors,
      0.05,
    );
    expectWithin(
      [...errors(result), ...result.pulls!.map(({ error }) => error)],
      fit.errors,
      fit.errors,
      0.02,
    );
  });

  it("match it with ls", () => {
    const result = unfold({ ...options, ratioBend: undefined, method: "ls" });
    const found = result.methods.ls!.intervals.map(({ estimate }) => estimate!);
    expectWithin([...found, ...result.pulls!.map(({ value }) => value)], fit.values, fit.errors, 0.05);
  });

  it("have weights that are blind to a free background", () => {
    const top = [...none, ...TOP.mumu, ...TOP.emu];
    const seen = headline(unfold(options)).weights!.map((row) =>
      row.reduce((total, w, i) => total + w * top[i], 0),
    );
    expectWithin(seen, none, fit.errors, 1e-5);
  });

  it("do not depend on the size at which a free background is given", () => {
    const channels = options.channels!.map((channel) => ({
      ...channel,
      backgrounds: channel.backgrounds!.map((one) => ({ ...one, scale: one.name === "top" ? 1e-3 : 1 })),
    }));
    const [result, usual] = [unfold({ ...options, channels }), unfold(options)];
    expectWithin(estimates(result), estimates(usual), errors(usual), 1e-4);
    expect(result.pulls![1].value / usual.pulls![1].value).toBeCloseTo(1000, 2);
  });

  it.each(["po", "po-poisson", "osb", "ssb", "tikhonov", "dagostini"] as const)(
    "are taken by %s",
    (method) => {
      const { intervals } = unfold({ ...square(), ratioBend: undefined, method, iterations: 50 }).methods[
        method
      ]!;
      intervals.forEach(({ lower, upper }, k) => {
        expect(Math.abs((lower! + upper!) / 2 - fit.values[k])).toBeLessThan(2 * fit.errors[k]);
        expect(upper! - lower!).toBeLessThan(8 * fit.errors[k]);
      });
    },
  );
});

describe("two channels and a control region", () => {
  it("cover, with a variation from a sample of its own", () => {
    const { covered, pulled } = channelCoverage(
      unfold,
      (seed: number) => channelExperiment(seed, { size: 1500 }),
      25,
    );
    for (const share of [...covered, ...Object.values(pulled)]) expect(share).toBeGreaterThan(0.79);
  });

  it.each([
    {},
    { varied: 0.1 },
    { variation: "scale", weighted: true },
    { simulated: { ee: 0.1, mumu: 6 } },
    { top: 0.3 },
  ])("are hardly longer than with a channel less: %j", (choices) => {
    const options = experiment(2, choices);
    const all = widths(unfold(options));
    for (const left of ["ee", "mumu"]) {
      const fewer = widths(
        unfold({ ...options, channels: options.channels.filter(({ name }) => name !== left) }),
      );
      all.forEach((width, k) => expect(width / fewer[k]).toBeLessThan(1.05));
    }
  });

  it("cover in a study that draws the simulations anew", () => {
    const study = coverage({ ...experiment(3, { size: 2000 }), toys: 40, redrawResponse: true });
    for (const share of study.methods["bias-aware"]!.coverage!) expect(share).toBeGreaterThan(0.82);
  });
});
