// `npm run bench` runs every section, and `npm run bench -- solver` only those named.
import { cpus } from "node:os";

const SECTIONS = {
  solver: async () => (await import("./solver/sections.js")).paperCases(),
  banded: async () => (await import("./solver/sections.js")).bandedCase(),
  slope: async () => (await import("./solver/sections.js")).slopeCases(),
  drag: async () => (await import("./drag.js")).dragCases(),
  guarantees: async () => (await import("./guarantees/section.js")).guarantees(),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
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
