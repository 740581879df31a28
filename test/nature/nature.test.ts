import { describe, expect, it } from "vitest";
import { bendOf, shapesOf } from "./assumptions.js";
import { byCells } from "./cells.js";
import { byEvents } from "./events.js";
import { expectedReco, expectedTruth, normalBelow } from "./quadrature.js";
import { randomStream } from "./random.js";
import { Tally, chanceOfMisses } from "./tally.js";
import { evenEdges, makeSample, makeWorld, pulled, total } from "./world.js";

function moments(values) {
  const mean = total(values) / values.length;
  return { mean, variance: total(values.map((value) => (value - mean) ** 2)) / (values.length - 1) };
}

describe("the random numbers", () => {
  it.each([0.3, 9, 10, 40])("follow the Poisson law of mean %d", (mean) => {
    const [draws, random, seen] = [100_000, randomStream(1), Array(200).fill(0)];
    for (let k = 0; k < draws; k++) seen[random.poisson(mean)]++;
    let expected = draws * Math.exp(-mean);
    seen.forEach((times, count) => {
      expect(Math.abs(times - expected)).toBeLessThan(4 * Math.sqrt(expected) + 2);
      expected *= mean / (count + 1);
    });
  });

  it("are standard normal in the first draw of neighbouring streams", () => {
    const { mean, variance } = moments(Array.from({ length: 40_000 }, (_, k) => randomStream(7, k).normal()));
    expect(Math.abs(mean)).toBeLessThan(0.02);
    expect(Math.abs(variance - 1)).toBeLessThan(0.03);
  });
});

describe("the quadrature", () => {
  it("has the tabulated normal probabilities", () => {
    expect(normalBelow(1.959964)).toBeCloseTo(0.975, 6);
    expect(normalBelow(-1)).toBeCloseTo(0.15865525, 6);
  });

  it("smears an exponential into the same exponential, raised by exp(shift + σ² / 2)", () => {
    const world = makeWorld({
      range: [-4, 8],
      density: (x) => 1000 * Math.exp(-x),
      efficiency: () => 0.6,
      shift: () => 0.1,
      resolution: () => 0.5,
    });
    const edges = evenEdges(0, 4, 4);
    const [truth, reco] = [
      expectedTruth(world, edges),
      expectedReco(world, { truthEdges: edges, recoEdges: edges }),
    ];
    truth.forEach((count, k) => {
      const exact = 1000 * (Math.exp(-k) - Math.exp(-k - 1));
      expect(count / exact).toBeCloseTo(1, 5);
      expect(reco[k] / exact).toBeCloseTo(0.6 * Math.exp(0.1 + 0.125), 5);
    });
  });
});

describe("cells drawn from the quadrature", () => {
  const axes = { truthEdges: evenEdges(1, 4, 3), recoEdges: evenEdges(1, 4, 4) };
  const world = makeWorld({
    range: [0, 5],
    density: (x) => 400 * Math.exp(-x / 2),
    fakes: (x) => 60 / (1 + x),
    efficiency: (x) => 0.5 + 0.05 * x,
    shift: () => -0.1,
    resolution: (x) => 0.4 + 0.05 * x,
  });
  const REPEATS = 1500;

  function expectSameLaw(drawerOf) {
    const [slow, fast] = [byEvents, byCells].map((route, seed) => {
      const [draw, random] = [drawerOf(route), randomStream(seed)];
      const draws = Array.from({ length: REPEATS }, () => draw(random));
      return draws[0].map((_, k) => moments(draws.map((numbers) => numbers[k])));
    });
    slow.forEach(({ mean, variance }, k) => {
      const both = variance + fast[k].variance;
      expect(Math.abs(mean - fast[k].mean)).toBeLessThanOrEqual(4.5 * Math.sqrt(both / REPEATS));
      // The variance of a rare cell is known too poorly to compare.
      if (variance > 1) expect(Math.abs(Math.log(variance / fast[k].variance))).toBeLessThan(0.3);
    });
  }

  it("have the law of events in the data", () => {
    expectSameLaw((route) => (random) => route.observe(world, 1.5, axes, random));
  });

  it("have the law of weighted events, and of their variations' differences", () => {
    const varied = ["scale", "resolution", "efficiency"].map((kind) =>
      pulled(world, { kind, size: () => 0.2 }, -1),
    );
    const spread = [
      { weight: 1.5, share: 0.8 },
      { weight: -1, share: 0.2 },
    ];
    const sample = makeSample({ size: 2, scale: 0.5, sliceWeight: (x) => (x < 2 ? 3 : 1), spread });
    const numbersOf = (histograms) =>
      Object.values(histograms.keys({ flow: true })).flatMap(({ values, variances }) =>
        [values, variances].flat(2),
      );
    expectSameLaw((route) => {
      const simulate = route.simulator([world, ...varied], sample, axes);
      return (random) => {
        const [nominal, ...others] = simulate(random).map(numbersOf);
        return [...nominal, ...others.flatMap((numbers) => numbers.map((value, k) => value - nominal[k]))];
      };
    });
  });
});

describe("the assumptions that nature meets", () => {
  const worldOf = (density) => makeWorld({ range: [0, 8], density, resolution: () => 0.3 });
  const edges = evenEdges(0, 8, 80);

  it("has the bend k² W² / 2 for a ratio exp(kx), and none for a straight one", () => {
    const bins = [0, 2, 4, 6, 8, Infinity];
    expect(bendOf((x) => Math.exp(0.25 * x), bins)).toBeCloseTo(0.125, 4);
    expect(bendOf((x) => 3 + x, bins)).toBeCloseTo(0, 8);
  });

  it("names only the shapes that hold", () => {
    const shapes = [(x) => Math.exp(-x), (x) => 100 - x * x, (x) => 2 + Math.sin(x)].map((density) =>
      shapesOf(worldOf(density), edges),
    );
    expect(shapes).toEqual([["decreasing", "convex"], ["decreasing"], []]);
  });
});

describe("the tally", () => {
  it("has the binomial tail", () => {
    expect(chanceOfMisses(2, 3, 0.9)).toBeCloseTo(3 * 0.9 * 0.01 + 0.001, 10);
    expect(chanceOfMisses(60, 100, 0.5)).toBeCloseTo(0.028444, 6);
  });

  it("counts empty intervals and errors as misses, and is not excused by a note", () => {
    const result = (interval, ...severities) => ({
      methods: { po: { intervals: [interval] } },
      warnings: severities.map((severity) => ({ code: severity, severity })),
    });
    const results = [
      result({ lower: 4, upper: 6 }),
      result({ lower: 6, upper: 7 }, "note"),
      result({ lower: 3, upper: 4 }, "caution"),
      result({ lower: null, upper: null, status: "empty" }),
    ];
    const unfold = () => {
      if (results.length === 0) throw new Error("refused");
      return results.shift();
    };
    const tally = new Tally(unfold, { truth: [5], draw: () => ({}) }, { seed: 1, method: "po" }).runTo(5);
    expect(tally).toMatchObject({ misses: [4], unwarnedMisses: [2], warned: 2 });
  });
});
