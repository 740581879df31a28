import type { WrittenKeys } from "../../formats/write/packed-analysis.js";
import { intervalMethodsOf } from "../../formats/write/phrases.js";
import { runsOf } from "../../formats/write/tlatex.js";
import type { FigureOptions } from "../../report/figures/common.js";
import { slicesOf } from "../../report/figures/slices.js";
import { sliceFigure } from "../../report/figures/spectrum.js";
import { tag } from "../../report/markup.js";
import type { Figure } from "../../report/plot/figure.js";
import type { Cuts } from "../cuts.js";
import { checkbox, field, fill, make } from "../dom.js";
import type { Solution } from "../protocol.js";
import { axesOf, movableRows, type Row, writtenBins } from "../rows.js";
import { axisShown, isSameJob, type Store } from "../store.js";

/** What the main picture shows, and what a change of its edges means for the analysis. */
export interface SpectrumView {
  figure: Figure;
  fineEdges: readonly number[];
  /** Undefined where the edges cannot be dragged. */
  cuts?: Cuts;
  keysFor?(cuts: Cuts): WrittenKeys;
}

/** With several axes, the menus that say which slice is shown. */
export class SliceChoice {
  readonly element: HTMLElement;
  private readonly axisMenu = make("select");
  private readonly sliceMenu = make("select");
  private readonly everywhere = checkbox("Same edges in every slice", () => {});

  constructor(
    private readonly store: Store,
    redraw: () => void,
  ) {
    const { axisMenu, sliceMenu, everywhere } = this;
    this.element = make(
      "div",
      { id: "slices", class: "buttons", hidden: true },
      field("Along", axisMenu),
      field("Slice", sliceMenu),
      everywhere[0],
    );
    axisMenu.addEventListener("change", () => {
      sliceMenu.selectedIndex = 0;
      store.set({ along: axisMenu.value });
    });
    sliceMenu.addEventListener("change", redraw);
    // The other slices' edges are taken from the result, so it must not lag behind when the slice changes.
    store.watch(
      (state) => [isSameJob(state.shown, state)],
      (state) => (axisMenu.disabled = sliceMenu.disabled = !isSameJob(state.shown, state)),
    );
  }

  /** Undefined where the result has no slices to draw. */
  viewOf(solution: Solution, options: FigureOptions): SpectrumView | undefined {
    const { result, grid } = solution;
    const along = axisShown(this.store.state);
    this.element.hidden = true;
    if (!grid || along === undefined || intervalMethodsOf(result).length === 0) return undefined;
    const slices = slicesOf(result, along);
    const index = Math.max(0, Math.min(this.sliceMenu.selectedIndex, slices.length - 1));
    offer(
      this.axisMenu,
      axesOf(result, grid).map((name) => [name, name]),
    );
    offer(
      this.sliceMenu,
      slices.map(({ label }, k) => [String(k), onOneLevel(label)]),
    );
    [this.axisMenu.value, this.sliceMenu.selectedIndex] = [along, index];
    const rows = movableRows(result, grid, along);
    this.element.hidden = slices.length === 1 && this.axisMenu.length === 1;
    this.everywhere[0].hidden = !rows || rows.length === 1;
    if (!rows) return { figure: sliceFigure(result, slices[index], options), fineEdges: [] };

    const { box, axis, cuts } = rows[index];
    const fineEdges = Array.from(grid.layout[box.block].axes[axis].edges);
    const follows = (row: Row, k: number): boolean =>
      k === index || (this.everywhere[1].checked && row.box.block === box.block);
    return {
      figure: sliceFigure(result, slices[index], { ...options, edges: fineEdges }),
      fineEdges,
      cuts,
      keysFor(changed) {
        const { bins, order } = writtenBins(
          grid,
          rows.map((row, k) => (follows(row, k) ? { ...row, cuts: changed } : row)),
        );
        // A bend for each bin stays with its bin, where the bins come in a new order.
        const assumed = result.bend?.assumed;
        return { bins, ...(Array.isArray(assumed) && { ratioBend: order.map((bin) => assumed[bin]) }) };
      },
    };
  }
}

/** A menu cannot show a subscript. */
function onOneLevel(label: string): string {
  return runsOf(label)
    .map(({ text, level }) => (level > 0 ? `^${text}` : text))
    .join("");
}

/** A menu that is filled anew closes, so one that has not changed is left alone. */
function offer(menu: HTMLSelectElement, choices: [value: string, label: string][]): void {
  const before = Array.from(menu.options, ({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(before) !== JSON.stringify(choices))
    fill(
      menu,
      choices.map(([value, label]) => tag("option", { value }, label)),
    );
}
