// Draws the pictures in docs/ from the examples, with the built command.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "widebin-"));
const widebin = (...words) =>
  execFileSync(process.execPath, [inProject("dist/cli.js"), ...words], { cwd: folder });

function drawExample(name, analysis, variable, title) {
  widebin("example", name);
  widebin(
    "unfold",
    analysis,
    "--variable",
    variable,
    "--title",
    title,
    "--out",
    inProject(`docs/${name}.svg`),
  );
}

/** The figure that the guide publishes, from its own analysis file and command. */
function drawGuide() {
  const guide = readFileSync(inProject("docs/guide.md"), "utf8");
  widebin("example", "guide");
  writeFileSync(join(folder, "analysis.yaml"), /^# analysis\.yaml\n[^`]*/m.exec(guide)[0]);
  const [, words] = /^widebin (unfold [^`]*--out spectrum\.svg[^`]*)/m.exec(guide);
  execFileSync("sh", ["-c", `"$0" "$1" ${words}`, process.execPath, inProject("dist/cli.js")], {
    cwd: folder,
  });
  copyFileSync(join(folder, "spectrum.svg"), inProject("docs/guide.svg"));
}

try {
  drawExample("jets", "jets-bend.yaml", "p_{T}", "Inclusive jet p_{T}");
  drawExample(
    "double-differential",
    "double-differential.yaml",
    '{pt: "p_{T}", y: "|y|"}',
    "Inclusive jets in p_{T} and |y|",
  );
  drawGuide();
} finally {
  rmSync(folder, { recursive: true });
}
