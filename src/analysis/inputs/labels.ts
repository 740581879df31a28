import { InputError } from "../../errors.js";
import { isArray, isBundle, isNodes } from "../../histogram/kinds.js";
import { inLabelOrder, labelledAxes, type LabelledAxis } from "../../histogram/labels.js";
import { nameOf, originOf, recordOrigin } from "../../histogram/origin.js";
import type { Dataset, Histogram, Histogram2D } from "../../histogram/types.js";
import type { Notes } from "../../notes.js";
import { listed } from "../../wording.js";
import type { Settings } from "../options/settings.js";
import { namedTruthAxis } from "./response/orientation.js";

type Level = "reco" | "truth";

/** What lies along the axes of the histogram under each key, at any depth. A response has its own orientation. */
const LEVELS: Record<string, Level[] | "response" | undefined> = {
  response: "response",
  trueResponse: "response",
  migration: ["reco", "truth"],
  data: ["reco"],
  backgrounds: ["reco"],
  reconstructed: ["reco"],
  trueReconstructed: ["reco"],
  trueFakes: ["reco"],
  variance: ["reco"],
  covariance: ["reco", "reco"],
  generated: ["truth"],
  trueGenerated: ["truth"],
  efficiency: ["truth"],
  acceptance: ["reco"],
  prior: ["truth"],
  predictions: ["truth"],
  truth: ["truth"],
};

interface Matching {
  settings: Settings;
  truthOnX: boolean;
  truthLabels?: readonly string[];
  moved: string[];
}

/** Puts the labelled bins of every input in one order: the response's, or else that of the first to have labels. */
export function matchedByLabel(settings: Settings, notes: Notes): Settings {
  const ways = orientations(settings);
  const outcomes = ways.map((truthOnX) => attempt(settings, truthOnX));
  const matchings = outcomes.filter((outcome): outcome is Matching => !(outcome instanceof InputError));
  if (matchings.length === 0) throw outcomes[0] as InputError;
  const [{ settings: matched, truthOnX, truthLabels, moved }] = matchings;
  const [x, y] = responseAxes(settings);
  const isSettled = ways.length === 1 || JSON.stringify(x?.labels) === JSON.stringify(y?.labels);
  const isOnlyWay = !isSettled && matchings.length === 1 && x !== undefined && y !== undefined;
  if (!isSettled && !isOnlyWay) {
    if (matchings.length === 2 && matchings.every((matching) => matching.moved.length === 0))
      return JSON.stringify(truthLabels) === JSON.stringify(matchings[1].truthLabels)
        ? { ...settings, truthLabels }
        : settings;
    throw new InputError(
      `Bins are matched by label, and either axis of ${(x ?? y)!.where} could be the truth. ` +
        "Set truthAxis to x or y, whichever holds the true value.",
    );
  }
  if (truthLabels)
    notes.read("Truth axis", `its bins are, in order, ${listed(truthLabels.filter(Boolean), 30)}`);
  if (moved.length > 0) notes.read("Response", `the bins of ${listed(moved)} were matched by label`);
  return { ...matched, truthLabels, ...(isOnlyWay && { truthAxis: truthOnX ? "x" : "y" }) };
}

function responseAxes({ response }: Settings): (LabelledAxis | undefined)[] {
  return !response || isArray(response) || isBundle(response) || isNodes(response)
    ? []
    : labelledAxes(response, nameOf("response", response));
}

/** Whether truth is on x: both answers, where nothing says. */
function orientations({ response, truthAxis }: Settings): boolean[] {
  const axis = truthAxis ?? (response && namedTruthAxis(response));
  return axis ? [axis === "x" || axis === "rows"] : [false, true];
}

function attempt(settings: Settings, truthOnX: boolean): Matching | InputError {
  try {
    return match(settings, truthOnX);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function match(settings: Settings, truthOnX: boolean): Matching {
  const references: Partial<Record<Level, LabelledAxis>> = {};
  const moved: string[] = [];

  function reordered(histogram: Histogram | Histogram2D, levels: Level[], path: string): Dataset {
    const where = nameOf(path, histogram);
    const axes = labelledAxes(histogram, where);
    // The two axes of a flattened histogram are one level, each with labels of its own.
    if (axes.length !== levels.length) return histogram;
    const wanted = levels.map((level, k) => (references[level] ??= axes[k]));
    const result = inLabelOrder(histogram, wanted, where);
    if (result !== histogram) moved.push(path);
    return result;
  }

  function visit(value: unknown, key: string, path: string): unknown {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (Array.isArray(value) && (typeof value[0] !== "object" || value[0] === null)) return value;
    const [levels, before] = [LEVELS[key], moved.length];
    let result: object;
    if (Array.isArray(value)) result = value.map((part, k) => visit(part, key, `${path}[${k}]`));
    else if ("values" in value) {
      const histogram = value as Histogram | Histogram2D;
      const onX = (namedTruthAxis(histogram) ?? (truthOnX ? "x" : "y")) === "x";
      const ofResponse: Level[] = onX ? ["truth", "reco"] : ["reco", "truth"];
      result = levels ? reordered(histogram, levels === "response" ? ofResponse : levels, path) : value;
    } else
      result = Object.fromEntries(
        Object.entries(value).map(([name, part]) => [
          name,
          visit(
            part,
            name === "source" || (key === "predictions" && name !== "divideBy") ? key : name,
            path ? `${path}.${name}` : name,
          ),
        ]),
      );
    if (moved.length === before) return value;
    const origin = originOf(value);
    if (origin) recordOrigin(result, origin);
    return result;
  }

  const { response, data, ...others } = settings;
  const matched = visit({ response, data, ...others }, "", "") as Settings;
  return {
    settings: moved.length > 0 ? matched : settings,
    truthOnX,
    truthLabels: references.truth?.labels,
    moved,
  };
}
