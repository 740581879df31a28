import { expect, it } from "vitest";
import { keysAskedBy } from "../../src/explorer/asked-keys.js";
import { FILE_KEYS } from "../../src/formats/analysis-file/keys.js";
import { describeInBrowser } from "../support/browser.js";
import { PLAIN } from "../support/small-results.js";
import { control, dragEdge, edgesOn, placeOf, press, settled, type, workplace } from "./driving.js";

const { widebin, pageOf } = workplace();
const LAPTOP = { viewport: { width: 1366, height: 768 } };

it.each([
  ["The data are odd. If they are weighted, give their errors, or variance.", ["variance"]],
  ["ratioBend is 10. Use po, or fewer fineBins.", ["ratioBend", "method", "fineBins"]],
  [
    "The data reject it. Drop shape, or check the response and the backgrounds.",
    ["shape", "response", "backgrounds"],
  ],
  ["The prior is zero. Use finer reco bins for these data.", ["recoBins"]],
])("finds the keys in: %s", (message, keys) => expect(keysAskedBy({ message })).toEqual(keys));

describeInBrowser("the explorer on a laptop", (visit) => {
  it("shows the plot and its cautions at once, and leads from a warning to any key", async () => {
    const page = await visit(pageOf("rising.yaml", { ...PLAIN, shape: "decreasing" }), LAPTOP);
    await settled(page);
    for (const selector of ["#invalid", "#picture svg", "#cautions li"]) {
      const { y, height } = await page.locator(selector).first().boundingBox();
      expect(y + height, selector).toBeLessThanOrEqual(768);
    }
    expect(await page.locator("#cautions li:not(:has(button))").count()).toBe(0);

    await press(page, "interpolate");
    await page.keyboard.type("4\n");
    expect(await page.inputValue("#analysis-file textarea")).toContain("interpolate: 4");

    // A warning's buttons are made from the keys, so this holds for every warning.
    const unreached = await page.evaluate((keys) => {
      const button = document.body.appendChild(document.createElement("button"));
      return keys.filter((key) => {
        button.focus();
        button.dataset.asks = key;
        button.click();
        const { dataset, tagName } = document.activeElement;
        return dataset.key?.split(".")[0] !== key && tagName !== "TEXTAREA";
      });
    }, Object.keys(FILE_KEYS));
    expect(unreached).toEqual([]);
  });

  it("undoes a whole drag, a mistake and Clear, and redoes", async () => {
    widebin.succeed("example jets");
    const page = await visit(pageOf("jets-bend.yaml"), LAPTOP);
    const before = await edgesOn(page);
    expect(await page.getByRole("button", { name: "Undo" }).isDisabled()).toBe(true);
    const [one, next] = [await placeOf(page, 1), await placeOf(page, 2)];
    await dragEdge(page, 1, (one.x + 2 * next.x) / 3);
    const dragged = await edgesOn(page);
    expect(dragged).not.toEqual(before);
    await page.keyboard.press("Control+z");
    expect(await edgesOn(page)).toEqual(before);
    await page.keyboard.press("Control+Shift+z");
    expect(await edgesOn(page)).toEqual(dragged);

    await type(page, "Level", "high");
    await page.waitForSelector("[data-phase=failed]");
    await page.keyboard.press("Control+z");
    await settled(page);
    expect([await page.innerText("#message"), await control(page, "Level").inputValue()]).toEqual([
      "",
      "1sigma",
    ]);
    await press(page, "Redo");
    await page.waitForSelector("[data-phase=failed]");
    await press(page, "Undo");

    await press(page, "Clear");
    await press(page, "Undo");
    expect(await edgesOn(page)).toEqual(dragged);
  });
});
