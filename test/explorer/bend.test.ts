import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import { bendChange, scaledTo } from "../../src/explorer/bend-keys.js";
import { describeInBrowser } from "../support/browser.js";
import {
  control,
  downloaded,
  expectSameResult,
  press,
  resultOn,
  settled,
  type,
  workplace,
} from "./driving.js";

const { folder, widebin, pageOf } = workplace();
let printed;

beforeAll(() => {
  printed = widebin.succeed("example jets");
});

it("offers the jets with a bend first, and they give no warning", () => {
  expect(printed).toMatch(/Next:\n {2}widebin unfold jets-bend\.yaml/);
  const { methods, bend, warnings } = widebin.json("unfold jets-bend.yaml");
  expect([Object.keys(methods), bend.assumed, warnings]).toEqual([["bias-aware"], 0.1, []]);
});

describe("a change of the bend", () => {
  it("keeps the proportions of values for each bin", () => {
    expect(scaledTo(10, [0.1, "20%"])).toEqual(["5%", "10%"]);
    expect(scaledTo(10, "1%, 4%")).toEqual(["2.5%", "10%"]);
  });

  it("keeps a headline that was chosen under a bend", () =>
    expect(bendChange({ ratioBend: 0.1, method: "po" }, "5%")).toEqual({ ratioBend: "5%" }));
});

describeInBrowser("the explorer's bend", (visit) => {
  const open = async (name) => {
    const page = await visit(pageOf(`${name}.yaml`));
    await settled(page);
    return page;
  };

  it("is off at first, is followed while held, and is in the analysis file", async () => {
    const page = await open("jets");
    expect(await page.innerText("#bend")).toContain("No bend is assumed");
    const { x, y, width, height } = await control(page, "Bend").boundingBox();
    await page.mouse.move(x + 8, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
    await page.waitForSelector("#picture >> text=Bias-aware");
    await page.mouse.up();
    await settled(page);
    const shown = await resultOn(page);
    expect(Object.keys(shown.methods)).toEqual(["bias-aware", "po", "osb"]);
    writeFileSync(join(folder, "slid.yaml"), await downloaded(page, "Analysis file"));
    expectSameResult(shown, widebin.json("unfold slid.yaml"));

    await control(page, "Bend").press("Home");
    await settled(page);
    expectSameResult(await resultOn(page), widebin.json("unfold jets.yaml"));
  });

  it("starts at the analysis's own, and comes back from off with its scale", async () => {
    const page = await open("jets-bend");
    expect(await control(page, "Bend").getAttribute("aria-valuetext")).toBe("10%");
    await press(page, "Sensitivity");
    expect(await page.innerText("#checks")).toContain("Assumed: 10%");
    await page.getByText("Edit the analysis file").click();
    const text = control(page, "Analysis file");
    await text.fill(`${await text.inputValue()}bendScale: 5\n`);
    await press(page, "Apply");
    for (const key of ["Home", "End"]) {
      await settled(page);
      await control(page, "Bend").press(key);
    }
    expect(parse(await text.inputValue())).toMatchObject({ ratioBend: "1000%", bendScale: 5 });
  });

  it("shows the data's lower bound, and that they reject a smaller bend", async () => {
    const page = await open("jets");
    await press(page, "Peaks example");
    await page.waitForSelector("#spectrum h2 >> text=/peak/i");
    await type(page, "Bend as a number", "5%");
    await settled(page);
    const [, bound] = (await page.innerText("#bend")).match(/from the data: ([\d.]+)%.*They reject/);
    expect(bound / 100 / (await resultOn(page)).bend.atLeast).toBeCloseTo(1, 1);
  });
});
