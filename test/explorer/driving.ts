import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { parse } from "yaml";
import { commandIn, scratchFolder } from "../support/cli.js";
import { expectClose } from "../support/results.js";

/** A scratch folder with the command in it, and what tests of the page do there. */
export function workplace() {
  const folder = scratchFolder();
  const widebin = commandIn(folder);
  return {
    folder,
    widebin,
    /** The path of a page: an empty one, or one of an analysis file, which is written first if its keys are given. */
    pageOf(file = "", keys = undefined) {
      if (keys) writeFileSync(join(folder, file), JSON.stringify(keys));
      const name = `${file || "empty"}.html`;
      widebin.succeed(`explore --no-open --out ${name} ${file}`.trim());
      return join(folder, name);
    },
    async expectReproduced(page) {
      writeFileSync(join(folder, "explored.yaml"), await downloaded(page, "Analysis file"));
      expectSameResult(await resultOn(page), widebin.json("unfold explored.yaml"));
    },
  };
}

/** Drops files on the page. Each is a path, or a name and its content. */
export async function drop(page, ...files) {
  const packed = files.map((file) => {
    const [name, content] = Array.isArray(file) ? file : [basename(file), readFileSync(file)];
    return [name, Buffer.from(content).toString("base64")];
  });
  await page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of given)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, packed);
}

export const settled = (page) => page.waitForSelector("[data-phase=done]");
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const control = (page, label) => page.getByLabel(label, { exact: true });

export async function choose(page, choices) {
  for (const [label, value] of Object.entries(choices)) await control(page, label).selectOption(value);
}

export async function type(page, label, text) {
  await control(page, label).fill(text);
  await control(page, label).press("Enter");
}

export async function edgesOn(page) {
  await settled(page);
  return page.$$eval("[role=slider]", (handles) => handles.map((handle) => Number(handle.ariaValueNow)));
}

/** Where on the screen the k-th edge is. */
export async function placeOf(page, k) {
  const { x, y, width } = await page.getByRole("slider").nth(k).boundingBox();
  return { x: x + width / 2, y: y + 60 };
}

export async function dragEdge(page, k, toX) {
  const { x, y } = await placeOf(page, k);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(toX, y, { steps: 4 });
  await page.mouse.up();
}

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path(), "utf8");
}

export const resultOn = async (page) => JSON.parse(await downloaded(page, "JSON"));
export const keysOn = async (page) => parse(await downloaded(page, "Analysis file"));

/** The browser's and Node's mathematical functions may differ in the last digit. */
export function expectSameResult(found, expected) {
  const numbers = ({ methods }) =>
    Object.values(methods).flatMap(({ intervals }) =>
      intervals.map(({ lower, upper }) => [lower ?? -Infinity, upper ?? Infinity]),
    );
  const words = ({ bins, methods, level, assumptions, warnings, provenance }) => ({
    bins: bins.map(({ label }) => label),
    methods: Object.keys(methods),
    checksums: provenance.inputs.map(({ sha256 }) => sha256),
    ...{ level, assumptions, warnings },
  });
  expect(words(found)).toEqual(words(expected));
  expectClose(numbers(found), numbers(expected), 1e-9);
}
