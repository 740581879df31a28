import { describe, expect, it } from "vitest";
import { repeatedValues } from "../../src/analysis/inputs/repeated-values.js";
import { unfold } from "../../src/index.js";
import { normalTail } from "../../src/numerics/distributions.js";
import { codes, ends, expectClose, identity } from "../support/results.js";
import { seeded } from "../support/seeded.js";

const range = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const even = (low, high, bins) => range(bins + 1, (k) => low + ((high - low) * k) / bins);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const run = (keys) => unfold({ method: "po", diagnostics: false, ...keys });
const warning = (result, code) => result.warnings.find((entry) => entry.code === code);
const countIn = (values, low, high) => values.filter((x) => x >= low && x < high).length;

/** Events with a true value from `draw`, measured by `smear`, of which a tenth are missed. */
function simulate(size, seed, draw, smear) {
  const uniform = seeded(seed);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const truth = range(size, () => draw(uniform()));
  return { truth, reco: truth.map((x) => (uniform() < 0.9 ? smear(x, normal()) : NaN)) };
}

/** Unfolds one sample with another, and gives the true count in each wide bin beside the result. */
function closure(draw, smear, keys, [simulated, observed] = [20_000, 5000]) {
  const [events, nature] = [simulate(simulated, 1, draw, smear), simulate(observed, 2, draw, smear)];
  const result = run({ events, data: { values: nature.reco }, ...keys });
  return { result, events, counts: result.bins.map(({ low, high }) => countIn(nature.truth, low, high)) };
}

function expectInformative({ result, counts }) {
  result.methods.po.intervals.forEach(({ lower, upper }, k) => {
    expect(lower).toBeLessThanOrEqual(counts[k]);
    expect(upper).toBeGreaterThanOrEqual(counts[k]);
    if (counts[k] > 200) expect(lower).toBeGreaterThan(0.3 * counts[k]);
  });
  expect(result.warnings).toEqual([]);
}

const powerLaw = (u) => 100 / (1 - 0.999 * u);
const flat = (u) => 10 * u;
const relative = (x, z) => x * (1 + 0.1 * z);
const absolute = (x, z) => x + 0.3 * z;

describe("default bins for events", () => {
  it.each([
    ["edges", [1e2, 1e3, 1e4, 1e5]],
    ["a count", 3],
  ])("tell decades apart, with wide bins given as %s", (_, bins) => {
    const study = closure(powerLaw, relative, { bins });
    expect(study.counts.filter((count) => count > 20)).toHaveLength(3);
    expectInformative(study);
  });

  it("give automatic wide bins that grow with the resolution", () => {
    const { bins } = closure(powerLaw, relative, {}).result;
    expect(bins.filter(({ high }) => high <= 1000).length).toBeGreaterThanOrEqual(3);
    expect(bins.at(-1).low).toBeGreaterThan(3000);
  });

  it.each([
    ["in another unit", (x, z) => 1000 * absolute(x, z)],
    ["with an offset", (x, z) => 50 + absolute(x, z)],
    ["falling as the truth rises", (x, z) => -absolute(x, z)],
    ["perfect", (x) => x],
  ])("serve a reco value that is %s", (_, smear) =>
    expectInformative(closure(flat, smear, { bins: [0, 3, 7, 10] })),
  );

  it("serve wide bins that take only a part of the spectrum", () =>
    expectInformative(closure(flat, absolute, { bins: [2, 5, 8] })));

  it("are at most two resolutions wide among many data, and four to a wide bin among few", () => {
    const fineEdges = (observed) =>
      closure(flat, absolute, { bins: [0, 5, 10] }, [60_000, observed]).result.view.response.truthEdges;
    expect(fineEdges(500)).toEqual(even(0, 10, 8));
    const edges = fineEdges(50_000);
    expect(edges).toContain(5);
    edges.slice(1).forEach((edge, j) => expect(edge - edges[j]).toBeLessThan(0.6));
  });

  it("hold enough effective events where weights differ widely", () => {
    const events = simulate(3000, 1, flat, (x, z) => x + 0.02 * z);
    const weight = events.truth.map((_, k) => (k % 20 === 0 ? 100 : 1));
    const keys = { bins: [0, 5, 10], recoEdges: even(0, 10, 10), data: range(10, () => 1e5) };
    const edges = run({ ...keys, events: { ...events, weight } }).view.response.truthEdges;
    edges.slice(1).forEach((high, j) => {
      const inside = weight.filter((_, k) => events.truth[k] >= edges[j] && events.truth[k] < high);
      expect(total(inside) ** 2 / total(inside.map((w) => w * w))).toBeGreaterThanOrEqual(10);
    });
  });

  it("give way to counts and edges that are given", () => {
    const { view } = closure(flat, absolute, {
      bins: [0, 5, 10],
      fineBins: 10,
      recoBins: [0, 2, 5, 7, 10],
    }).result;
    expect([view.response.truthEdges, view.reco.edges]).toEqual([even(0, 10, 10), [0, 2, 5, 7, 10]]);
  });

  it("raise no alarm for a multiplicity", () => {
    const draw = (u) => Math.min(Math.floor(-1.5 * Math.log(u)), 8);
    const smear = (n, z) => Math.max(0, Math.round(n + 0.4 * z));
    expectInformative(closure(draw, smear, { bins: [0, 1, 2, 4, 9] }));
  });

  it("warn of given reco bins that hold two wide bins in one", () => {
    const { result } = closure(powerLaw, relative, { bins: [1e2, 1e3, 1e4, 1e5], recoBins: 8 });
    expect(warning(result, "wide-reco-bins").message).toMatch(/100–1000 and 1000–10000/);
  });
});

