import { workerData } from "node:worker_threads";
import { Unfolding } from "../analysis/unfolding.js";
import { lazy } from "../memoised.js";
import { studyOf } from "../measurements/study.js";
import { studyList } from "../study/coverage.js";
import { type Reply, replyOf } from "./pool.js";
import type { Job } from "./threads.js";

const work = lazy(() => {
  // The pool's own data come first.
  const [, job] = workerData as [unknown, Job];
  if (job.kind === "studies") return studyList(job.options);
  return job.kind === "coverage" ? studyOf(job.options, job.plan) : new Unfolding(job.options);
});

export default function run([from, to]: [number, number]): Promise<Reply<unknown>> {
  return replyOf<unknown>(() => work().run(from, to));
}
