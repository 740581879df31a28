import type { Command } from "commander";
import { InputError } from "../errors.js";
import { collect } from "./analysis-options.js";

export interface SlurmFlags {
  slurm?: number;
  slurmDir?: string;
  partition?: string;
  sbatch?: string[];
  jobs?: number;
}

export function withSlurmOptions(command: Command, defaultFolder: string): Command {
  return command
    .option("--slurm-dir <DIR>", `where the jobs' files go (default: ${defaultFolder})`)
    .option("--partition <NAME>", "the Slurm partition")
    .option(
      "--sbatch <OPTION>",
      "an option for sbatch, as --sbatch=--time=2:00:00; repeat it for more",
      collect,
    );
}

export function checkSlurmFlags({ slurm, slurmDir, partition, sbatch }: SlurmFlags): void {
  if (slurm === undefined && (slurmDir ?? partition ?? sbatch) !== undefined)
    throw new InputError(
      "--slurm-dir, --partition and --sbatch go with --slurm N. Add it, or leave them out.",
    );
}
