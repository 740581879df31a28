import { readdirSync, readFileSync } from "node:fs";

/** The licences of the packages that the given files belong to. Packages with one text are listed together. */
export function licenceNotices(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, version, license, repository } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
    const text =
      texts.join("\n\n") ||
      `Licence: ${license}, https://spdx.org/licenses/${license}.html\nSource: ${repository?.url ?? repository}`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version}`]);
  }
  const sections = [...packagesByText].map(([text, packages]) => `${packages.join("\n")}\n\n${text}\n`);
  return ["widebin bundles the packages below, under these licences.\n", ...sections].join(
    `\n${"=".repeat(80)}\n\n`,
  );
}
