import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, vi } from "vitest";
import { arrayRanges, withoutArray } from "../../src/node/sbatch.js";
import { shellWord } from "../../src/node/shell.js";
import { commandIn, scratchFolder } from "../support/cli.js";

const folder = scratchFolder();
const { run, succeed, json, refuse } = commandIn(folder);
const HOSTILE = `it's "$(touch made)" \`touch made\` ; *\n%j \\`;

beforeAll(() => void succeed("example jets ."));

it("hands any text through a shell unchanged", () => {
  expect(
    execFileSync("sh", ["-c", `printf %s ${shellWord(HOSTILE)}`], { cwd: folder, encoding: "utf8" }),
  ).toBe(HOSTILE);
});

it("writes runs of tasks as ranges", () => expect(arrayRanges([0, 1, 2, 5, 7, 8])).toBe("0-2,5,7-8"));

it("keeps only the throttle of a user's --array", () => {
  for (const option of ["--array=0-3%2", "--array=%2", "-a%2"])
    expect(withoutArray(["--account=a", option], 4)).toEqual({ others: ["--account=a"], throttle: "%2" });
  for (const option of ["--array=0-1%2", "--array=1,2", "-a"])
    expect(() => withoutArray([option], 4)).toThrow("--sbatch=--array=%10");
});

it("says what to do where there is no Slurm", () => {
  const { status, stderr } = run("coverage jets.yaml --slurm 2", { env: { PATH: folder } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot be run.*--shard/)]);
});

// scripts/with-slurm.sh starts a private cluster and sets this, so that no test submits to a real one.
it.runIf(process.env.WIDEBIN_TEST_SLURM)(
  "gives the numbers of one run on Slurm, with a task cancelled and submitted again",
  async () => {
    const study = ["coverage", "jets.yaml", "--toys", "90", "--title", HOSTILE, "--no-clip"];
    const submission = [
      ...study,
      "--slurm",
      "3",
      "--slurm-dir",
      "my 100% study",
      "--partition",
      "main",
      "--out",
      "result.json",
    ];
    const slurm = (command, ...words) => execFileSync(command, words, { encoding: "utf8" });
    const drained = () =>
      vi.waitUntil(() => !/widebin-(?!fill)/.test(slurm("squeue", "--noheader", "--format=%j")), {
        timeout: 90_000,
        interval: 300,
      });

    expect(refuse([...submission, "--partition", "absent"])).toMatch(/partition/);
    const first = json([...submission, "--sbatch=--hold"]);
    expect(first.submitted).toEqual([0, 1, 2]);
    expect(json(submission)).toMatchObject({ submitted: [], mergeJob: first.mergeJob });
    const { mergeJob } = json([...submission, "--out", "report.html"]);
    expect(mergeJob).not.toBe(first.mergeJob);
    slurm("scancel", mergeJob);
    slurm("scancel", `${first.arrayJob}_1`);
    slurm("scontrol", "release", `${first.arrayJob}_0,${first.arrayJob}_2,${first.mergeJob}`);
    await drained();
    expect(readFileSync(join(folder, "my 100% study/merge.log"), "utf8")).toMatch(/lacks shard 1\/3/);

    expect(json(submission).submitted).toEqual([1]);
    await drained();
    const expected = succeed([...study, "--json"]);
    renameSync(join(folder, "result.json"), join(folder, "merged.json"));
    expect(readFileSync(join(folder, "merged.json"), "utf8")).toBe(expected);
    expect(succeed([...submission, "--json"])).toBe(expected);
    expect(existsSync(join(folder, "made"))).toBe(false);
  },
);

it.runIf(process.env.WIDEBIN_TEST_SLURM)(
  "finds its jobs whatever squeue would hide, and throttles only the shards",
  () => {
    const slurm = (command, ...words) => execFileSync(command, words, { encoding: "utf8" });
    slurm("scontrol", "create", "PartitionName=group", "Nodes=ALL", "Hidden=YES");
    const submission =
      "coverage jets.yaml --toys 101 --slurm 4 --partition group --sbatch=--hold --sbatch=--array=0-3%2";
    const { arrayJob, mergeJob } = json(submission);
    const again = run(`${submission} --json`, { env: { ...process.env, SQUEUE_PARTITION: "main" } });
    const queue = slurm("squeue", "--all", "--noheader", "--format=%i").trim().split("\n");
    slurm("scancel", mergeJob, arrayJob);
    expect(JSON.parse(again.stdout)).toMatchObject({ submitted: [], mergeJob });
    expect(queue.sort()).toEqual([`${arrayJob}_[0-3%2]`, mergeJob].sort());
    expect(refuse("coverage jets.yaml --toys 10000 --slurm 2000")).toMatch(/MaxArraySize.*--slurm/);
  },
);

it.runIf(process.env.WIDEBIN_TEST_SLURM)(
  "tells of an invalid analysis on submission, and fails under --strict",
  () => {
    const { status, stdout, stderr } = run(
      `coverage jets.yaml --background ${Array(30).fill(1e9)} --toys 4 --slurm 2 --sbatch=--hold --strict --json`,
    );
    const { arrayJob, mergeJob, folder: study } = JSON.parse(stdout);
    execFileSync("scancel", [mergeJob, arrayJob]);
    expect([status, stderr]).toEqual([3, expect.stringContaining("Warning (invalid)")]);
    expect(readFileSync(join(study, "merge.sh"), "utf8")).toContain("--strict");
  },
);
