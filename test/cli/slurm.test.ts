import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, vi } from "vitest";
import { arrayRanges, shellWord } from "../../src/node/sbatch.js";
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
      vi.waitUntil(() => slurm("squeue", "--noheader") === "", { timeout: 90_000, interval: 300 });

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
