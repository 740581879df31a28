// The declarations that the entry points' exports reach, in one file, and for each entry point its names from there.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { generateDtsBundle } from "dts-bundle-generator";

/** `entries` maps each entry point's name to its source, which only re-exports. */
export function buildTypes(entries, folder) {
  mkdirSync(folder);
  const filePath = `${folder}/all.ts`;
  const imported = (source) => JSON.stringify(relative(folder, source).replace(/ts$/, "js"));
  const lines = Object.values(entries).map((source) => `export * from ${imported(source)};\n`);
  writeFileSync(filePath, lines.join(""));
  const output = { noBanner: true, exportReferencedTypes: false };
  const [bundle] = generateDtsBundle([{ filePath, output }], {
    preferredConfigPath: "scripts/tsconfig.types.json",
  });
  rmSync(filePath);
  writeFileSync(`${folder}/all.d.ts`, bundle);
  for (const [name, source] of Object.entries(entries))
    writeFileSync(
      `${folder}/${name}.d.ts`,
      readFileSync(source, "utf8").replace(/from ".*"/g, 'from "./all.js"'),
    );
}
