import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, launchChromium } from "../../scripts/chromium.js";

/**
 * A suite in real Chromium: skipped without it, except in CI, where it fails. Its body gets `visit`, which opens a
 * file. A test fails if a page of it logs an error or asks for anything but itself.
 */
export function describeInBrowser(title, body) {
  if (!chromiumPath && !process.env.CI) {
    console.warn(`Skipping "${title}": no Chromium on PATH`);
    return it.skip(title, () => {});
  }
  return describe(title, () => {
    let browser;
    const faults = [];
    beforeAll(async () => {
      browser = await launchChromium();
    });
    afterAll(() => browser?.close());
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      expect(faults.splice(0)).toEqual([]);
    });
    body(async (path, options = {}) => {
      const address = pathToFileURL(path).href;
      const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
      context.on("request", (request) => {
        if (request.url() !== address && !request.url().startsWith("blob:")) faults.push(request.url());
      });
      context.on("console", (message) => faults.push(message.text()));
      context.on("weberror", (error) => faults.push(error.error().message));
      const page = await context.newPage();
      await page.goto(address);
      return page;
    });
  });
}

/** The texts of a page's visible plots that leave their picture or run into each other, as the browser lays them out. */
export function misplacedTexts(page) {
  return page.$$eval("svg.plot", (plots) =>
    plots.flatMap((plot) => {
      const whole = plot.getBoundingClientRect();
      if (whole.width === 0) return [];
      // A text's box has some blank room above and below its letters.
      const slack = 3;
      const texts = Array.from(plot.querySelectorAll("text"), (text) => [
        text.textContent,
        text.getBoundingClientRect(),
      ]);
      const overlap = (a, b) =>
        Math.min(
          Math.min(a.right, b.right) - Math.max(a.left, b.left),
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
        );
      return texts.flatMap(([text, box], k) => [
        ...(box.left < whole.left ||
        box.right > whole.right ||
        box.top < whole.top ||
        box.bottom > whole.bottom
          ? [`"${text}" is cut off`]
          : []),
        ...texts
          .slice(0, k)
          .flatMap(([other, its]) => (overlap(box, its) > slack ? `"${text}" is on "${other}"` : [])),
      ]);
    }),
  );
}
