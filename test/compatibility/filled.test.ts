import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { it } from "vitest";
import { commandIn } from "../support/cli.js";
import { expectSameResult } from "../support/filling.js";

const folder = fileURLToPath(new URL("samples/0.3.0/filled/", import.meta.url));

// It has reco weights, pairs of entries, universes, two axes, shared events and a copy.
it("unfolds the histograms that release 0.3.0 filled, as it unfolded their events", () => {
  const { covariance, measurements } = commandIn(folder).json("unfold analysis.yaml");
  const each = Object.entries(measurements).map(([name, { cutFlow, methods }]) => [
    name,
    { cutFlow, estimates: methods["bias-aware"].intervals.map(({ estimate }) => estimate) },
  ]);
  expectSameResult(
    { covariance, measurements: Object.fromEntries(each) },
    JSON.parse(readFileSync(`${folder}from-events.json`, "utf8")),
  );
});
