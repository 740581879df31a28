import { extname, join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import type { AnyResult } from "../formats/result.js";
import { toJson } from "../formats/write/json.js";
import { invalidAmong } from "../formats/write/severities.js";
import { resultText, type TextOptions } from "../formats/write/text.js";
import type { MeasurementsResult } from "../measurements/types.js";
import { refuseEdited, sealed } from "../node/sealed-files.js";
import { checkWritable, type OutputFile, writeFiles } from "../node/write-files.js";
import { COVERAGE_FIGURES, UNFOLD_FIGURES } from "../report/figures/names.js";
import type { Drawing } from "../report/plot/figure.js";
import type { Warning } from "../warnings.js";
import { listed } from "../wording.js";
import { collect } from "./analysis-options.js";
import { callerRequest } from "./caller.js";
import {
  type FigureFlags,
  figureKeysIn,
  figureOptionsIn,
  restyleBy,
  withFigureOptions,
} from "./figure-options.js";
import { interruptibly, OutputError, printExactly, tell, tellWarnings, widthOf } from "./terminal.js";

export interface OutputFlags extends FigureFlags {
  json?: boolean;
  strict?: boolean;
  details?: boolean;
  percent?: boolean;
  out?: string[];
  hepdata?: string;
  spectrum?: string;
}

const INVALID_STATUS = 3;

type Writer = (result: AnyResult, flags: OutputFlags) => Promise<OutputFile["content"]>;

const isSeveral = (result: AnyResult): result is MeasurementsResult =>
  result.format === "widebin-measurements";
const several = (): Promise<typeof import("./measurements-outputs.js")> =>
  import("./measurements-outputs.js");

/** Each writer is loaded only when it is needed. */
const WRITERS: Record<string, Writer | undefined> = {
  ".json": (result) => Promise.resolve(toJson(result)),
  ".csv": async (result) =>
    isSeveral(result)
      ? (await several()).measurementsCsv(result)
      : (await import("../formats/write/csv.js")).resultCsv(result),
  ".tex": async (result, { percent }) =>
    isSeveral(result)
      ? (await several()).measurementsLatex(result, { percent })
      : (await import("../formats/write/latex.js")).resultLatex(result, { percent }),
  ".yoda": async (result) =>
    isSeveral(result)
      ? (await several()).measurementsYoda(result)
      : (await import("../formats/write/yoda.js")).resultYoda(result),
  ".root": async (result) => (await import("../formats/write/root/result.js")).resultRoot(result),
  ".html": async (result, { logY: log, percent }) =>
    isSeveral(result)
      ? (await several()).measurementsReport(result, { log, percent })
      : (await import("../report/report.js")).reportOf(result, { log, percent }),
  ".svg": async (result, flags) => `${(await drawing(result, flags)).svg.source}\n`,
  ".pdf": async (result, flags) => (await import("../node/pdf.js")).pdfOf(await drawing(result, flags)),
  ".png": async (result, flags) => (await import("../node/png.js")).pngOf(await drawing(result, flags)),
};

async function drawing(result: AnyResult, flags: OutputFlags): Promise<Drawing> {
  const [{ plot }, options] = [flags, figureOptionsIn(flags)];
  const { draw } = await import("../report/plot/figure.js");
  return draw(
    isSeveral(result)
      ? (await several()).measurementsFigure(result, plot, options)
      : (await import("../report/figures/figures.js")).figureOf(result, plot, options),
  );
}

async function textOf(result: AnyResult, options?: TextOptions): Promise<string> {
  return isSeveral(result)
    ? (await several()).measurementsText(result, options)
    : resultText(result, options);
}

/** The spectrum that --spectrum names, or else the whole. */
export async function chosenFrom(result: AnyResult, name: string | undefined): Promise<AnyResult> {
  if (name === undefined) return result;
  if (!isSeveral(result))
    throw new InputError("--spectrum chooses among measurements, and there are none. Leave it out.");
  const { checkAmong, spectraOf } = await several();
  const spectra = new Map(spectraOf(result));
  checkAmong(name, [...spectra.keys()]);
  return spectra.get(name)!;
}

/** `unfolds` adds what only an unfolding can be written as. */
export function withOutputOptions(command: Command, { unfolds }: { unfolds: boolean }): Command {
  command
    .optionsGroup("Output:")
    .option("--json", "print JSON in place of the table")
    .option("--strict", `exit with status ${INVALID_STATUS} if a warning says that the intervals are invalid`)
    .option(
      "--out <PATH>",
      `also write a file: ${Object.keys(WRITERS)
        .filter((ending) => unfolds || ![".yoda", ".root"].includes(ending))
        .join(", ")}; repeat it for more`,
      collect,
    )
    .addOption(
      new Option("--plot <NAME>", "what an .svg, .pdf or .png shows, in place of the main figure").choices([
        ...new Set([...(unfolds ? [...UNFOLD_FIGURES, "derived"] : []), ...COVERAGE_FIGURES]),
      ]),
    );
  if (unfolds)
    command
      .option("--spectrum <NAME>", "of several measurements, give only this one, or this derived spectrum")
      .option("--details", "also print efficiency, purity, and what makes up each width")
      .option("--percent", "give errors in percent, and systematics by group: in print, .tex and .html")
      .option("--hepdata <DIR>", "also write a HEPData submission");
  return withFigureOptions(command);
}

/** Refuses what could not be written, before the work is done. */
export function checkOutputs(flags: OutputFlags, inputs: readonly string[]): void {
  const { out = [], plot, hepdata } = flags;
  figureKeysIn(flags);
  if (plot && !out.some((path) => /\.(svg|pdf|png)$/i.test(path)))
    throw new InputError(
      `--plot ${plot} has no picture to go in. Add --out ${plot}.svg or --out ${plot}.png, or a .pdf.`,
    );
  for (const path of out) {
    writerFor(path);
    checkWritable(path, inputs);
  }
  if (hepdata === undefined) return;
  const submission = join(hepdata, "submission.yaml");
  checkWritable(submission, inputs);
  refuseEdited(submission);
}

/**
 * Writes the files first, so that a closed pipe loses neither them nor the warnings.
 * `stored` is the file that the result was read from, whose own inputs are then kept too.
 */
export async function deliver(
  whole: AnyResult,
  flags: OutputFlags,
  inputs: readonly string[],
  stored?: string,
): Promise<void> {
  const result = await chosenFrom(whole, flags.spectrum);
  if (flags.percent && result.format.includes("coverage"))
    throw new InputError("--percent is for the errors of an unfolding, and this is a study. Leave it out.");
  restyleBy(result, flags);
  const files: OutputFile[] = [];
  for (const path of flags.out ?? []) files.push({ path, content: await writerFor(path)(result, flags) });
  const tables = flags.hepdata === undefined ? [] : await submissionIn(flags.hepdata, result);
  files.push(...tables.map(({ path, yaml }) => ({ path, content: sealed(yaml) })));
  const { request } = callerRequest();
  const allInputs = [...inputs, ...(request?.inputs ?? [])];
  const paths = files.map(({ path }) => path);
  for (const path of paths) checkWritable(path, allInputs);
  if (stored !== undefined && paths.length > 0) {
    const { refuseStoredInputs } = await import("../node/stored-inputs.js");
    await refuseStoredInputs(paths, whole.provenance.inputs, stored);
  }
  for (const { path, yaml } of tables) refuseEdited(path, yaml);
  await save(files, allInputs);
  if (request) return (await import("./caller-answer.js")).answer(request, result, allInputs, textOf);
  const { details: diagnostics, percent } = flags;
  const width = widthOf(process.stdout);
  const text = flags.json ? toJson(result) : await textOf(result, { diagnostics, percent, width });
  try {
    await printJudged(text, result.warnings, flags);
  } finally {
    if (result.warnings.length > 0 && !flags.json) tell("");
    tellWarnings(result.warnings);
  }
}

async function submissionIn(folder: string, result: AnyResult): Promise<{ path: string; yaml: string }[]> {
  const files = isSeveral(result)
    ? (await several()).measurementsHepdata(result)
    : (await import("../formats/write/hepdata.js")).hepdataFiles(result);
  return files.map(({ name, content }) => ({ path: join(folder, name), yaml: content }));
}

/** Prints the text as it is, and sets the exit status that --strict asks for. */
export async function printJudged(
  text: string,
  warnings: readonly Warning[],
  { strict }: OutputFlags,
): Promise<void> {
  if (!strict || invalidAmong(warnings).length === 0) return printExactly(text);
  process.exitCode = INVALID_STATUS;
  try {
    await printExactly(text);
  } catch (error) {
    // A closed pipe would otherwise end the command with status 0.
    if (!(error instanceof OutputError && error.failure.code === "EPIPE")) throw error;
  }
}

/** Ctrl-C waits until the files are whole. */
export async function save(files: readonly OutputFile[], inputs: readonly string[] = []): Promise<void> {
  if (files.length > 0) await interruptibly(() => writeFiles(files, inputs));
}

function writerFor(path: string): Writer {
  const writer = WRITERS[extname(path).toLowerCase()];
  if (writer) return writer;
  throw new InputError(
    `--out ${path} has no extension that says what to write. Those known are ${listed(Object.keys(WRITERS))}.`,
  );
}
