import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pairs } from "d3-array";
import { beforeAll, expect, it } from "vitest";
import { stringify } from "yaml";
import { namingControls } from "../../src/explorer/control-names.js";
import { columnIn, withSelection } from "../../src/explorer/event-keys.js";
import { describeInBrowser } from "../support/browser.js";
import { expectClose } from "../support/results.js";
import { samplePath } from "../support/sample-analysis.js";
import { describeWithShared, sharedPath } from "../support/shared.js";
import { choose, control, drop, expectSameResult, resultOn, settled, type, workplace } from "./driving.js";

const { folder, widebin, pageOf } = workplace();
let empty;
beforeAll(() => void (empty = pageOf()));

it("names controls in a message, and leaves sources and ordinary words", () => {
  expect(
    namingControls(
      "Either axis of response (a.root:truthAxis) fits the data. Set truthAxis, or give generated.",
    ),
  ).toBe(
    "Either axis of “Response” (a.root:truthAxis) fits the data. Set “Truth is on”, or give “Generated”.",
  );
});

it("moves the columns under from when a selection comes", () => {
  const list = withSelection(
    { truth: "a.root:dir/t/gen", reco: "a.root:dir/t/pt" },
    "recoSelection",
    "pt > 2",
  );
  expect(list).toEqual({ from: "a.root:dir/t", truth: "gen", reco: "pt", recoSelection: "pt > 2" });
  expect(columnIn(list, "reco")).toBe("a.root:dir/t/pt");
});

it("keeps a column's name from being read as arithmetic", () => {
  const list = withSelection({ values: "a.csv:pt-1" }, "selection", "n > 2");
  expect([list.values, columnIn(list, "values")]).toEqual(["`pt-1`", "a.csv:pt-1"]);
});

describeInBrowser("the explorer's inputs", (visit) => {
  it("sets up events by the menus alone", async () => {
    const text = readFileSync(samplePath("events.csv"), "utf8").replace("truth,reco", "a,b");
    const counts = readFileSync(samplePath("events.csv"), "utf8")
      .split("\n")
      .slice(1)
      .map((row) => row.split(",")[1])
      .filter((value) => Number(value) > 0);
    writeFileSync(join(folder, "mc.csv"), text);
    writeFileSync(join(folder, "run.csv"), `b,n\n${counts.map((value) => `${value},1\n`).join("")}`);
    const page = await visit(empty);
    await drop(page, join(folder, "mc.csv"), join(folder, "run.csv"));
    await page.getByText("Events", { exact: true }).click();
    await choose(page, { "Truth column": "mc.csv:a", "Reco column": "mc.csv:b", "Data column": "run.csv:b" });
    await type(page, "Fine bins", "0, 1, 2, 3, 4");
    await type(page, "Reco bins", "0, 1, 2, 3, 4");
    await settled(page);
    await type(page, "Missing value", "-999");
    await type(page, "Reco selection", "c > 1");
    await page.getByRole("alert").getByText("“Reco selection”").waitFor();
    await type(page, "Reco selection", "b < 3.5");
    await type(page, "Data selection", "b < 3.5");
    await settled(page);
    const edges = [0, 1, 2, 3, 4];
    const keys = {
      events: { from: "mc.csv", truth: "a", reco: "b", recoSelection: "b < 3.5", missing: -999 },
      data: { from: "run.csv", values: "b", selection: "b < 3.5" },
      ...{ fineBins: edges, recoBins: edges },
    };
    writeFileSync(join(folder, "events.yaml"), JSON.stringify(keys));
    expectSameResult(await resultOn(page), widebin.json("unfold events.yaml"));
  });

  it("takes HEPData's YAML as data, and asks whether each table is per bin width", async () => {
    const edges = [0, 2, 6];
    const table = (values) =>
      stringify({
        independent_variables: [
          { header: { name: "m" }, values: pairs(edges, (low, high) => ({ low, high })) },
        ],
        dependent_variables: [
          { header: { name: "Events / GeV" }, values: values.map((value) => ({ value })) },
        ],
      });
    const analysis = {
      response: { source: "response.csv" },
      responseKind: "absolute",
      ...{ truthEdges: edges, recoEdges: edges, bins: "all", method: "ls" },
      predictions: [{ name: "NLO", source: [180, 1180] }],
    };
    const page = await visit(empty);
    await drop(
      page,
      ["data.yaml", table([100, 300])],
      ["other.yaml", table([20, 20])],
      ["response.csv", "1,0\n0,1\n"],
      ["analysis.json", JSON.stringify(analysis)],
    );
    await choose(page, { Data: { index: 1 }, Background: { index: 2 } });
    await page.getByRole("alert").getByText("the menu under that input").waitFor();
    await choose(page, { "Data per bin width": "true", "Background per bin width": "false" });
    await settled(page);
    const estimates = (await resultOn(page)).methods.ls.intervals.map(({ estimate }) => estimate);
    expectClose(estimates, [100 * 2 - 20, 300 * 4 - 20]);
    expect(await control(page, "Response holds").inputValue()).toBe("absolute");
    expect(await page.innerText("#table")).toContain("NLO");
    expect(await control(page, "Response per bin width").isVisible()).toBe(false);

    // What was said of one table must not pass to the next.
    await choose(page, { Background: { index: 1 } });
    await page.waitForSelector("[data-phase=failed]");
    expect(await control(page, "Background per bin width").inputValue()).toBe("");
  });

  describeWithShared("with many folders", () => {
    it("says that others are as good, searches, and matches the rest to another response", async () => {
      const page = await visit(empty);
      await drop(page, sharedPath("analyses/ttbar.root"));
      await page.getByText("and 8 more would do as well").waitFor();
      await control(page, "Search").fill("ht muon");
      const place = "ttbar.root:unfolding_HT_analyser_muon_channel";
      expect(await control(page, "Response").locator("optgroup option").count()).toBe(2);
      await choose(page, { Response: `${place}/response_without_fakes` });
      await page.locator("#inputs").getByText(`${place}/truth`, { exact: true }).waitFor();
      await settled(page);
    });
  });
});
