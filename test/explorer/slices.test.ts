import { range } from "d3-array";
import { expect, it } from "vitest";
import { shapeChange } from "../../src/explorer/shape-keys.js";
import { describeInBrowser, misplacedTexts } from "../support/browser.js";
import {
  choose,
  control,
  dragEdge,
  edgesOn,
  keysOn,
  placeOf,
  press,
  settled,
  type,
  workplace,
} from "./driving.js";

const { widebin, pageOf, expectReproduced } = workplace();
const edges = { a: range(7), b: range(5) };
const SMALL = {
  data: range(24).map((j) => 1000 - 20 * j),
  response: range(24).map((i) => range(24).map((j) => (i === j ? 0.9 : 0))),
  prior: range(24).map((j) => 1100 - 22 * j),
  truthEdges: edges,
  recoEdges: edges,
  bins: { a: [0, 3, 6], b: [0, 2, 4] },
  ratioBend: "10%",
};
const moveRight = (page, k) => page.locator(".handle").nth(k).press("ArrowRight");

it("changes the shape along one axis, and keeps that of the others", () => {
  expect(shapeChange({ a: "convex" }, "b", [], "decreasing")).toEqual({ a: ["convex"], b: ["decreasing"] });
  expect(shapeChange({ a: "none" }, "b", ["none"])).toBeUndefined();
});

describeInBrowser("the explorer with several axes", (visit) => {
  const open = async (change = {}) => {
    const page = await visit(pageOf("small.yaml", { ...SMALL, ...change }));
    await settled(page);
    return page;
  };

  it("drags an edge of one slice of the example, and follows the bend", async () => {
    widebin.succeed("example double-differential");
    const page = await visit(pageOf());
    await press(page, "Double-differential example");
    await settled(page);
    await choose(page, { Slice: "2" });
    await dragEdge(page, 1, ((await placeOf(page, 0)).x + (await placeOf(page, 1)).x) / 2);
    await control(page, "Bend").press("ArrowRight");
    const { bins, ratioBend } = await keysOn(page);
    expect([bins.map(({ pt }) => pt[1]), bins[2].y, ratioBend]).toEqual([
      [240, 240, 220, 240, 240, 240],
      [0.8, 1.2],
      "15%",
    ]);
    expect(await misplacedTexts(page)).toEqual([]);
    await expectReproduced(page);
  });

  it("keeps a grid where every slice follows, along either axis", async () => {
    const page = await open();
    await control(page, "Same edges in every slice").check();
    await moveRight(page, 1);
    await choose(page, { Along: "b" });
    expect(await edgesOn(page)).toEqual([0, 2, 4]);
    await moveRight(page, 1);
    await control(page, "decreasing").check();
    expect(await keysOn(page)).toMatchObject({
      bins: { a: [0, 4, 6], b: [0, 3, 4] },
      shape: { b: ["decreasing"] },
    });
    await expectReproduced(page);
  });

  it("keeps each bin's own bend when the bins come in a new order", async () => {
    const page = await open({ ratioBend: [0.1, 0.2, 0.3, 0.4] });
    await choose(page, { Along: "b" });
    await moveRight(page, 1);
    expect(await keysOn(page)).toMatchObject({
      bins: [
        { a: [0, 3], b: [0, 3, 4] },
        { a: [3, 6], b: [0, 2, 4] },
      ],
      ratioBend: [0.1, 0.3, 0.2, 0.4],
    });
  });

  it("keeps an open edge when another moves", async () => {
    const opened = { ...edges, a: [...range(6), "inf"] };
    const page = await open({ truthEdges: opened, recoEdges: opened, bins: { a: [0, 3, "inf"], b: 2 } });
    await moveRight(page, 1);
    expect((await keysOn(page)).bins[0].a).toEqual([0, 4, Infinity]);
    const [stage, last] = [await page.locator("#picture").boundingBox(), await placeOf(page, 2)];
    expect(last.x).toBeLessThan(stage.x + stage.width);
    await expectReproduced(page);
  });

  it("drags a projection, and survives bins that cannot be dragged", async () => {
    const page = await open();
    await type(page, "Bins", "{b: 2}");
    expect(await edgesOn(page)).toEqual([0, 2, 4]);
    await moveRight(page, 1);
    expect((await keysOn(page)).bins).toEqual({ b: [0, 3, 4] });
    await type(page, "Bins", "[{a: [0, 3, 6], b: [0, 2]}, {b: [2, 4]}]");
    await expectReproduced(page);
    await type(page, "Bins", "[{a: [0, 1], b: [0, 1]}, {a: [2, 3], b: [0, 1]}, {a: [0, 1], b: [2, 3]}]");
    expect(await edgesOn(page)).toEqual([]);
    expect(await page.innerText("#spectrum")).toContain("cannot be dragged");
    await type(page, "Bins", "0, 8, 24");
    await expectReproduced(page);
  });
});
