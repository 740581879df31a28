import { expect, it } from "vitest";
import { coverage, InputError, unfold } from "../../src/index.js";
import { sampleAnalysis, simulateEvents } from "../support/sample-analysis.js";
import { seeded } from "../support/seeded.js";

const { data, migration, generated, reconstructed } = sampleAnalysis();
const simulated = simulateEvents(400, 3);
const events = { truth: simulated.map(({ truth }) => truth), reco: simulated.map(({ reco }) => reco) };
const scaled = (histogram, factor) => ({
  ...histogram,
  values: histogram.values.map((value) => factor * value),
});
const filled = (length, value) => Array(length).fill(value);

const CHOICES = {
  data: [
    scaled(data, 0),
    scaled(data, 1e-3),
    { ...scaled(data, 1e-38), variances: scaled(data, 1e-76).values },
    { values: [1.5, 2.5, 11] },
  ],
  generated: [generated, scaled(generated, 3)],
  reconstructed: [reconstructed, scaled(reconstructed, 1.2)],
  fineBins: [1, 10, 20, [2, 3, 4, 6], 1e9],
  recoBins: [1, 5, [1, 2, 5], 1e9],
  bins: [1, 3, "all", [2, 4, 6], 1e9],
  shape: ["decreasing", ["decreasing", "convex"], "concave", "none", ["increasing", "decreasing"]],
  ratioSlope: [0, 0.3, 1e9],
  method: ["ssb", "ls", "po-poisson", "minimax", "tikhonov", "dagostini"],
  level: [0.01, "5sigma"],
  prior: ["flat", generated, [1, ...filled(39, 0)]],
  variance: [filled(20, 100), data],
  backgrounds: [[{ source: filled(20, 5), uncertainty: 0.5 }], [{ source: scaled(data, 2) }]],
  systematics: [[{ name: "efficiency", up: { generated: scaled(generated, 1.1) } }]],
  outOfRange: ["fakes"],
  simulationNoise: [false],
  simultaneous: [true],
  normalize: [true],
  density: [true],
  clip: [false],
};
const STUDY_CHOICES = {
  truth: [generated, scaled(generated, 0)],
  redrawResponse: [true],
  adversarial: [2],
  noise: ["gaussian"],
};

it("gives a result without NaN, or an input error, for any mix of keys", () => {
  const outcomes = { result: 0, refusal: 0 };
  const faults = [];
  for (let seed = 1; seed <= 150; seed++) {
    const random = seeded(seed);
    const isStudy = seed % 4 === 0;
    const chosen = Object.entries({ ...CHOICES, ...(isStudy && STUDY_CHOICES) }).flatMap(([key, values]) =>
      random() < 0.22 ? [[key, values[Math.floor(random() * values.length)]]] : [],
    );
    const options = {
      data,
      ...(seed % 3 ? { response: migration } : { events }),
      ...Object.fromEntries(chosen),
    };
    try {
      JSON.stringify(isStudy ? coverage({ ...options, toys: 2 }) : unfold(options), (key, value) => {
        if (Number.isNaN(value)) throw new Error(`${key} is NaN`);
        return value;
      });
      outcomes.result++;
    } catch (error) {
      if (error instanceof InputError) outcomes.refusal++;
      else
        faults.push(
          `Seed ${seed}, with ${chosen.map(([key, value]) => `${key} ${JSON.stringify(value).slice(0, 24)}`).join(", ")}: ${error}`,
        );
    }
  }
  expect(faults).toEqual([]);
  expect(outcomes.result).toBeGreaterThan(outcomes.refusal);
});
