import { membersOf, ownersOf, slicesOf, wideSizesOf } from "../../../analysis/result/predictions/frame.js";
import type { FineBins, UnfoldResult } from "../../../analysis/result/types.js";
import { METHOD_LABELS, quantityName } from "../phrases.js";
import { crossed } from "./matrices.js";
import { outsideTables } from "./outside.js";
import {
  FINE_TABLE,
  OUTSIDE_TABLE,
  RECIPE_TABLE,
  recipeOf,
  SCALES_TABLE,
  SCALING,
  type TestedMethod,
  testedMethodOf,
} from "./recipe.js";
import {
  binVariables,
  COVARIANCE,
  dependentVariable,
  fineVariables,
  type HepTable,
  MISSING,
  plainValue,
  type Variable,
} from "./table.js";

/** All that the test of a theory needs besides the estimates and the kernel. */
export function theoryTables(result: UnfoldResult): HepTable[] {
  const [method, fine] = [testedMethodOf(result), result.fine];
  if (!method || !fine) return [];
  return [
    covarianceTable(result, fine, method),
    ...scalesTables(result, fine),
    ...(method === "bias-aware" ? [fineTable(result, fine), ...outsideTables(result, fine)] : []),
  ];
}

function covarianceTable(result: UnfoldResult, fine: FineBins, method: TestedMethod): HepTable {
  const { intervals, covariance } = result.methods[method]!;
  const hasValue = intervals.map(({ status }, k) => status === "ok" && !result.bins[k].unsimulated);
  const variable = (name: string, matrix: number[][]): Variable =>
    dependentVariable(
      result,
      name,
      { Method: METHOD_LABELS[method] },
      matrix.flatMap((row, i) => row.map((value, j) => plainValue(hasValue[i] && hasValue[j] ? value : NaN))),
    );
  const shared = fine.kernelCovariance
    ? " The kernel and the estimates come from one simulation, so this covariance leaves out the noise that cancels in their difference."
    : "";
  return {
    name: RECIPE_TABLE,
    file: "theory-covariance.yaml",
    description: recipeOf(result, method) + shared,
    independent: crossed(binVariables(result, "row"), binVariables(result, "column")),
    dependent: [
      variable(COVARIANCE, fine.kernelCovariance ?? covariance!),
      ...(fine.multiplicative ? [variable(SCALING, fine.multiplicative.covariance)] : []),
    ],
  };
}

/** Each item's slice, counted from 1 as in the kernel of the total. */
function sliceVariable(result: UnfoldResult, slices: readonly number[][], count: number): Variable {
  const values = Array.from(ownersOf(slices, count), (slice) => ({ value: slice < 0 ? MISSING : slice + 1 }));
  return dependentVariable(result, "Slice", {}, values);
}

function scalesTables(result: UnfoldResult, { multiplicative, functionals }: FineBins): HepTable[] {
  const { bins, quantity } = result;
  const column = (name: string, values: ArrayLike<number>): Variable =>
    dependentVariable(result, name, {}, Array.from(values, plainValue));
  const dependent = [
    ...(multiplicative ? [column("Sized at", multiplicative.sizedAt)] : []),
    ...(quantity.normalize && !functionals
      ? [
          sliceVariable(result, slicesOf(result), bins.length),
          column("Weight", quantity.density ? wideSizesOf(result) : bins.map(() => 1)),
        ]
      : []),
  ];
  if (dependent.length === 0) return [];
  const description = [
    `${quantityName(result)}: what the table "${RECIPE_TABLE}" needs of each bin.`,
    ...(multiplicative
      ? [
          '"Sized at" is the smooth fit to the data at which the errors that scale with the signal were sized.',
        ]
      : []),
    ...(quantity.normalize && !functionals
      ? ['The bins of one "Slice" share a total, and "Weight" times a value is its fraction.']
      : []),
  ].join(" ");
  return [
    {
      name: SCALES_TABLE,
      file: "theory-scales.yaml",
      description,
      independent: binVariables(result),
      dependent,
    },
  ];
}

function fineTable(result: UnfoldResult, fine: FineBins): HepTable {
  const { prior, edges } = fine;
  const inside = edges.length - 1;
  const members = result.quantity.along ? membersOf(result) : undefined;
  const slices = members && slicesOf(result).map((bins) => bins.flatMap((k) => members[k]));
  return {
    name: FINE_TABLE,
    file: "fine-bins.yaml",
    description:
      "The true bins of the kernel, in its order. The reference is the analysis's prior spectrum at the size of the data, and is no measurement. " +
      "A theory that has only wider bins can be spread over these by a smooth ratio to it." +
      (prior.length > inside
        ? ` The first ${inside} rows lie inside the axes. The others are for the table "${OUTSIDE_TABLE}".`
        : ""),
    independent: fineVariables(result, fine),
    dependent: [
      dependentVariable(result, "Reference, in events", {}, prior.map(plainValue)),
      ...(slices ? [sliceVariable(result, slices, prior.length)] : []),
    ],
  };
}
