import { expect, it } from "vitest";
import { coverage, unfold } from "../../src/index.js";
import { binSpectrum, jets, peaks } from "../../src/study/spectra.js";
import { referenceCase } from "../support/paper-cases.js";
import { expectClose, widths } from "../support/results.js";
import { describeWithShared } from "../support/shared.js";

const SHAPES = { "": "nonnegative", n: "nonnegative", nd: "decreasing", ndc: ["decreasing", "convex"] };
const CASES = [
  "peaks-10",
  "peaks-40",
  "peaks-80",
  "peaks-160",
  "peaks-320",
  "adversarial-40",
  "adversarial-80",
  "jets-60",
];

describeWithShared("the paper's studies", () => {
  it.each(CASES)("gives the recorded coverage and mean widths of %s", async (name) => {
    const { read, options, members } = await referenceCase(name);
    const recorded = members
      .filter((member) => member.startsWith("coverage_"))
      .map((member) => member.split("_"));
    expect(recorded.length).toBeGreaterThan(0);
    for (const [, method, ending = ""] of recorded) {
      const study = {
        ...options,
        truth: await read("truth"),
        samples: await read("samples"),
        method,
        shape: SHAPES[ending],
      };
      const found = coverage(study).methods[method];
      const suffix = ending ? `${method}_${ending}` : method;
      expect(found.coverage, suffix).toEqual(Array.from(await read(`coverage_${suffix}`)));
      const expected = await read(`mean_width_${suffix}`);
      expectClose(
        found.meanWidth.map((width, k) => width / expected[k]),
        found.meanWidth.map(() => 1),
        1e-6,
      );
    }
  });

  it.each([...[10, 40, 80, 160, 320].map((bins) => [`peaks-${bins}`, peaks, bins]), ["jets-60", jets, 60]])(
    "computes the stored responses and means of %s",
    async (name, spectrum, bins) => {
      const { read } = await referenceCase(name);
      const { nature, simulation } = binSpectrum(spectrum, bins);
      expectClose(simulation.response, await read("response"), 1e-10);
      expectClose(nature.response, await read("true_response"), 1e-10);
      expectClose(nature.truth, await read("truth"), 1e-10);
      expectClose(nature.reco, await read("variance"), 1e-10);
    },
  );

  it("has an upper minimax width equal to that of least squares at full rank, and infinite without it", async () => {
    const [full, deficient] = await Promise.all(
      ["peaks-40", "peaks-80"].map(async (name) => {
        const { read, options } = await referenceCase(name);
        return unfold({ ...options, data: await read("data"), method: ["minimax", "ls"] });
      }),
    );
    const { read } = await referenceCase("peaks-40");
    expectClose(
      full.methods.minimax.widths.map(({ atMost }) => atMost),
      await read("mean_width_ls"),
      1e-7,
    );
    expectClose(widths(full, "ls"), await read("mean_width_ls"), 1e-7);
    expect(deficient.methods.minimax.widths.map(({ atMost }) => atMost)).toEqual(Array(10).fill(Infinity));
  });
});
