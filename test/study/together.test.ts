import { describe, expect, it } from "vitest";
import { Study, tallyFor } from "../../src/study/coverage.js";
import { gridWorld } from "../nature/grid.js";
import { randomStream } from "../nature/random.js";

const world = (resolution) => gridWorld({ wide: [4, 3], split: 5, events: 1e5, resolution });

function options() {
  const { prior, ...keys } = world(0.5).keys;
  const [generated, random] = [prior.map((mean) => Math.round(3 * mean)), randomStream(2)];
  const simulated = (resolution) =>
    world(resolution).keys.response.map((row) =>
      row.map((chance, j) => random.poisson(chance * generated[j])),
    );
  const [up, down] = [0.53, 0.48].map((resolution) => ({ response: simulated(resolution), generated }));
  const systematics = [{ name: "resolution", up, down }];
  return { ...keys, response: simulated(0.5), truthAxis: "columns", generated, ratioBend: 0.1, systematics };
}

describe("toys that are observed together", () => {
  it.each([{}, { normalize: true }, { redrawResponse: true }])(
    "give what each does alone, in every bit, with %o",
    (more) => {
      const [whole, split] = [0, 1].map(() => new Study({ ...options(), ...more }));
      const tally = tallyFor(split.outline);
      for (const toy of [3, 1, 0, 2]) tally.add(split.run(toy, toy + 1));
      expect(tally.toJSON()).toEqual(whole.run(0, 4));
    },
  );
});
