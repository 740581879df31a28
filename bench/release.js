import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMITS = { "0.1.0": "58b1ee9", "0.2.0": "3665e91" };
const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The folder of a release's built package. It is taken from git, and built once. */
export function builtRelease(version) {
  const folder = join(ROOT, "build", `release-${version}`);
  if (!existsSync(join(folder, "dist"))) {
    mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", COMMITS[version]], { cwd: ROOT, maxBuffer: 1e9 });
    execFileSync("tar", ["-x", "--exclude=test"], { cwd: folder, input });
    // A release may need packages that are no longer ours.
    execFileSync("npm", ["ci", "--ignore-scripts"], { cwd: folder });
    execFileSync(process.execPath, ["scripts/build.js", "--no-types"], { cwd: folder });
  }
  return join(folder, "dist");
}

/** The `index.js` of a release such as "0.2.0". Anything else is taken to be such a path already. */
export function libraryPath(name) {
  return Object.hasOwn(COMMITS, name) ? join(builtRelease(name), "index.js") : name;
}

/** The built packages whose speeds are compared, by version. */
export function packages() {
  return { now: join(ROOT, "dist"), "0.2.0": builtRelease("0.2.0") };
}
