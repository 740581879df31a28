// Runs vitest and pytest side by side on what is built. Any arguments go to vitest.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { preparePython } from "./find-python.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function shout(heading, text) {
  const rule = "!".repeat(80);
  console.error(`\n${rule}\n${heading}\n${text}\n${rule}\n`);
}

const passed = async (child) => (await once(child, "close"))[0] === 0;

// Some of vitest's files use this Python too, so it is made first.
const { python, problem } = preparePython();
if (!python && process.env.CI === "true") {
  shout("THE PYTHON TESTS CANNOT RUN, which with CI=true is a failure.", problem);
  process.exit(1);
}

const vitest = ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)];
const runs = [passed(spawn(process.execPath, vitest, { stdio: "inherit" }))];
const printed = [];
if (python) {
  const pytest = spawn(python, ["-m", "pytest", "python"], { stdio: ["ignore", "pipe", "pipe"] });
  for (const stream of [pytest.stdout, pytest.stderr]) stream.on("data", (chunk) => printed.push(chunk));
  runs.push(passed(pytest));
}
const outcomes = await Promise.all(runs);

if (python) console.log(`Python's tests:\n${Buffer.concat(printed)}`);
else shout("THE PYTHON TESTS WERE SKIPPED.", problem);
const failed = ["vitest", "pytest"].filter((_, k) => outcomes[k] === false);
if (failed.length > 0) {
  console.error(`Tests failed in ${failed.join(" and ")}. See above.`);
  process.exitCode = 1;
}
