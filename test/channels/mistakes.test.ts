import { describe, expect, it } from "vitest";
import { type AnalysisOptions, type Channel, unfold } from "../../src/index.js";
import { DATA, RESPONSES, square, squareChannels, TOP } from "./square.js";

const [ee, mumu] = squareChannels();
const side = { response: RESPONSES.ee };
const named = (...names: string[]): Partial<Channel> => ({
  systematics: names.map((name) => ({ name, normalization: 0.01 })),
});
const codes = (options: AnalysisOptions): string[] => unfold(options).warnings.map(({ code }) => code);

describe("channels refuse", () => {
  it.each<[string, AnalysisOptions, RegExp]>([
    [
      "other truth axes",
      square({ truthEdges: [0, 1, 2, 3, 4] }, { truthEdges: [0, 1, 2, 3, 5] }),
      /\(mumu\): Its truth axes differ/,
    ],
    [
      "a free size that nothing constrains",
      { ...square(), channels: [mumu] },
      /top is free, but nothing constrains/,
    ],
    ["the same data twice", square({}, { data: DATA.ee }), /ee and mumu have the same data/],
    ["one name twice", square({}, { name: "ee" }), /name "ee" twice/],
    ["no response at all", { channels: [squareChannels()[2]] }, /No channel has a response/],
    ["a key of the spectrum", square({ bins: 2 } as object), /channels\[0\] has the unknown key "bins"/],
    [
      "a control region with a simulation",
      square({}, {}, { generated: [1, 2, 3, 4] }),
      /control region, but it has generated/,
    ],
    ["a control region with no background", square({}, {}, { backgrounds: [] }), /no backgrounds to measure/],
    ["a channel with no data", square({}, { data: undefined }), /\(mumu\) has no data/],
    [
      "a size that is free in only some",
      square({}, {}, { backgrounds: [{ name: "top", source: TOP.emu }] }),
      /free, but not in emu/,
    ],
    [
      "down in only some",
      square(
        { systematics: [{ name: "s", up: side, down: side }] },
        { systematics: [{ name: "s", up: side }] },
      ),
      /down in only some/,
    ],
    [
      "universes of unequal number",
      square(
        { systematics: [{ name: "s", universes: [side] }] },
        { systematics: [{ name: "s", universes: [side, side] }] },
      ),
      /as many universes/,
    ],
    ["a systematic with a background's name", square(named("top")), /both a systematic and a background/],
    ["interpolate", { ...square(), interpolate: 4 }, /interpolate does not work with several channels/],
  ])("%s", (_, options, message) => expect(() => unfold(options)).toThrow(message));
});

describe("channels warn", () => {
  it("of names that are nearly the same", () => {
    expect(codes(square(named("JES"), named("jes")))).toContain("similar-names");
    expect(codes(square(named("luminosity"), named("luminosty")))).toContain("similar-names");
    expect(codes(square(named("JES", "pileup1"), named("JER", "pileup2")))).not.toContain("similar-names");
  });

  it("of data that are equal", () => {
    expect(codes({ ...square(), channels: [ee, { ...ee, name: "copy", data: [...DATA.ee] }] })).toContain(
      "same-data",
    );
  });

  it("of a free background whose sample is too noisy to fit", () => {
    const sample = Array.from({ length: 30 }, (_, i) => 7 + 2 * (i % 4));
    const region = (scale: number): Partial<Channel> => ({
      data: sample.map(() => 100),
      backgrounds: [
        {
          name: "top",
          source: { values: sample.map((n) => 10 * n), variances: sample.map((n) => scale * n) },
          uncertainty: "free",
        },
      ],
    });
    expect(codes(square({}, {}, region(100)))).toContain("few-simulated");
    expect(codes(square({}, {}, region(1)))).not.toContain("few-simulated");
  });

  it("under the name of the channel", () => {
    const { warnings } = unfold(square({}, { systematics: [{ name: "s", normalization: 3 }] }));
    expect(warnings.map(({ message }) => message).join()).toMatch(
      /In the channel mumu: The normalization of s is 3/,
    );
  });
});

describe("one name is one nuisance", () => {
  const shifts = (options: AnalysisOptions) => unfold(options).methods["bias-aware"]!.shifts;

  it("at the top as in every channel", () => {
    const lumi = { name: "lumi", normalization: 0.02 };
    const atTop = unfold({ ...square({ systematics: [] }), systematics: [lumi] });
    expect(unfold(square(...[0, 1, 2].map(() => ({ systematics: [lumi] })))).methods).toEqual(atTop.methods);
  });

  it("but backgrounds with no name are apart", () => {
    const backgrounds = [{ source: TOP.mumu, uncertainty: 0.5 }];
    const channels = [ee, mumu].map((channel) => ({ ...channel, backgrounds, systematics: [] }));
    expect(shifts({ ...square(), channels }).map(({ name }) => name)).toEqual([
      "background of ee",
      "background of mumu",
    ]);
  });

  it("and a covariance stays in its channel", () => {
    const shift = [100, -50, 30, 0];
    const covariance = shift.map((one) => shift.map((other) => one * other));
    const [asCovariance, asSize] = [
      square({ backgrounds: [] }, { systematics: [{ name: "s", covariance }] }),
      square(
        { backgrounds: [] },
        {
          backgrounds: [
            ...mumu.backgrounds!,
            { name: "s", source: shift.map((one) => one / 100), uncertainty: 100 },
          ],
        },
      ),
    ].map((options) => unfold(options).methods["bias-aware"]!.covariance);
    asCovariance.forEach((row, k) => expect(row[k] / asSize[k][k]).toBeCloseTo(1, 2));
  });
});
