import { expect, it } from "vitest";
import { readResult } from "../../src/formats/result.js";
import { toJson } from "../../src/formats/write/json.js";
import { coverage } from "../../src/index.js";
import { StudyRun } from "../../src/node/threaded-study.js";
import { checkedShard, mergeShards } from "../../src/study/shards.js";
import { expectClose, identity } from "../support/results.js";

const perfect = { response: identity(2), truthAxis: "columns", bins: "all", method: "ls" };

it("keeps the same toys however the study is split, and changes no other number", async () => {
  const unseen = identity(3).slice(0, 2);
  const plain = { ...perfect, response: unseen, truth: [90, 40, 5], method: ["osb", "po"], toys: 7 };
  const options = { ...plain, keepToys: true };
  const whole = coverage(options);
  const { perToy, ...counts } = whole.methods.osb;
  expect(counts).toEqual(coverage(plain).methods.osb);
  expect(perToy[2].map(({ upper }) => upper)).toEqual(Array(7).fill(Infinity));

  const shards = [];
  for (const index of [2, 0, 1]) {
    const run = new StudyRun(options, { index, count: 3 });
    await run.finish({ jobs: 1 });
    shards.push({ name: "a", shard: checkedShard(JSON.parse(toJson(run.shard())), "a") });
  }
  expect(mergeShards(shards).methods).toEqual(whole.methods);
  expect(readResult(JSON.parse(toJson(whole))).methods).toEqual(whole.methods);
});

it("keeps those of measurements and of their ratio", () => {
  const measurements = { a: { truth: [900, 400] }, b: { truth: [300, 800] } };
  const derived = [{ name: "r", value: "a / b" }];
  const study = { ...perfect, measurements, derived, independent: true, toys: 3 };
  const { perToy } = coverage({ ...study, keepToys: true }).methods.ls;
  const [a, , b, , ratio] = perToy.map((toys) => toys.map(({ estimate }) => estimate));
  expectClose(a, a.map(Math.round));
  expectClose(
    ratio,
    a.map((count, toy) => count / b[toy]),
  );
  const one = { ...measurements, a: { ...measurements.a, keepToys: true } };
  expect(() => coverage({ ...study, measurements: one })).toThrow(/Only some of the measurements/);
});

it("refuses to keep more than can be stored", () => {
  expect(() => coverage({ ...perfect, truth: [9, 4], toys: 1e6, keepToys: true })).toThrow(
    /2,000,000 intervals/,
  );
});
