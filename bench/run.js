// `npm run bench` runs the quick sections, and `npm run bench -- threads sizes` those named.
import { cpus } from "node:os";

const SECTIONS = {
  solver: async () => (await import("./solver/sections.js")).paperCases(),
  banded: async () => (await import("./solver/sections.js")).bandedCase(),
  slope: async () => (await import("./solver/sections.js")).slopeCases(),
  toys: async () => (await import("./toys.js")).toys(),
  studies: async () => (await import("./studies.js")).studies(),
  drag: async () => (await import("./drag.js")).dragCases(),
  commands: async () => (await import("./processes.js")).commands(),
  threads: async () => (await import("./processes.js")).threads(),
  sizes: async () => (await import("./processes.js")).sizes(),
  systematics: async () => (await import("./processes.js")).systematics(),
  largest: async () => (await import("./processes.js")).largest(),
  reading: () => import("./reading.js"),
  files: async () => (await import("./files.js")).files(),
  python: async () => (await import("./python.js")).python(),
  events: async () => (await import("./events/section.js")).events(),
  guarantees: async () => (await import("./guarantees/section.js")).guarantees(),
  realistic: async () => (await import("./realistic/section.js")).realistic(),
  agreement: async () => (await import("./realistic/agreement.js")).agreement(),
  channels: async () => (await import("./channels/section.js")).channels(),
  profiling: async () => (await import("./profiling/section.js")).profiling(),
  generators: async () => (await import("./generators/section.js")).generators(),
  bend: async () => (await import("./bend/section.js")).bend(),
  dijets: async () => (await import("./dijets.js")).dijets(),
  axes: async () => (await import("./axes/section.js")).axes(),
  measurements: async () => (await import("./measurements.js")).twentySpectra(),
  replicas: async () => (await import("./measurements.js")).sharedEvents(),
  derived: async () => (await import("./measurements.js")).derivedSpectra(),
};

const LONG = [
  "axes",
  "dijets",
  "measurements",
  "replicas",
  "derived",
  "threads",
  "studies",
  "systematics",
  "sizes",
  "largest",
  "reading",
  "files",
  "python",
  "events",
  "guarantees",
  "realistic",
  "agreement",
  "profiling",
  "channels",
  "generators",
  "bend",
];

const quick = Object.keys(SECTIONS).filter((name) => !LONG.includes(name));
const names = process.argv.length > 2 ? process.argv.slice(2) : quick;
const unknown = names.filter((name) => !Object.hasOwn(SECTIONS, name));
if (unknown.length > 0) {
  console.error(
    `No section is called ${unknown.join(" or ")}. There are: ${Object.keys(SECTIONS).join(", ")}.`,
  );
  process.exit(2);
}

console.log(
  `Node ${process.versions.node} on ${cpus().length} × ${cpus()[0]?.model ?? "an unknown processor"}`,
);
for (const name of names) {
  console.log(`\n## ${name}\n`);
  await SECTIONS[name]();
}
