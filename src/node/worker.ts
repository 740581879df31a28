import { workerData } from "node:worker_threads";
import { Unfolding } from "../analysis/unfolding.js";
import { InputError, messageOf } from "../errors.js";
import { lazy } from "../memoised.js";
import { studyOf } from "../measurements/study.js";
import { studyList } from "../study/coverage.js";
import type { Job, Reply } from "./threads.js";

const work = lazy(() => {
  // The pool's own data come first.
  const [, job] = workerData as [unknown, Job];
  if (job.kind === "studies") return studyList(job.options);
  return job.kind === "coverage" ? studyOf(job.options, job.plan) : new Unfolding(job.options);
});

export default function run([from, to]: [number, number]): Reply<unknown> {
  try {
    return { part: work().run(from, to) };
  } catch (error) {
    // An error loses its class on the way between threads.
    return { message: messageOf(error), isInputError: error instanceof InputError };
  }
}
