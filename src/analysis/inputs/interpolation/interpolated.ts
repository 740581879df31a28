import { InputError } from "../../../errors.js";
import type { Binning } from "../../../histogram/binning.js";
import type { Ranges } from "../../../histogram/layout.js";
import { checkSize } from "../../../limits.js";
import { givenConstraints } from "../../../linear/given-constraints.js";
import type { Notes } from "../../../notes.js";
import { counted, listed } from "../../../wording.js";
import type { Settings } from "../../options/settings.js";
import { bendScaleOf } from "../bend-scale.js";
import { type Box, boxesFor, rangesOfBox } from "../boxes.js";
import { joiningWithin } from "../response/joining.js";
import type { NominalInputs } from "../types.js";
import type { WideBins } from "../wide-bins.js";
import { SplitAxis } from "./split-axis.js";
import { splitBinCount, stepsOf } from "./steps.js";

/** The inputs with each truth bin split. All that the user chose was chosen among the response's own bins. */
export function interpolated(inputs: NominalInputs, parts: number, notes: Notes): NominalInputs {
  const { settings, axes, migration, prior, table } = inputs;
  if (settings.events)
    throw new InputError(
      "interpolate guesses what a response does inside its truth bins, and events show that. Leave it out, and choose the bins with fineBins.",
    );
  const divided = axes.truth.isLine ? axes.truth.names : axes.truth.dividedAxes();
  checkSize(axes.reco.bins, splitBinCount(axes.truth, parts), `With interpolate, ${table.where}`);
  const into = axes.truth.isLine ? `${parts}` : `${parts} along ${listed(divided)}`;
  const given = typeof prior === "object" ? prior : undefined;
  const axis = new SplitAxis(
    axes.truth,
    stepsOf(axes.truth, parts, migration.generated.values),
    migration,
    given && axes.truth.place(given).values,
  );

  notes.read(
    "Response",
    `each of ${counted(axes.truth.bins, "truth bin")} is interpolated into ${into}, which makes ${counted(axis.bins, "fine bin")}`,
  );
  notes.warn(
    "interpolated",
    `Each truth bin of the response was split into ${into} by interpolation, and half of what that changes is carried as an uncertainty. ` +
      "That covers in most studies but has no proof, so the guarantee is empirical. A response refilled with finer truth bins is better.",
  );
  return {
    ...inputs,
    settings: settingsOn(axis, inputs),
    prior: given ? { ...given, ...axis.spread(given) } : prior,
    axes: { ...axes, truth: axis },
    migration: axis.migration,
    wide: wideBinsOn(axis, inputs.wide),
    interpolation: { axis, unsplit: inputs },
  };
}

function wideBinsOn(axis: SplitAxis, wide: WideBins): WideBins {
  const parts = Int32Array.from(axis.repeated(wide.parts));
  const cutAmongParts = (block: number, a: number, cut: number): number =>
    axis.layout[block].axes[a].edges.indexOf(axis.coarse.layout[block].axes[a].edges[cut]);
  const split = (block: number, corner: number[]): number[] =>
    corner.map((cut, a) => cutAmongParts(block, a, cut));
  return {
    bins: wide.bins,
    weights: wide.weights.map((row) => axis.repeated(row)),
    cuts: axis.isLine ? wide.cuts?.map((cut) => cutAmongParts(0, 0, cut)) : undefined,
    boxes: wide.boxes?.map((box) => ({
      ...box,
      from: split(box.block, box.from),
      to: split(box.block, box.to),
    })),
    parts,
    joining: joiningWithin(axis, parts),
  };
}

/** A slice can name only the first node that has its axes. */
function asSlices(boxes: readonly Box[], truth: Binning): Ranges[] {
  const firstWith = (names: string[]): number =>
    truth.layout.findIndex(({ axes }) => names.every((name) => axes.some((axis) => axis.name === name)));
  return boxes
    .filter(({ block, named }) => named.length > 0 && block === firstWith(named))
    .map((box) => rangesOfBox(truth, box));
}

/** The keys that count the response's own bins, rewritten to mean the same on their parts. */
function settingsOn(axis: SplitAxis, inputs: NominalInputs): Settings {
  const { constraints, ratioBend, bendScale } = inputs.settings;
  const settings = { ...inputs.settings };
  if (ratioBend !== undefined && !axis.isLine && bendScale !== undefined)
    settings.bendScale = asSlices(boxesFor(bendScale, "bendScale", inputs.migration), axis.coarse);
  if (ratioBend !== undefined && axis.isLine && (bendScale !== undefined || !inputs.wide.cuts))
    settings.bendScale = bendScaleOf(inputs);
  if (constraints) {
    const { rows, limits } = givenConstraints(constraints, axis.coarse.bins);
    const A = rows.map((row) => {
      const entries = new Float64Array(axis.coarse.bins);
      for (const [j, entry] of row) entries[j] = entry;
      return Array.from(axis.repeated(entries));
    });
    settings.constraints = { A, b: limits };
  }
  return settings;
}
