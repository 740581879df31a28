import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { fillOrders, type Order } from "../formats/events/orders.js";
import { labelled } from "../formats/write/severities.js";
import { fillShard, surveyShards } from "../node/fill-shards.js";
import { checkFolder, filesIn, writeFilled } from "../node/filled-folder.js";
import { loadUnfilled } from "../node/load-analysis.js";
import { PieceStore } from "../node/piece-store.js";
import { arrayRanges } from "../node/sbatch.js";
import { shellWord } from "../node/shell.js";
import { parsePart } from "../study/shards.js";
import { counted } from "../wording.js";
import { analysisArguments, type Flags, loadingFrom } from "./analysis-options.js";
import { advisingOnEvents } from "./events-as-histogram.js";
import { withProgress } from "./progress.js";
import { submit } from "./slurm.js";
import { checkSlurmFlags, type SlurmFlags } from "./slurm-options.js";
import { print, printExactly, tell } from "./terminal.js";

export type FillFlags = Flags & SlurmFlags & { out: string; shard?: string; merge?: number };

export async function fill(path: string | undefined, flags: FillFlags): Promise<void> {
  const { out, slurm, merge } = flags;
  const part = flags.shard === undefined ? undefined : parsePart(flags.shard);
  checkSlurmFlags(flags);
  await checkFolder(out, path === undefined ? [] : [path]);
  const store = new PieceStore(resolve(out, "pieces"));
  store.isKeeping = (part ?? slurm) !== undefined;
  const [overrides, loading] = await loadingFrom(path, flags, "unfold");
  const { orders, ...loaded } = await withProgress("files", () =>
    loadUnfilled(path, overrides, { ...loading, store }),
  );
  await checkFolder(out, loaded.paths);
  if (part) {
    const made = await withProgress("files", () => fillShard(orders, store, part));
    return print(
      `Shard ${part.index}/${part.count} has ${counted(made, "piece")} in ${join(out, "pieces")}. Once all are done, run this without --shard.\n`,
    );
  }
  const text =
    slurm && (await submitFill(orders, store, analysisArguments(path, flags), flags, loaded.paths));
  if (text) return printExactly(text);
  if (merge) await refuseMissing(orders, store, merge);

  const { warnings } = await withProgress("files", async () => {
    await fillOrders(orders);
    return advisingOnEvents(loaded.options, () => writeFilled(out, loaded, path));
  });
  for (const warning of warnings) tell(labelled(warning));
  const { analysis, histograms } = filesIn(out);
  await print(
    `Wrote ${analysis}, and ${histograms} with all its inputs. Next:\n  widebin unfold ${shellWord(analysis)}\n`,
  );
}

async function submitFill(
  orders: readonly Order[],
  store: PieceStore,
  analysis: string[],
  flags: FillFlags,
  inputs: string[],
): Promise<string | undefined> {
  const count = flags.slurm!;
  const survey = (): ReturnType<typeof surveyShards> => surveyShards(orders, store, count);
  const shardWords = `fill ${shellWord(`--out=${flags.out}`)}`;
  const work = {
    name: `widebin-fill-${(await survey()).mark}-${count}`,
    folder: resolve(flags.slurmDir ?? store.folder),
    count,
    unfinished: async () => (await survey()).unfinished,
    shardWords,
    analysis,
    mergeWords: [`${shardWords} --merge ${count} --jobs 1`, ...analysis.map(shellWord)],
    outputs: [flags.out],
    inputs,
  };
  return submit(work, flags);
}

async function refuseMissing(orders: readonly Order[], store: PieceStore, count: number): Promise<void> {
  const { unfinished } = await surveyShards(orders, store, count);
  if (unfinished.length > 0)
    throw new InputError(
      `${store.folder} lacks shard ${arrayRanges(unfinished)} of ${count}: its job failed, or the files or keys have changed since. ` +
        "Run the command with --slurm again, or those shards.",
    );
}
