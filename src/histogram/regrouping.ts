import { InputError } from "../errors.js";
import { counted, listed } from "../wording.js";
import type { Binned } from "./binned.js";
import { commonEdges, locateEdges, sameEdges } from "./edges.js";
import { axisOrder, binsIn, describeLayout, type Layout, lineLayout, sizesOf } from "./layout.js";

/** What a binning needs to know of an input to place it. */
export interface Placeable extends Pick<Binned, "edges" | "layout" | "shape" | "where"> {
  length: number;
}

/** What an input is placed by: a `Binning` has all of it. */
interface Destination {
  readonly level: "reco" | "truth";
  readonly layout: Layout;
  readonly alternatives: readonly Layout[];
  readonly numbering?: Float64Array;
  readonly bins: number;
  readonly isLine: boolean;
}

/** The bins that an input is taken to have. */
export function layoutOfInput({ length, edges, layout, shape, where }: Placeable, onto: Destination): Layout {
  const isNumbered = edges && onto.numbering && sameEdges(onto.numbering, edges);
  if (onto.isLine && edges && !isNumbered) return lineLayout(edges);
  if (!onto.isLine && layout && !shape) return layout;
  // A histogram of several axes may be taken as one row of cells. A bare array does not say in which order.
  if (onto.isLine && layout) shape = undefined;
  const fits = (other: Layout): boolean =>
    shape ? other.length === 1 && sizesOf(other[0]).join() === shape.join() : binsIn(other) === length;
  const found = [...onto.alternatives, onto.layout].find(fits);
  if (found) return found;
  const has = `the ${onto.level} axis has ${describeLayout(onto.layout)}`;
  if (shape)
    throw new InputError(
      `${where} is a ${shape.join(" × ")} ${shape.length > 2 ? "array" : "matrix"}, but ${has}. ` +
        (onto.isLine
          ? "A list of values is needed: name one row or column."
          : "Index it by those axes, in that order."),
    );
  const hint = length === onto.bins + 2 ? "leave out its flow bins" : "give it its edges";
  throw new InputError(
    `${where} has ${counted(length, "bin")}, but ${has}. Check that it is a ${onto.level}-level histogram, or ${hint}.`,
  );
}

/** For each axis of a block, its counterpart in `from`, and the index here of each index there, from −1 on. */
export function indexMaps(
  from: { layout: Layout },
  onto: Destination,
  block: number,
  where: string,
): { axis: number; map: Int32Array }[] {
  const { axes } = onto.layout[block];
  const refusal = (): InputError =>
    new InputError(
      `${where} has ${describeLayout(from.layout)}, which cannot be regrouped onto the ${onto.level} axis, ${describeLayout(onto.layout)}. ` +
        `Fill it with the same edges, or set ${onto.level === "reco" ? "recoBins" : "fineBins"} to edges that both have.`,
    );
  if (from.layout.length !== onto.layout.length || from.layout[block].axes.length !== axes.length)
    throw refusal();
  const given = from.layout[block].axes;
  return axisOrder(axes, given).map((axis, a) => {
    const { edges, binLabels } = given[axis];
    const wanted = axes[a].binLabels;
    if (binLabels && wanted && JSON.stringify(binLabels) !== JSON.stringify(wanted))
      throw new InputError(
        `Along ${axes[a].name}, ${where} has the bins ${listed(binLabels)}, but the ${onto.level} has ${listed(wanted)}. Give both the same labels, in the same order.`,
      );
    if (commonEdges(axes[a].edges, edges).length < axes[a].edges.length) throw refusal();
    const cuts = locateEdges(edges, axes[a].edges, where, "its own edges");
    const map = new Int32Array(edges.length + 1).fill(-1);
    cuts.forEach((cut, index) => map.fill(index, cut + 1));
    return { axis, map };
  });
}
