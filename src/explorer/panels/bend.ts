import { BEND_ADVICE } from "../../analysis/options/usual-bend.js";
import { minIndex } from "d3-array";
import type { BendResult } from "../../analysis/result/types.js";
import type { WrittenKeys } from "../../formats/write/packed-analysis.js";
import { percent } from "../../wording.js";
import { bendChange, largestPercent, scaledTo } from "../bend-keys.js";
import { typed, valueOf } from "../controls.js";
import { field, make } from "../dom.js";
import type { Store } from "../store.js";

/** The slider's stops, in percent. The first assumes nothing. */
const STOPS = [0, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 200, 500, 1000];

const OFF = `No bend is assumed. Slide to limit how far truth / simulation may stray from a straight line over a wide bin. ${BEND_ADVICE}`;

/** The slider for `ratioBend`, its value to type over, and what the data say of it. */
export function bendControl(store: Store): HTMLElement {
  const slider = make("input", { type: "range", min: 0, max: STOPS.length - 1 });
  const text = make("input", {
    type: "text",
    placeholder: "off",
    "aria-label": "Bend as a number",
    "data-key": "ratioBend",
  });
  const finding = make("p", { class: "note" });
  /** Sliding to "off" and back must not lose a scale or the values for each bin. */
  let parked: { before: WrittenKeys; after: WrittenKeys } | undefined;

  slider.addEventListener("input", () => {
    const stop = STOPS[slider.valueAsNumber];
    const keys = parked?.after === store.state.keys ? parked.before : store.state.keys;
    store.setKeys({ ...keys, ...bendChange(keys, stop > 0 ? scaledTo(stop, keys.ratioBend) : undefined) });
    parked = stop > 0 ? undefined : { before: keys, after: store.state.keys };
  });
  slider.addEventListener("pointerdown", ({ button }) => {
    if (button === 0) store.set({ isDragging: true });
  });
  text.addEventListener("change", () =>
    store.setKeys(bendChange(store.state.keys, valueOf(text.value.trim()))),
  );

  store.watch(
    ({ keys }) => [keys.ratioBend],
    ({ keys: { ratioBend } }) => {
      text.value = typed(ratioBend);
      slider.valueAsNumber = nearestStop(largestPercent(ratioBend));
      slider.ariaValueText = text.value || "off";
    },
  );
  store.watch(
    ({ shown }) => [shown],
    ({ shown }) => {
      const isRejected = shown?.result.warnings.some(({ code }) => code === "bend-rejected") ?? false;
      finding.textContent = findingOf(shown?.result.bend, isRejected);
      finding.classList.toggle("rejected", isRejected);
    },
  );
  return make("div", { id: "bend" }, make("div", { class: "buttons" }, field("Bend", slider), text), finding);
}

function nearestStop(largest = 0): number {
  return largest > 0 ? minIndex(STOPS, (stop) => Math.abs(Math.log(stop / largest))) : 0;
}

function findingOf(bend: BendResult | undefined, isRejected: boolean): string {
  if (!bend) return OFF;
  const bound = `Lower bound from the data: ${percent(bend.atLeast, 2)}, at 95%.`;
  return `${bound} ${isRejected ? "They reject the assumed bend." : "They can rule out a small bend, but never confirm yours."}`;
}
