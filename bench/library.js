import { pathToFileURL } from "node:url";
import { libraryPath } from "./release.js";

const SMALLEST_ANALYSIS = { data: [100], response: [[0.5]], bins: "all", method: "ls" };

function acceptsProfile({ unfold, InputError }) {
  unfold(SMALLEST_ANALYSIS);
  try {
    unfold({ ...SMALLEST_ANALYSIS, profile: true });
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The `unfold` of a release, or of the index.js at a path. A build from before the key `profile` is not given it. */
export async function loadUnfold(name = process.env.LIBRARY) {
  const library = await import(name ? pathToFileURL(libraryPath(name)).href : "../dist/index.js");
  if (acceptsProfile(library)) return library.unfold;
  console.log(`${name ?? "This build"} has no key "profile", so it is left out.\n`);
  return (options) =>
    library.unfold(Object.fromEntries(Object.entries(options).filter(([key]) => key !== "profile")));
}
