import { type Command, Option } from "commander";
import { EXPERIMENTS, figureSchema } from "../analysis/options/presentation.js";
import type { FigureSettings } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import type { AnyResult } from "../formats/result.js";
import type { FigureOptions } from "../report/figures/common.js";
import type { FigureName } from "../report/figures/names.js";
import { validated } from "../validation.js";
import { collect } from "./analysis-options.js";

export interface FigureFlags {
  plot?: FigureName;
  logY?: boolean;
  logX?: boolean;
  yRange?: string;
  ratioRange?: string;
  size?: string;
  text?: string[];
  experiment?: string;
  slices?: string;
}

export function withFigureOptions(command: Command): Command {
  return command
    .optionsGroup("Figure:")
    .option("--log-y", "plot on a logarithmic axis (default: where the spectrum calls for it)")
    .option("--no-log-y", "plot on a linear axis")
    .option("--log-x", "make the x axis logarithmic (default: where the bins grow)")
    .option("--no-log-x", "make it linear")
    .option("--y-range <LOW,HIGH>", "of the spectrum, or of the plot uncertainties")
    .option("--ratio-range <LOW,HIGH>", "of the ratio under the spectrum")
    .option("--size <WIDTH,HEIGHT>", "in pixels, or with units such as 12cm,10cm")
    .option("--text <LINE>", "write this on the plot; repeat it for more lines", collect)
    .addOption(new Option("--experiment <NAME>", "label the plot as that one does").choices(EXPERIMENTS))
    .addOption(new Option("--slices <HOW>", "how several axes are shown").choices(["panels", "overlaid"]));
}

/** The keys of `figure` that the options give, checked. */
export function figureKeysIn(flags: FigureFlags): FigureSettings {
  const { plot, logX, yRange, ratioRange, size, text, experiment, slices } = flags;
  const isSpectrum = plot === undefined || plot === "spectrum" || plot === "derived";
  if (!isSpectrum && (ratioRange ?? slices ?? (plot === "uncertainties" ? undefined : yRange)) !== undefined)
    throw new InputError(
      `The plot ${plot} does not take ${ratioRange ? "--ratio-range" : slices ? "--slices" : "--y-range"}. Leave it out.`,
    );
  const pair = (given?: string): unknown[] | undefined =>
    given
      ?.replace(/^\s*\[|\]\s*$/g, "")
      .split(/\s*(?:,|(?<!p)x)\s*/)
      .map((word) => (word.trim() === "" || Number.isNaN(Number(word)) ? word : Number(word)));
  const keys = {
    logX,
    yRange: pair(yRange),
    ratioRange: pair(ratioRange),
    size: pair(size),
    text,
    experiment,
    slices,
  };
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  return validated(figureSchema, Object.fromEntries(given), "The command") as FigureSettings;
}

/** What holds for this command's pictures alone. */
export function figureOptionsIn(flags: FigureFlags): FigureOptions {
  return { log: flags.logY, yRange: flags.plot === "uncertainties" ? figureKeysIn(flags).yRange : undefined };
}

/** Changes the keys that the result, and each spectrum in it, stores. */
export function restyle(result: AnyResult, keys: FigureSettings): void {
  if (Object.keys(keys).length === 0) return;
  const parts =
    result.format === "widebin-measurements"
      ? [...Object.values(result.measurements), ...Object.values(result.derived)]
      : [result];
  for (const part of parts) {
    // A range in the spectra's units would hide a ratio of them.
    const isAmongOthers = part !== result && "derived" in part && part.derived?.isRatio;
    part.figure = { ...part.figure, ...keys, ...(isAmongOthers && { yRange: part.figure?.yRange }) };
  }
}

/** The stored `yRange` is the spectrum's, so one that is given for another plot is not kept. */
export function restyleBy(result: AnyResult, flags: FigureFlags): void {
  if (result.format === "widebin-coverage") figureKeysIn({ ...flags, plot: flags.plot ?? "coverage" });
  restyle(result, figureKeysIn(flags.plot === "uncertainties" ? { ...flags, yRange: undefined } : flags));
}

/** The command-line words that give the same figure again. */
export function figureArguments({
  logY,
  logX,
  yRange,
  ratioRange,
  size,
  text = [],
  experiment,
  slices,
}: FigureFlags): string[] {
  const switches = Object.entries({ "log-y": logY, "log-x": logX });
  const values = Object.entries({ "y-range": yRange, "ratio-range": ratioRange, size, experiment, slices });
  return [
    ...switches.flatMap(([name, isOn]) => (isOn === undefined ? [] : `--${isOn ? "" : "no-"}${name}`)),
    ...values.flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`)),
    ...text.map((line) => `--text=${line}`),
  ];
}
