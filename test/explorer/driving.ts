import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect } from "vitest";
import { expectClose } from "../support/results.js";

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
