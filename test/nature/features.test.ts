import { describe, expect, it } from "vitest";
import { byCells } from "./cells.js";
import { experiment } from "./experiment.js";
import { Histograms } from "./histograms.js";
import { quadratureEvents } from "./quadrature-events.js";
import { expectedReco, expectedTruth } from "./quadrature.js";
import { NO_NOISE, mirrored } from "./quiet-streams.js";
import { randomStream } from "./random.js";
import { evenEdges, lognormalSpread, makeSample, makeWorld, signedSpread, total } from "./world.js";

const axes = { truthEdges: [...evenEdges(1, 4, 6), Infinity], recoEdges: [...evenEdges(1, 4, 4), Infinity] };
const world = makeWorld({
  range: [0, 8],
  density: (x) => 4000 * Math.exp(-x / 2),
  fakes: (x) => 300 / (1 + x),
  efficiency: (x) => 0.5 + 0.05 * x,
  resolution: (x) => 0.4 + 0.05 * x,
});
const setup = { nature: world, simulated: world, axes, bins: [1, 2.5, 4, Infinity] };

const mean = (values) => total(values) / values.length;

function expectClose(values, expected, tolerance) {
  expect(values).toHaveLength(expected.length);
  values.forEach((value, k) =>
    expect(Math.abs(value - expected[k])).toBeLessThanOrEqual(tolerance * expected[k]),
  );
}

describe("noise-free samples", () => {
  it("hold the whole tail in an open bin", () => {
    const tail = 8000 * (Math.exp(-2) - Math.exp(-4));
    expect(experiment(setup, byCells).truth.at(-1) / tail).toBeCloseTo(1, 7);
  });

  it("are the same as events and as cells, well within the noise of 10⁸ events", () => {
    const filled = new Histograms(axes);
    const { truth, reco, weight } = quadratureEvents(world, axes);
    truth.forEach((x, k) => filled.addEvent(x, reco[k], weight[k]));
    const [cells] = byCells.simulator([world], makeSample(), axes)(NO_NOISE);
    for (const histograms of [filled, cells]) {
      expectClose(histograms.keys().generated.values, expectedTruth(world, axes.truthEdges), 1e-6);
      expectClose(histograms.keys().reconstructed.values, expectedReco(world, axes), 1e-6);
    }
  });

  it("of two axes have the first running fastest, in the simulation as in the data", () => {
    const across = makeWorld({ range: [0, 2], density: (y) => (y < 1 ? 0.75 : 0.25), resolution: () => 0.3 });
    const grid = { ...world, across };
    const { truth, noiseFree } = experiment(
      {
        ...setup,
        nature: grid,
        simulated: grid,
        binsAcross: [0, 1, 2],
        axes: { ...axes, across: { truthEdges: [0, 1, 2], recoEdges: [0, 0.5, 1, 2] } },
      },
      byCells,
    );
    const along = experiment(setup, byCells).truth;
    expectClose(
      truth,
      [0.75, 0.25].flatMap((share) => along.map((count) => share * count)),
      1e-9,
    );
    const { data, reconstructed } = noiseFree();
    expectClose(reconstructed.values, data.values, 1e-9);
  });
});

describe("data", () => {
  it.each([
    ["lognormal weights", { spread: lognormalSpread(0.7) }],
    ["weights of both signs", { spread: signedSpread(0.2) }],
    ["a prescale", { prescale: { factor: 10, below: 2 } }],
  ])("with %s scatter about nature's means by their stated variances", (_, recording) => {
    const { draw, noiseFree } = experiment({ ...setup, recording }, byCells);
    const { values, variances } = noiseFree().data;
    expectClose(values, expectedReco(world, axes), 1e-9);
    const toys = Array.from({ length: 1000 }, (_, toy) => draw(randomStream(1, toy)).data.values);
    expectClose(
      values.map((value, i) => mean(toys.map((toy) => (toy[i] - value) ** 2))),
      variances,
      0.2,
    );
  });

  it("that a cut varies are a part of the very same events", () => {
    const { data, systematics } = experiment({ ...setup, recording: { dropped: 0.01 } }, byCells).draw(
      randomStream(2),
    );
    const lost = data.values.map((count, i) => count - systematics[0].up.data.values[i]);
    expect(Math.min(...lost)).toBeGreaterThanOrEqual(0);
    expect(total(lost) / total(data.values)).toBeCloseTo(0.01, 2);
  });
});

describe("mirrored streams", () => {
  it.each([0.5, 20, 50, 1e6])(
    "have the Poisson moments of mean %d, and opposite fluctuations",
    (expected) => {
      const [up, down] = [1, -1].map((sign) => {
        const random = mirrored(randomStream(3), sign);
        return Array.from(
          { length: 40_000 },
          () => (random.poisson(expected) - expected) / Math.sqrt(expected),
        );
      });
      expect(Math.abs(mean(up))).toBeLessThan(0.02);
      expect(Math.abs(mean(up.map((pull) => pull ** 2)) - 1)).toBeLessThan(0.04);
      expect(mean(up.map((pull, k) => pull * down[k]))).toBeLessThan(-0.45);
    },
  );
});
