import { expect, it } from "vitest";
import { unfold } from "../../dist/index.js";
import { coverageInThreads, unfoldInThreads } from "../../dist/node.js";
import { userStudy } from "../support/paper-cases.js";

it("unfolds in threads with the numbers of one thread, and reports its progress", async () => {
  const options = { ...userStudy("jets", 120), bins: "all", ratioSlope: 0.005, method: ["po", "osb"] };
  const progress = [];
  const result = await unfoldInThreads(options, {
    jobs: 2,
    onProgress: (...counts) => progress.push(counts),
  });
  expect(result).toEqual(unfold(options));
  expect(progress.at(-1)).toEqual([120, 120]);
});

it("stops a study when it is told to", async () => {
  const study = coverageInThreads(
    { ...userStudy("jets", 60), toys: 1e9 },
    { jobs: 2, signal: AbortSignal.timeout(800) },
  );
  await expect(study).rejects.toMatchObject({ name: "TimeoutError" });
});
