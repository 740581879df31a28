// How long the explorer's picture takes to follow a dragged edge, in Chromium.
import { launchChromium } from "../scripts/chromium.js";
import { median, printTable } from "./measure.js";

/* global document, MutationObserver, requestAnimationFrame, window */

const PAGE = new URL("../dist/explorer.html", import.meta.url);
const MOVES = 100;
/** In fine bins from where the edge starts. Each move reaches a new fine edge. */
const PATH = [1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1, 0];

export async function dragCases() {
  const browser = await launchChromium();
  try {
    console.log(
      `Chromium ${browser.version()}, ${MOVES} moves, from the pointer's event to the painted frame\n`,
    );
    printTable([await drag(browser, "Jets", 60), await drag(browser, "Peaks", 80)]);
  } finally {
    await browser.close();
  }
}

async function drag(browser, example, fineBins) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.goto(PAGE.href);
  await page.getByRole("button", { name: `${example} example` }).click();
  await page.waitForSelector("[data-phase=done]");
  const handles = page.getByRole("slider");
  const [first, held, last] = await Promise.all(
    [handles.first(), handles.nth(4), handles.last()].map((handle) => handle.boundingBox()),
  );
  const [x, y, step] = [held.x + held.width / 2, held.y + 100, (last.x - first.x) / fineBins];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const times = [];
  for (let move = 0; move < MOVES; move++) {
    await page.evaluate(timeNextMove);
    await page.mouse.move(x + step * PATH[move % PATH.length], y);
    times.push(await page.evaluate(() => window.delay));
  }
  await page.close();
  const sorted = times.toSorted((a, b) => a - b);
  return {
    example,
    "median ms": median(times),
    "95th percentile ms": sorted[Math.ceil(0.95 * MOVES) - 1],
    "slowest ms": sorted.at(-1),
  };
}

/** Runs in the page. A task that is queued in an animation frame runs after that frame is painted. */
function timeNextMove() {
  window.delay = new Promise((resolve) => {
    let start;
    window.addEventListener("pointermove", (event) => (start = event.timeStamp), {
      once: true,
      capture: true,
    });
    new MutationObserver((_, observer) => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    }).observe(document.getElementById("picture"), { childList: true });
  });
}
