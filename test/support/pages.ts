import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const read = (path) => readFileSync(join(root, path), "utf8");

export const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const FENCED = /^```(\w*) ?([^\n]*)\n(.*?)^```/gms;

/** `note` is what follows the language on a block's first line. */
export const blocksOf = (page) =>
  [...read(page).matchAll(FENCED)].map(([, language, note, code]) => ({ language, note, code }));

/** The page, with the code of each block taken from the list. */
export function withBlocks(page, blocks) {
  const remaining = [...blocks];
  return read(page).replace(FENCED, (block) => `${block.split("\n")[0]}\n${remaining.shift().code}\`\`\``);
}
