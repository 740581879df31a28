import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The browser that tests and benchmarks drive. Undefined where PATH has none. */
export const chromiumPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);

export function launchChromium() {
  if (!chromiumPath) throw new Error(`None of ${NAMES.join(", ")} is on PATH. Install Chromium.`);
  return chromium.launch({ executablePath: chromiumPath });
}
