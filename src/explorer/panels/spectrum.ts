import { InputError } from "../../errors.js";
import type { FigureOptions } from "../../report/figures/common.js";
import { figureOf } from "../../report/figures/figures.js";
import { typeset } from "../../report/page.js";
import { draw, type Drawing, type Figure } from "../../report/plot/figure.js";
import { textField } from "../controls.js";
import { checkbox, fill, make, onWidth } from "../dom.js";
import type { Solution } from "../protocol.js";
import { tidyEdge } from "../rows.js";
import { isSameJob, type Store } from "../store.js";
import { bendControl } from "./bend.js";
import { EdgeHandles } from "./edges.js";
import { SliceChoice, type SpectrumView } from "./slices.js";
import { cautionsPanel } from "./warnings.js";

const HELP = "Drag an edge, or double-click to add or remove one. Keys: ← → move, + splits, Delete removes.";
const FIXED = "These bins cannot be dragged. Change them under Bins, or in the analysis file.";

/** Room for the widest tick labels, so that the axis does not move under a held edge. */
const MARGIN = 76;
/** In pixels: the least that a plot is squeezed to, and the room under it for the row of the bins. */
const [LEAST_HEIGHT, UNDER] = [330, 48];

/** The main figure, with the edges and the bend to drag. */
export function spectrumPanel(store: Store): HTMLElement {
  const [title, picture] = [make("h2"), make("div", { id: "picture" })];
  const slices = new SliceChoice(store, redraw);
  const edges = new EdgeHandles(store, (cuts) => store.setKeys(view!.keysFor!(cuts)));
  const help = make("p", { class: "note" });
  /** The last that was of the analysis as it stood, as the handles are. */
  let view: SpectrumView | undefined;
  let room = Infinity;
  const [logField, logBox] = checkbox("Log axis", (log) => store.set({ log }));
  const element = make(
    "section",
    { id: "spectrum", class: "of-result" },
    title,
    slices.element,
    make(
      "div",
      { class: "beside" },
      make("div", { class: "stage outcome" }, picture, edges.element),
      cautionsPanel(store),
    ),
    make(
      "div",
      { class: "buttons" },
      textField(store, "bins", "Bins", "edges, a count, all or auto"),
      ...edges.buttons,
      logField,
    ),
    help,
    bendControl(store),
  );

  function redraw(): void {
    const { state } = store;
    const { shown, isDragging } = state;
    if (!shown || picture.clientWidth === 0) return;
    const log = isDragging ? logBox.checked : state.log;
    const drawn = slices.viewOf(shown, { inPage: true, log }) ?? wholeView(shown, { inPage: true, log });
    const { figure, fineEdges, cuts } = drawn;
    const isCurrent = isSameJob(shown, state);
    if (isCurrent || !view) view = drawn;
    fill(title, typeset(shown.result.title ?? "Unfolded spectrum"));
    if (!isDragging) room = roomFor(picture);
    const { svg, frames } = drawnWithin(room, { ...figure, width: picture.clientWidth, margin: MARGIN });
    fill(picture, svg);
    logBox.checked = figure.panels[0].y.log ?? false;
    edges.element.hidden = !cuts;
    help.textContent = cuts ? HELP : FIXED;
    edges.show(frames, fineEdges, isCurrent ? (cuts ?? []) : undefined);
  }

  store.watch(({ shown, log, along }) => [shown, log, along], redraw);
  onWidth(picture, redraw);
  addEventListener("resize", redraw);
  // What stands above the plot takes its room.
  store.watch(
    ({ isDragging, pairing }) => [isDragging, pairing],
    () => requestAnimationFrame(() => roomFor(picture) !== room && redraw()),
  );
  return element;
}

/** The height that the first screen has left for the plot. */
function roomFor(picture: HTMLElement): number {
  return Math.max(
    LEAST_HEIGHT,
    Math.floor(innerHeight - picture.getBoundingClientRect().top - scrollY - UNDER),
  );
}

function drawnWithin(room: number, figure: Figure): Drawing {
  const natural = draw(figure);
  if (natural.height <= room) return natural;
  try {
    return draw({ ...figure, height: room });
  } catch (error) {
    // A figure of many panels cannot be squeezed so far, and is scrolled.
    if (error instanceof InputError) return natural;
    throw error;
  }
}

function wholeView({ result, fineEdges, cuts, grid }: Solution, options: FigureOptions): SpectrumView {
  return {
    figure: figureOf(result, undefined, { ...options, edges: grid ? undefined : fineEdges }),
    fineEdges,
    cuts,
    keysFor: (changed) => ({ bins: changed.map((cut) => tidyEdge(fineEdges[cut])) }),
  };
}
