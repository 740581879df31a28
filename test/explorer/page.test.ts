import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { describeInBrowser, misplacedTexts } from "../support/browser.js";
import { expectClose } from "../support/results.js";
import { samplePath } from "../support/sample-analysis.js";
import { describeWithShared, sharedPath } from "../support/shared.js";
import { AWKWARD_TEXTS, PLAIN } from "../support/small-results.js";
import {
  choose,
  control,
  downloaded,
  dragEdge,
  drop,
  edgesOn,
  expectSameResult,
  placeOf,
  press,
  resultOn,
  settled,
  type,
  workplace,
} from "./driving.js";

const { folder, widebin, pageOf } = workplace();
let empty, jets;

beforeAll(() => {
  copyFileSync(samplePath("analysis.root"), join(folder, "a.root"));
  widebin.succeed("example jets");
  [empty, jets] = [pageOf(), pageOf("jets.yaml")];
});

describeInBrowser("the explorer", (visit) => {
  it("gives the command's numbers for a dropped ROOT file after an edge is dragged", async () => {
    const page = await visit(empty);
    await drop(page, join(folder, "a.root"));
    await choose(page, { Data: "a.root:data", Reconstructed: "" });
    await settled(page);
    await type(page, "Bins", "0, 2, 4, 6, 10");
    await settled(page);
    const [two, four] = [await placeOf(page, 1), await placeOf(page, 2)];
    await dragEdge(page, 1, (two.x + four.x) / 2);
    expect(await edgesOn(page)).toEqual([0, 3, 4, 6, 10]);
    const line =
      "unfold --data a.root:data --response a.root:migration --generated a.root:generated --bins 0,3,4,6,10";
    expectSameResult(await resultOn(page), widebin.json(line));
    const printed = widebin.succeed(line).match(/^0–3 .*/m)[0];
    expect((await page.innerText("#table tbody tr")).replace(/\s/g, "")).toBe(printed.replace(/\s/g, ""));
  });

  it("puts an invalid warning above the plot", async () => {
    const analysis = { ...PLAIN, truthEdges: [0, 1, 2, 3], shape: "decreasing" };
    const page = await visit(pageOf("rising.yaml", analysis));
    await settled(page);
    expect(await page.innerText("#invalid")).toMatch(/^INVALID[^]*reject/);
    const [box, picture] = await Promise.all(
      ["#invalid", "#picture"].map((id) => page.locator(id).boundingBox()),
    );
    expect(box.y + box.height).toBeLessThanOrEqual(picture.y);
  });

  describeWithShared("with real data", () => {
    it("asks which axis is the truth, and then gives the command's numbers", async () => {
      copyFileSync(sharedPath("analyses/w-lepton-pt.root"), join(folder, "w.root"));
      const page = await visit(empty);
      await drop(page, join(folder, "w.root"));
      await settled(page);
      await choose(page, { Generated: "", Reconstructed: "", "Truth is on": "" });
      await page.getByRole("alert").getByText("Set “Truth is on”").waitFor();
      await press(page, "Match the rest to the response");
      await settled(page);
      await type(page, "Bins", "0, 25, 35, 45, 1000");
      await settled(page);
      await dragEdge(page, 2, ((await placeOf(page, 2)).x + (await placeOf(page, 3)).x) / 2);
      const expected = widebin.json(
        "unfold --data w.root:data_hist --response w.root:mig_hist --generated w.root:truth_hist --reconstructed w.root:reco_hist " +
          "--background w.root:Background_Total --truth-axis y --bins 0,25,40,45,1000",
      );
      expectSameResult(await resultOn(page), expected);
      // Nothing is simulated below 25 GeV.
      expect(await page.innerText("#picture")).toContain("empty");
      expect(await misplacedTexts(page)).toEqual([]);
    });
  });

  it("reads npz and CSV files that come with their analysis file", async () => {
    const keys =
      "data: in/data.csv\nresponse: analysis.npz:response\ngenerated: analysis.npz:generated\nbins: 4\n";
    const page = await visit(empty);
    await drop(page, ["mine.yaml", keys], samplePath("analysis.npz"));
    await page.getByRole("alert").getByText("in/data.csv is not on this page").waitFor();
    await drop(page, samplePath("data.csv"));
    const sources = [
      samplePath("data.csv"),
      samplePath("analysis.npz:response"),
      samplePath("analysis.npz:generated"),
    ];
    const expected = widebin.json([
      "unfold",
      "--bins=4",
      ...["data", "response", "generated"].map((key, k) => `--${key}=${sources[k]}`),
    ]);
    expectSameResult(await resultOn(page), expected);
  });

  it("does not take one dropped file for two of the same name", async () => {
    const page = await visit(empty);
    await drop(
      page,
      ["mine.yaml", "data: run1/a.root:data\nresponse: run2/a.root:migration\n"],
      join(folder, "a.root"),
    );
    expect(await page.innerText("#message .error")).toMatch(/run1\/a.root and run2\/a.root have one name/);
  });

  it("moves, adds and removes edges by keyboard and by double click", async () => {
    const page = await visit(jets);
    await settled(page);
    await type(page, "Bins", "400, 500, 600, 1000");
    await settled(page);
    await page.getByRole("slider").nth(1).focus();
    const after = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return edgesOn(page);
    };
    expect(await after("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft")).toEqual([400, 520, 600, 1000]);
    expect(await after("End", "ArrowRight")).toEqual([400, 590, 600, 1000]);
    expect(await after("Tab", "+", "ArrowLeft")).toEqual([400, 590, 600, 790, 1000]);
    expect(await after("Delete", "Delete", "Delete", "Delete")).toEqual([400, 590]);
    await type(page, "Bins", "400, 1000");
    await settled(page);
    const [first, last] = [await placeOf(page, 0), await placeOf(page, 1)];
    await page.mouse.dblclick((first.x + last.x) / 2, first.y);
    expect(await edgesOn(page)).toEqual([400, 700, 1000]);
    await page.mouse.dblclick(first.x, first.y);
    expect(await edgesOn(page)).toEqual([700, 1000]);
  });

  it("follows shape, slope, method and level, and downloads an analysis that says the same", async () => {
    const page = await visit(jets);
    await settled(page);
    await control(page, "convex").uncheck();
    await type(page, "Slope limit", "0.01");
    await choose(page, { Headline: "ssb" });
    await control(page, "OSB").uncheck();
    await type(page, "Level", "1sigma");
    const expected = widebin.json(
      "unfold jets.yaml --shape decreasing --ratio-slope 0.01 --method ssb,po --level 1sigma",
    );
    expectSameResult(await resultOn(page), expected);
    writeFileSync(join(folder, "explored.yaml"), await downloaded(page, "Analysis file"));
    expect(widebin.json("unfold explored.yaml").methods).toEqual(expected.methods);
    expect(await downloaded(page, "Report")).toContain("68.3% intervals");
  });

  it("shows what is wrong with a file or a setting, and leaves the last result in place", async () => {
    const page = await visit(jets);
    await settled(page);
    const before = [await page.innerHTML("#picture"), await page.innerText("#table")];
    const alert = (text) => page.getByRole("alert").getByText(text).waitFor();
    await drop(page, ["cut.root", readFileSync(samplePath("analysis.root")).subarray(0, 300)]);
    await alert(/cut\.root .*cut short/);
    await drop(page, ["bad.yaml", "dat: x.csv"]);
    await alert(/bad\.yaml.*"dat"/s);
    await type(page, "Bins", "400, 455, 1000");
    await alert(/455.*450.*460/s);
    expect([await page.innerHTML("#picture"), await page.innerText("#table")]).toEqual(before);
    expect(await page.getByRole("button", { name: "Analysis file" }).isDisabled()).toBe(true);
    await type(page, "Bins", "2");
    expect(await edgesOn(page)).toEqual([400, 700, 1000]);
    expect(await page.textContent("#message")).toBe("");
  });

  it("keeps nothing of an example once the user's own file comes", async () => {
    const page = await visit(empty);
    await press(page, "Jets example");
    expect(await downloaded(page, "Analysis file")).toContain("ratioBend: 10%");
    await drop(page, join(folder, "a.root"));
    await page.locator("#files").getByText("a.root").waitFor();
    await settled(page);
    expect(await downloaded(page, "Analysis file")).toMatch(
      /^#.*\n\nresponse: a.root:migration\ntruthAxis: y\n(\w+: a.root:\w+\n){3}$/,
    );
  });

  it("runs a study with progress, can cancel it, and gives the command's coverage", async () => {
    const page = await visit(jets);
    await settled(page);
    await type(page, "Toys", "1000000");
    await press(page, "Run study");
    await expect
      .poll(() => page.getAttribute("progress", "value").then(Number), { timeout: 60_000 })
      .toBeGreaterThan(0);
    await press(page, "Cancel");
    await page.getByText("Cancelled.").waitFor();
    await type(page, "Toys", "30");
    await press(page, "Run study");
    const found = JSON.parse(await downloaded(page, "Study JSON")).methods.osb;
    const expected = widebin.json("coverage jets.yaml --toys 30").methods.osb;
    expect(found.coverage).toEqual(expected.coverage);
    expectClose(found.meanWidth, expected.meanWidth);
    const notice = page.getByText("has changed since this study");
    expect(await notice.isVisible()).toBe(false);
    await control(page, "convex").uncheck();
    expect(await notice.isVisible()).toBe(true);
  });

  it("keeps a title, a label and a file's name as text", async () => {
    const title = AWKWARD_TEXTS.join(" ");
    const page = await visit(pageOf("awkward.json", { ...PLAIN, title, variable: title }));
    await settled(page);
    await drop(page, ["<img src=x>.csv", "1,2,3"], ["<img src=y>.root", "nothing"]);
    await page.getByRole("alert").getByText("<img src=y>.root").waitFor();
    expect([await page.textContent("#spectrum h2"), await page.textContent("#table th")]).toEqual([
      title,
      title,
    ]);
    expect(await page.locator("img").count()).toBe(0);
    writeFileSync(join(folder, "again.yaml"), await downloaded(page, "Analysis file"));
    expect(widebin.json("unfold again.yaml").title).toBe(title);
  });

  it("fits a narrow screen", async () => {
    const page = await visit(jets, { viewport: { width: 360, height: 740 } });
    await page.getByRole("slider").first().waitFor();
    expect(await misplacedTexts(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
