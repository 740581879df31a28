import type { CoverageOptions } from "../../analysis/options/types.js";
import { Unfolding } from "../../analysis/unfolding.js";
import { InputError, messageOf, SolverError } from "../../errors.js";
import { checkedKeys } from "../../formats/analysis-file/keys.js";
import { resolveKeys, withoutStudy } from "../../formats/analysis-file/resolve.js";
import { pairFiles } from "../../formats/pairing/pair.js";
import { bendExamples, exampleFiles } from "../../formats/write/example.js";
import { resultOf, Study, tallyFor } from "../../study/coverage.js";
import type { Job, Reply, Request, Tasks } from "../protocol.js";
import { locateAmong, open } from "./files.js";

const REPORTS = 200;

const TASKS: Tasks = {
  list: async (given) => (await open(given)).list(),

  async pair({ files, response }) {
    const opened = await Promise.all(
      files.map(async (given) => ({ name: given.name, file: await open(given) })),
    );
    return pairFiles(opened, response);
  },

  example: (name) => {
    const [analysis, ...inputs] = exampleFiles(name);
    return Promise.resolve([bendExamples(name)[0] ?? analysis, ...inputs]);
  },

  async solve(job) {
    const options = await optionsOf(job, withoutStudy);
    const unfolding = new Unfolding(job.isDraft ? { ...options, diagnostics: false } : options);
    const { quantities, inputs } = unfolding.analysis;
    const result = unfolding.assemble(unfolding.run(0, quantities.length));
    const [{ truth }, { cuts, boxes }] = [inputs.axes, inputs.wide];
    const bins = boxes && !truth.isLine ? { grid: { layout: truth.layout, boxes } } : { cuts };
    return { result, fineEdges: Array.from(truth.edges), ...bins };
  },

  async study(job, report) {
    const study = new Study(await optionsOf(job));
    const { toys } = study.outline;
    const tally = tallyFor(study.outline);
    const step = Math.min(Math.ceil(toys / REPORTS), 100);
    for (let from = 0; from < toys; from += step) {
      report(from / toys);
      tally.add(study.run(from, Math.min(from + step, toys)));
    }
    return resultOf(study.outline, tally);
  },
};

/** By the same steps as the command takes, so that both give the same numbers. */
function optionsOf(
  { keys, files }: Job,
  used = (checked: Record<string, unknown>): Record<string, unknown> => checked,
): Promise<CoverageOptions> {
  return resolveKeys(used(checkedKeys(keys, "The analysis")), locateAmong(files));
}

async function serve({ id, task, input }: Request): Promise<void> {
  const send = (reply: Reply): void => postMessage(reply);
  try {
    send({ id, value: await TASKS[task](input as never, (progress) => send({ id, progress })) });
  } catch (error) {
    const isExpected = error instanceof InputError || error instanceof SolverError;
    send({
      id,
      error: `${isExpected ? "" : "This is a fault in widebin. Please report it: "}${messageOf(error)}`,
    });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void serve(data));
