import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../src/formats/analysis-file/resolve.js";
import { readResult } from "../../src/formats/result.js";
import { toJson } from "../../src/formats/write/json.js";
import { unfold, type UnfoldResult } from "../../src/index.js";
import { readAnalysisKeys } from "../../src/node/analysis-keys.js";
import { loadAnalysis } from "../../src/node/load-analysis.js";
import { OpenFiles } from "../../src/node/open-files.js";
import { reportOf } from "../../src/report/report.js";
import { CHANNELS, signalEvents } from "../nature/channels.js";
import { randomStream } from "../nature/random.js";
import { square } from "./square.js";

const folder = mkdtempSync(join(tmpdir(), "widebin-channels-"));
afterAll(() => rmSync(folder, { recursive: true }));
const written = (name: string, text: string): string => (
  writeFileSync(join(folder, name), text),
  join(folder, name)
);
const table = (columns: Record<string, number[]>): string =>
  [
    Object.keys(columns),
    ...Object.values(columns)[0].map((_, k) => Object.values(columns).map((one) => one[k])),
  ].join("\n");
const estimates = ({ methods }: UnfoldResult) =>
  methods["bias-aware"]!.intervals.map(({ estimate }) => estimate!);

const random = randomStream(7);
const made = (["ee", "mumu"] as const).map((name) => {
  const events = signalEvents(random, CHANNELS[name], name === "ee" ? 9000 : 5000, { weighted: true });
  const data = signalEvents(random, CHANNELS[name], 3000, { isNature: true }).reco.filter(Number.isFinite);
  const top = Array.from({ length: 500 }, () => random.between(0, 6));
  written(`${name}-mc.csv`, table({ gen: events.truth, pt: events.reco, w: events.weight }));
  written(`${name}.csv`, table({ pt: data }));
  return { name, events, data, top };
});
made.forEach(({ name, top }) => written(`${name}-top.csv`, table({ pt: top })));
const control = Array.from({ length: 700 }, () => random.between(0, 6));
written("emu.csv", table({ pt: control }));

const analysis = (muons: string): string => `
bins: [0, 2, 4, 6]
ratioBend: 10%
systematics: [{ name: scale, up: { reco: pt * 1.02 } }]
channels:
  - name: ee
    luminosity: "2"
    data: { from: ee.csv, values: pt }
    events: { from: ee-mc.csv, truth: gen, reco: pt, weight: w }
    backgrounds: [{ name: top, source: { from: ee-top.csv, values: pt }, scale: 0.1, uncertainty: free }]
  - name: mumu
    luminosity: 2
    data: { from: ${muons}, values: pt }
    events: { from: mumu-mc.csv, truth: gen, reco: pt, weight: w }
  - name: emu
    recoBins: [0, 3, 6]
    data: { from: emu.csv, values: pt }
    backgrounds: [{ name: top, source: { from: mumu-top.csv, values: pt }, uncertainty: free }]
`;

describe("an analysis file with channels of events", () => {
  const path = written("analysis.yaml", analysis("mumu.csv"));
  const top = (values: number[], scale: number) => [
    { name: "top", source: { values }, scale, uncertainty: "free" as const },
  ];
  const fromArrays = unfold({
    bins: [0, 2, 4, 6],
    ratioBend: 0.1,
    luminosity: 2,
    channels: [
      ...made.map(({ name, events, data, top: own }) => ({
        name,
        events,
        data: { values: data },
        backgrounds: name === "ee" ? top(own, 0.1) : [],
        systematics: [{ name: "scale", up: { reco: events.reco.map((x: number) => x * 1.02) } }],
      })),
      { name: "emu", recoBins: [0, 3, 6], data: { values: control }, backgrounds: top(made[1].top, 1) },
    ],
  });

  it("gives what the arrays give", async () => {
    const result = unfold(await loadAnalysis(path));
    estimates(result).forEach((value, k) => expect(value / estimates(fromArrays)[k]).toBeCloseTo(1, 8));
    expect(Math.abs(result.pulls![0].value - 700 / 500)).toBeLessThan(result.pulls![0].error);
    expect(result.cutFlow!.map(({ list }) => list)).toContain("channels[2].data");
  });

  it("gives the same where the events are too many to hold", async () => {
    const files = new OpenFiles();
    const locate = Object.assign((source: string) => files.at(join(folder, source), source), {
      expand: (source: string) => Promise.resolve([source]),
    });
    const result = unfold(await resolveKeys((await readAnalysisKeys(path)).keys, locate, { allowance: 1 }));
    estimates(result).forEach((value, k) => expect(value / estimates(fromArrays)[k]).toBeCloseTo(1, 2));
  });

  it("refuses one file as the data of two channels", async () => {
    const text = analysis("./ee.csv").replace("./ee.csv, values: pt", "./ee.csv, values: pt * 2");
    await expect(loadAnalysis(written("twice.yaml", text))).rejects.toThrow(/ee and mumu have the same data/);
  });

  it("names the channel of a file that is missing", async () => {
    await expect(loadAnalysis(written("missing.yaml", analysis("none.csv")))).rejects.toThrow(
      /channels\[1\] \(mumu\)/,
    );
    expect(() => checkedKeys({ channels: [{ data: "a.csv" }] }, "It")).toThrow(/channels\[0\]\.name/);
  });
});

it("stores the pulls and the channels, and keeps their names as text in the report", () => {
  const result = unfold(square({ name: "<b>ee", systematics: [{ name: "<i>s", normalization: 0.03 }] }));
  const stored = readResult(JSON.parse(toJson(result))) as UnfoldResult;
  expect(stored.pulls).toEqual(result.pulls);
  const page = reportOf(stored);
  for (const text of ["&lt;b&gt;ee", "&lt;i&gt;s", "emu (control region)", "Free factor"])
    expect(page).toContain(text);
  expect(page).not.toMatch(/<b>ee|<i>s/);
});