describe("a repeated value", () => {
  const [events, nature] = [simulate(5000, 1, flat, absolute), simulate(1000, 2, flat, absolute)];
  const base = { events, data: { values: nature.reco }, bins: [0, 5, 10] };
  const marked = (values, mark) => values.map((x) => (Number.isNaN(x) ? mark : x));

  it.each([-999, 9999])("of %d for a miss is named, and changes nothing", (mark) => {
    const result = run({ ...base, events: { ...events, reco: marked(events.reco, mark) } });
    expectClose(ends(result, "po"), ends(run(base), "po"));
    expect(result.warnings).toMatchObject([{ code: "repeated-value", severity: "note" }]);
    expect(result.warnings[0].message).toContain(`events.reco is exactly ${mark}`);
  });

  it.each([
    ["reco", { events: { ...events, reco: marked(events.reco, 0) } }],
    ["data", { data: { values: marked(nature.reco, 0) } }],
    ["truth", { events: { ...events, truth: events.truth.map((x, k) => (k % 10 ? x : -1)) } }],
  ])("that is taken for a real %s value makes the result invalid", (_, keys) =>
    expect(warning(run({ ...base, ...keys }), "repeated-value").severity).toBe("invalid"),
  );

  const found = (values) => repeatedValues(Float64Array.from(values)).map(({ value }) => value);
  const counts = events.truth.map((x) => Math.floor(-0.6 * Math.log(x / 10)) + (x > 9.9 ? 6 : 0));

  it.each([
    ["counts that are mostly zero", counts],
    ["charges", events.truth.map((x) => Math.round(x / 5) - 1)],
    ["rounded values", events.truth.map((x) => Number(powerLaw(x / 10).toPrecision(2)))],
  ])("is not seen in %s", (_, values) => expect(found(values)).toEqual([]));

  it("is seen among counts, and beside another", () => {
    expect(found([...counts, ...range(50, () => -1)])).toEqual([-1]);
    expect(found([...counts, 9999, 9999])).toEqual([9999]);
    expect(found([...events.truth, ...range(40, (k) => (k % 2 ? -1 : -999))])).toEqual([-999, -1]);
  });
});

/** The expected response and data for the density exp(−x / scale) on 0 to 10, by the midpoint rule. */
function expected({ fine, reco, resolution, scale, size }) {
  const [truthEdges, recoEdges, steps] = [even(0, 10, fine), even(0, 10, reco), 20];
  const points = range(fine, (j) => range(steps, (k) => (10 * (j + (k + 0.5) / steps)) / fine));
  const events = (x) => ((size * Math.exp(-x / scale)) / scale) * (10 / fine / steps);
  const chance = (x, i) =>
    0.8 * (normalTail((recoEdges[i] - x) / resolution) - normalTail((recoEdges[i + 1] - x) / resolution));
  const generated = points.map((xs) => total(xs.map(events)));
  const cells = range(reco, (i) => points.map((xs) => total(xs.map((x) => events(x) * chance(x, i)))));
  const response = cells.map((row) => row.map((cell, j) => cell / generated[j]));
  const inputs = { response, truthEdges, recoEdges, truthAxis: "columns", bins: even(0, 10, 4) };
  return { inputs, generated, data: cells.map((row) => Math.round(total(row))) };
}

