import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";
import { writeFiles } from "../support/event-files.js";
import { expectSameResult } from "../support/filling.js";
import { npyOf } from "../support/large-events.js";

const folder = scratchFolder();
const { succeed, json, refuse } = commandIn(folder);
const histogramsIn = (name) => readFileSync(join(folder, name, "histograms.npz")).toString("base64");

beforeAll(() => {
  // Enough to be streamed, and for two threads.
  writeFiles(folder, Object.fromEntries([0, 1, 2, 3, 4].map((k) => [`sim${k}.npy`, npyOf(k + 1, 520_000)])));
  const analysis = {
    events: { from: "sim*.npy", truth: "x", reco: "y", weight: "w" },
    data: { from: "sim0.npy", values: "y", selection: "w < 0.51" },
    bins: [0, 1, 2, 4],
    method: "ls",
    systematics: [{ name: "scale", up: { reco: "y * 1.02" } }],
  };
  writeFileSync(join(folder, "a.json"), JSON.stringify(analysis));
  succeed("fill a.json --out whole --jobs 1");
});

describe("widebin fill", () => {
  it("gives the numbers of unfolding the events in two threads", () => {
    const direct = json("unfold a.json --jobs 2");
    expect(direct.cutFlow.find(({ list }) => list === "events").read.events).toBe(5 * 520_000);
    expectSameResult(json("unfold whole/analysis.yaml"), direct);
  });

  it("gives the same bytes in shards, and trusts no piece that is damaged or of other keys", () => {
    for (const shard of ["1/2", "0/2"]) succeed(`fill a.json --out parts --shard ${shard}`);
    expect(refuse("fill a.json --out parts --merge 2 --bins 0,2,4")).toMatch(/lacks shard 0-1 of 2/);
    const piece = readdirSync(join(folder, "parts/pieces")).find((name) => name.endsWith("-3.piece"));
    writeFileSync(join(folder, "parts/pieces", piece), "cut short");
    expect(refuse("fill a.json --out parts --merge 2")).toMatch(/lacks shard 1 of 2/);
    succeed("fill a.json --out parts");
    expect(histogramsIn("parts")).toBe(histogramsIn("whole"));
  });

  // scripts/with-slurm.sh starts a private cluster and sets this, so that no test submits to a real one.
  it.runIf(process.env.WIDEBIN_TEST_SLURM)(
    "gives them on Slurm, with a task cancelled and submitted again",
    async () => {
      const submission = ["fill", "a.json", "--out", "it's 100%", "--slurm", "2"];
      const slurm = (command, ...words) => execFileSync(command, words, { encoding: "utf8" });
      const ended = (job) =>
        vi.waitUntil(() => !slurm("squeue", "--noheader", "--format=%F").split("\n").includes(job), {
          timeout: 90_000,
          interval: 300,
        });
      const [, array, merge] = /2 submitted as job (\d+)\.\s+Job (\d+)/.exec(
        succeed([...submission, "--sbatch=--hold"]),
      );
      expect(succeed(submission)).toMatch(/2 queued before, 0 submitted/);
      slurm("scancel", `${array}_1`);
      slurm("scontrol", "release", `${array}_0,${merge}`);
      await ended(merge);
      expect(readFileSync(join(folder, "it's 100%/pieces/merge.log"), "utf8")).toMatch(/lacks shard 1 of 2/);
      await ended(
        /1 done, 0 queued before, 1 submitted as job \d+\.\s+Job (\d+)/.exec(succeed(submission))[1],
      );
      expect(histogramsIn("it's 100%")).toBe(histogramsIn("whole"));
    },
  );
});
