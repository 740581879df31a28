import { availableParallelism } from "node:os";
import { statSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { refuseForeignMethod } from "../analysis/options/foreign-methods.js";
import { COVERAGE_KEYS } from "../analysis/options/schema.js";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { FILE_KEYS, isFlag, isText } from "../formats/analysis-file/keys.js";
import { MEASUREMENT_HELP } from "../measurements/keys.js";
import type { Loading } from "../node/load-analysis.js";
import { callerRequest } from "./caller.js";
import { withProgress } from "./progress.js";

export type Use = "unfold" | "coverage";
export type Flags = Record<string, unknown>;

/** The first key under each heading of `--help`. */
const HEADINGS: Record<string, string | undefined> = {
  data: "Inputs (a SOURCE is FILE, FILE:OBJECT or numbers; a VALUE may be YAML, like '{a: b}'):",
  bins: "Bins, assumptions and methods:",
  variance: "Uncertainties:",
  normalize: "What is reported:",
  truth: "The study:",
};

const SOURCES =
  /^(data|(true)?response|(true)?generated|(true)?reconstructed|efficiency|acceptance|\w+edges|\w+binning|functionals|prior|(co)?variance|truth|samples)$/i;
/** The lists whose entries can be given one at a time, each by a repeatable option. */
const ENTRY_OPTIONS = new Map([
  ["backgrounds", "background"],
  ["predictions", "prediction"],
]);
const ON_BY_DEFAULT = ["clip", "simulationNoise", "diagnostics"];

function kebab(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1.");
}

/** Makes every key of an analysis an option. */
export function withAnalysisOptions(command: Command, use: Use): Command {
  command.argument(
    "[ANALYSIS]",
    "a YAML or JSON file with the options below as keys; an option wins over it",
  );
  for (const [key, [, help]] of Object.entries(FILE_KEYS)) {
    if (use === "unfold" && COVERAGE_KEYS.includes(key)) continue;
    if (HEADINGS[key]) command.optionsGroup(HEADINGS[key]);
    const name = kebab(key);
    if (isFlag(key))
      command
        .option(key === "normalize" ? "--normalize [AXIS]" : `--${name}`, help)
        .addOption(new Option(`--no-${name}`, "turn that off").hideHelp(!ON_BY_DEFAULT.includes(key)));
    else
      command.option(
        `--${name} <${SOURCES.test(key) ? "SOURCE" : "VALUE"}>`,
        help,
        key === "method" || key === "shape" ? joined : String,
      );
    const entry = ENTRY_OPTIONS.get(key);
    if (entry) command.option(`--${entry} <SOURCE>`, `one ${entry}; repeat it for more`, collect);
  }
  return command
    .optionsGroup("Several measurements (every option above then holds for each):")
    .option("--measurements <VALUE>", MEASUREMENT_HELP.measurements)
    .option("--independent", MEASUREMENT_HELP.independent)
    .addOption(new Option("--no-independent", "turn that off").hideHelp())
    .option("--derived <VALUE>", MEASUREMENT_HELP.derived);
}

function joined(value: string, earlier?: string): string {
  return earlier === undefined ? value : `${earlier},${value}`;
}

/** Commander would keep the last value of a repeated option, and drop the others without a word. */
export function refusingRepeats(command: Command): Command {
  const given = new Map<string, string>();
  for (const option of command.options) {
    if (option.parseArg === collect || option.parseArg === joined) continue;
    const flag = option.long ?? option.flags;
    command.on(`option:${option.name()}`, () => {
      const earlier = given.get(option.attributeName());
      if (earlier === flag && !option.required) return;
      if (earlier === flag)
        throw new InputError(`${flag} is given twice, and only one could count. Leave one out.`);
      if (earlier) throw new InputError(`Both ${earlier} and ${flag} are given. Leave one out.`);
      given.set(option.attributeName(), flag);
    });
  }
  return command;
}

/** The analysis that a file and the options make together, and the paths of its inputs. */
export async function analysisFrom(
  path: string | undefined,
  flags: Flags,
  use: Use,
): Promise<{ options: CoverageOptions; paths: string[] }> {
  const { loadWithPaths } = await import("../node/load-analysis.js");
  const [overrides, loading] = await loadingFrom(path, flags, use);
  return withProgress("files", () => loadWithPaths(path, overrides, loading));
}

/** The keys that the options give, and how to read the files. */
export async function loadingFrom(
  path: string | undefined,
  flags: Flags,
  use: Use,
): Promise<[Record<string, unknown>, Loading]> {
  const { parseYaml } = await import("../node/load-analysis.js");
  const parsed = (key: string, value: unknown): unknown =>
    typeof value === "string" && isYaml(key, value) ? parseYaml(value, `--${kebab(key)}`) : value;
  const { request } = callerRequest();
  const overrides = {
    ...request?.keys,
    ...Object.fromEntries(givenKeys(flags).map((key) => [key, parsed(key, flags[key])])),
  };
  refuseForeignMethod(overrides.method);
  for (const [key, entry] of ENTRY_OPTIONS) {
    const entries = (flags[entry] as string[] | undefined)?.map((text) => {
      const value = parsed(entry, text);
      return typeof value === "object" && value !== null && "source" in value ? value : { source: value };
    });
    if (entries) overrides[key] = [...[overrides[key] ?? []].flat(), ...entries];
  }
  if (path === undefined && Object.keys(overrides).length === 0)
    throw new InputError(
      `There is no analysis. Name its file, or give --data and --response. "widebin example jets" writes one to start from.`,
    );
  const jobs = (flags.jobs as number | undefined) ?? availableParallelism();
  return [overrides, { use, standIns: request?.standIns, jobs }];
}

/** The command-line words that give the same analysis again. */
export function analysisArguments(path: string | undefined, flags: Flags): string[] {
  const word = (key: string): string => {
    const value = flags[key] as string | boolean;
    return typeof value === "boolean" ? `--${value ? "" : "no-"}${kebab(key)}` : `--${kebab(key)}=${value}`;
  };
  const entries = [...ENTRY_OPTIONS.values()].flatMap((entry) =>
    ((flags[entry] ?? []) as string[]).map((source) => `--${entry}=${source}`),
  );
  return [...givenKeys(flags).map(word), ...entries, ...(path === undefined ? [] : ["--", path])];
}

function givenKeys(flags: Flags): string[] {
  return Object.keys({ ...FILE_KEYS, ...MEASUREMENT_HELP }).filter((key) => flags[key] !== undefined);
}

/** `--normalize analysis.yaml` names the analysis, which the option's value would otherwise swallow. */
export function withAnalysisPath<Given extends Flags>(
  path: string | undefined,
  flags: Given,
): [string | undefined, Given] {
  const { normalize } = flags;
  const isPath =
    path === undefined &&
    typeof normalize === "string" &&
    (/[./\\]/.test(normalize) || statSync(normalize, { throwIfNoEntry: false })?.isFile());
  return isPath ? [normalize, { ...flags, normalize: true }] : [path, flags];
}

/** A label may well start with a brace, and is YAML only where it is a set of keys. */
function isYaml(key: string, text: string): boolean {
  return isText(key)
    ? key !== "title" && /^\s*\{\s*(\w+: |"\w+":).*\}\s*$/.test(text)
    : /^\s*[[{]/.test(text);
}
