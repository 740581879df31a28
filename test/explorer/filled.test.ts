import { join } from "node:path";
import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { commandIn, scratchFolder } from "../support/cli.js";
import { writeFiles } from "../support/event-files.js";
import { expectSameResult, tableOf } from "../support/filling.js";
import { dragEdge, placeOf, resultOn, settled } from "./driving.js";

const folder = scratchFolder();
const { succeed, json } = commandIn(folder);

describeInBrowser("the explorer, with a filled analysis", (visit) => {
  it("gives the command's result, and drags an edge", async () => {
    const { x, rx } = tableOf(1, 3000);
    writeFiles(folder, {
      "sim.csv": `x,rx\n${x.map((_, k) => `${x[k]},${rx[k]}\n`).join("")}`,
      "a.yaml":
        "events: {from: sim.csv, truth: x, reco: rx}\ndata: {from: sim.csv, values: rx}\nbins: [0, 2, 4]\nratioBend: 10%\n",
    });
    succeed("fill a.yaml --out filled");
    succeed("explore filled/analysis.yaml --no-open --out page.html");
    const page = await visit(join(folder, "page.html"));
    await settled(page);
    expectSameResult((await resultOn(page)).methods, json("unfold filled/analysis.yaml").methods);
    await page.evaluate("scrollTo(0, 0)");
    await dragEdge(page, 1, (await placeOf(page, 1)).x + 80);
    await settled(page);
    expect((await resultOn(page)).bins[0].high).toBeGreaterThan(2);
  });
});
