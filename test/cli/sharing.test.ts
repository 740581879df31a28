import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";

const folder = scratchFolder();
const { run, succeed, json, start, refuse } = commandIn(folder);
const read = (name) => JSON.parse(readFileSync(join(folder, name), "utf8"));

beforeAll(() => void succeed("example jets ."));

describe("shards", () => {
  const study = "coverage jets.yaml --toys 50 --method po,osb,minimax";
  beforeAll(() => {
    for (const index of [0, 1, 2]) succeed(`${study} --shard ${index}/3 --out ${index}.json`);
    succeed(`${study} --seed 2 --shard 1/3 --out foreign.json`);
    succeed(`${study} --shard 1/2 --out half.json`);
    writeFileSync(
      join(folder, "early.json"),
      JSON.stringify({
        ...json("coverage jets.yaml --toys 3 --method po,osb,minimax --shard 1/3"),
        study: read("1.json").study,
        outline: read("1.json").outline,
      }),
    );
    writeFileSync(join(folder, "damaged.json"), JSON.stringify({ ...read("1.json"), done: 2 }));
  });

  it("merge, in any order, into the result of one run", () => {
    expect(succeed("merge 2.json 0.json 1.json --json")).toBe(succeed(`${study} --json`));
    expect(succeed("merge 2.json 0.json 1.json")).toBe(succeed(study));
  });

  it.each([
    ["merge 0.json 2.json", /lacks shard 1\/3/],
    ["merge 0.json 1.json 2.json ./1.json", /1\/3 is given twice, as 1\.json and as \.\/1\.json/],
    ["merge foreign.json 0.json 2.json", /foreign\.json is of another study/],
    ["merge 0.json half.json 2.json", /half\.json is one of 2 shards/],
    ["merge 0.json early.json 2.json", /early\.json is a checkpoint/],
    ["merge 0.json damaged.json 2.json", /damaged\.json is damaged/],
    ["merge 0.json 1.json 2.json --out 1.json", /is an input/],
    [`${study} --shard 3/3`, /I from 0/],
    [`${study} --checkpoint foreign.json`, /checkpoint of another study/],
  ])("%s is refused", (line, message) => expect(refuse(line)).toMatch(message));
});

describe("a long study", () => {
  let study;
  let expected;
  beforeAll(() => {
    // Sized by a trial, so that it outlasts its first checkpoint on a machine of any speed.
    const time = (toys) => {
      const started = performance.now();
      succeed(`coverage jets.yaml --method osb --jobs 1 --toys ${toys}`);
      return performance.now() - started;
    };
    let toys = 2000;
    while (time(toys) < 1500) toys *= 2;
    study = `coverage jets.yaml --method osb --toys ${4 * toys}`;
    expected = succeed(`${study} --jobs 3 --json`);
  });

  it("gives the numbers of threads when it runs in one, is killed, goes on, is interrupted and goes on again", async () => {
    const line = `${study} --jobs 1 --out long/result.json`;
    const checkpoint = () =>
      existsSync(join(folder, "long")) &&
      readdirSync(join(folder, "long")).find((name) => name.endsWith(".checkpoint"));
    const killed = start(line);
    await vi.waitUntil(checkpoint, { timeout: 60_000, interval: 20 });
    killed.kill("SIGKILL");
    await once(killed, "close");
    const { done } = read(`long/${checkpoint()}`);

    const interrupted = start(line);
    await once(interrupted.stderr, "data");
    await new Promise((resolve) => setTimeout(resolve, 100));
    interrupted.kill("SIGINT");
    expect((await once(interrupted, "close"))[0]).toBe(130);
    expect(readdirSync(join(folder, "long"))).toEqual([checkpoint()]);
    expect(read(`long/${checkpoint()}`).done).toBeGreaterThan(done);

    expect(run(`${study} --out long/result.json`).stderr).toMatch(/^Going on from long/);
    expect(readFileSync(join(folder, "long/result.json"), "utf8")).toBe(expected);
    expect(readdirSync(join(folder, "long"))).toEqual(["result.json"]);
  });
});
