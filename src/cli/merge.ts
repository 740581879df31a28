import { Command } from "commander";
import { checkOutputs, deliver, type OutputFlags, withOutputOptions } from "./outputs.js";

const EXAMPLES = `
Examples:
  widebin merge shard-*.json
  widebin merge shard-*.json --out coverage.json --out report.html`;

export function mergeCommand(): Command {
  const command = new Command("merge")
    .description("Join the shards of a coverage study")
    .argument("<FILE...>", "every shard that coverage --shard wrote, in any order");
  return withOutputOptions(command, { unfolds: false })
    .addHelpText("after", EXAMPLES)
    .action((files: string[], flags: OutputFlags) => merge(files, flags));
}

export async function merge(files: string[], flags: OutputFlags): Promise<void> {
  const [{ checkedShard, mergeShards }, { readStored }, { readResult }] = await Promise.all([
    import("../study/shards.js"),
    import("../node/stored.js"),
    import("../formats/result.js"),
  ]);
  checkOutputs(flags, files);
  const shards = [];
  for (const name of files) shards.push({ name, shard: checkedShard(await readStored(name), name) });
  // The shards' description of their study is checked as that of a stored result is.
  const result = readResult(JSON.parse(JSON.stringify(mergeShards(shards))), files[0]);
  await deliver(result, flags, files, files[0]);
}
