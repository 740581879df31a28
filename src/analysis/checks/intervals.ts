import type { Interval, MethodName, MethodResults } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { stretchOf } from "../../numerics/columns.js";
import { counted } from "../../wording.js";
import { namedBins } from "../inputs/bin-names.js";
import type { Problem } from "../model/problem.js";

/** Warns of unbounded, empty and nearly empty intervals. */
export function reviewIntervals(
  { inputs, model, simulation, quantities }: Problem,
  methods: MethodResults,
  notes: Notes,
): void {
  const { settings, wide, axes } = inputs;
  const binsWhere = (name: MethodName, holds: (interval: Interval) => boolean): number[] =>
    name === "minimax" ? [] : methods[name]!.intervals.flatMap((interval, k) => (holds(interval) ? [k] : []));
  const binsWith = (name: MethodName, status: Interval["status"]): number[] =>
    binsWhere(name, (interval) => interval.status === status);
  const labels = (bins: number[]): string =>
    bins.length > 1 && bins.length === wide.bins.length
      ? "every bin"
      : namedBins(
          "bin",
          bins.map((k) => wide.bins[k].label),
        );

  const unseenIn = (k: number): number[] =>
    Array.from(quantities[k].h.keys()).filter(
      (j) => quantities[k].h[j] !== 0 && stretchOf(model.K, j).stretch.every((cell) => cell === 0),
    );
  const unbounded = new Set(settings.method.flatMap((name) => binsWith(name, "unbounded")));
  const blind = [...unbounded].filter((k) => unseenIn(k).length > 0).sort((one, other) => one - other);
  if (blind.length > 0) {
    const fine = blind.flatMap(unseenIn);
    const cause = fine.every((j) => simulation.gaps.blind.includes(j)) ? "generates" : "reconstructs";
    const isWhole = blind.every((k) => unseenIn(k).length === quantities[k].h.filter(Boolean).length);
    const where =
      isWhole && !axes.truth.isLine
        ? "there"
        : `in ${namedBins(
            "fine bin",
            fine.map((j) => axes.truth.label(j)),
          )}`;
    notes.warn(
      "unbounded",
      `There is no upper bound for ${labels(blind)}: the simulation ${cause} nothing ${where}. ` +
        "Leave that range out of bins, use coarser fineBins, or assume a shape.",
    );
  }
  for (const name of settings.method) {
    const undetermined = binsWith(name, "unbounded").filter((k) => !blind.includes(k));
    if (undetermined.length > 0 && name === "ls")
      notes.warn(
        "rank-deficient",
        `ls is unbounded in ${labels(undetermined)}: the response cannot be inverted (it is rank-deficient), with ${counted(model.K.columns, "unknown")} for ` +
          `${counted(model.K.rows, "reco bin")}. Use the method po, which needs no inverse, or fewer fineBins${simulation.sides.length > 0 ? " or outOfRange: fakes" : ""}.`,
      );
    else if (undetermined.length > 0)
      notes.warn(
        "unbounded",
        `${name} is unbounded in ${labels(undetermined)}: the data and the constraints do not limit it. Assume a shape, or use coarser fineBins.`,
      );
    const empty = binsWith(name, "empty");
    if (empty.length > 0)
      notes.warn(
        "empty-interval",
        `${name} is empty in ${labels(empty)}: no allowed spectrum fits the data at this level. That happens by chance at times; otherwise check the assumptions and the response.`,
      );
    const nearlyEmpty = binsWhere(name, (interval) => interval.nearlyEmpty === true);
    if (nearlyEmpty.length > 0)
      notes.warn(
        "nearly-empty-interval",
        `${name} is nearly empty in ${labels(nearlyEmpty)}: its ends nearly cross, because the data barely fit any allowed spectrum. ` +
          "That is far shorter than the statistical error, and is no precise measurement. Check the assumptions, the backgrounds and the response.",
      );
  }
  if (methods.minimax?.widths.some(({ atMost }) => atMost === Infinity))
    notes.warn(
      "rank-deficient",
      "minimax is infinite where the response cannot be inverted (it is rank-deficient). Use po, or fewer fineBins.",
    );
}