describe("wide fine bins", () => {
  function withSteeperNature(setup) {
    const [simulation, nature] = [2.7, 2].map((scale) => expected({ reco: 48, ...setup, scale }));
    const result = run({ ...simulation.inputs, prior: simulation.generated, data: nature.data });
    const covers = result.methods.po.intervals.every(({ lower, upper }, k) => {
      const truth = total(nature.generated.slice((k * setup.fine) / 4, ((k + 1) * setup.fine) / 4));
      return lower <= truth && truth <= upper;
    });
    return { covers, warns: codes(result).includes("wide-fine-bins") };
  }

  it.each([0.125, 0.37])(
    "are named where they bias data without noise, at a resolution of %d",
    (resolution) =>
      expect(withSteeperNature({ fine: 16, resolution, size: 3e7 })).toEqual({ covers: false, warns: true }),
  );

  it.each([
    ["few events", { fine: 16, resolution: 0.125, size: 2000 }],
    ["narrow fine bins", { fine: 80, resolution: 0.2, size: 3e7 }],
    ["coarse reco bins", { fine: 80, reco: 8, resolution: 0.2, size: 3e7 }],
  ])("are not named with %s", (_, setup) =>
    expect(withSteeperNature(setup)).toEqual({ covers: true, warns: false }),
  );

  it("are harmless in a perfect detector", () => {
    const data = range(12, (j) => 1e6 * (j + 1));
    expect(run({ response: identity(12), data, prior: data, bins: 3 }).warnings).toEqual([]);
  });
});

describe("the prior", () => {
  const { inputs, generated, data } = expected({ fine: 40, reco: 20, resolution: 0.3, scale: 1, size: 1e6 });
  const variance = inputs.response.map((row) => total(row.map((share, j) => share * generated[j])));
  const withPrior = (factor) =>
    run({ ...inputs, data, variance, prior: generated.map((events) => factor * events) });

  it.each([1e-6, 1e3])("is rescaled where it is off by a factor of %d", (factor) => {
    const result = withPrior(factor);
    expectClose(ends(result, "po"), ends(withPrior(1), "po"), 1e-3);
    expect(warning(result, "poor-prior").message).toMatch(/scaled to the data's total/);
    expect(result.methods.po.guarantee).toBe("asymptotic");
  });

  it("is used as given where its size is sensible", () => {
    const result = withPrior(1.5);
    expect(result.bins[0].prior).toBeCloseTo(1.5 * total(generated.slice(0, 10)));
    expect([result.methods.po.guarantee, result.warnings]).toEqual(["exact", []]);
  });

  it("is blamed where, being flat, it costs a lower end", () => {
    const steep = expected({ fine: 40, reco: 20, resolution: 0.3, scale: 1, size: 5e4 });
    const result = run({ ...inputs, data: steep.data, method: ["po", "osb"] });
    const [po, osb] = ["po", "osb"].map((name) => result.methods[name].intervals.at(-1).lower);
    expect(po).toBeLessThan(osb / 2);
    expect(warning(result, "poor-prior").message).toMatch(/flat prior.*7\.5–10/);
  });
});

it("keeps Tikhonov's default strength steady from one data set to the next", () => {
  const [simulation, nature] = [2.7, 2.5].map((scale) =>
    expected({ fine: 40, reco: 40, resolution: 0.5, scale, size: 1e5 }),
  );
  const uniform = seeded(3);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  for (let toy = 0; toy < 60; toy++) {
    const data = nature.data.map((mean) => Math.round(mean + Math.sqrt(mean) * normal()));
    const result = run({ ...simulation.inputs, prior: simulation.generated, data, method: "tikhonov" });
    // A perfect detector would give a width of 4 √events.
    for (const { lower, upper, estimate } of result.methods.tikhonov.intervals)
      expect(upper - lower).toBeLessThan(3 * 4 * Math.sqrt(estimate));
  }
});
