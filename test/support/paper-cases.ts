import { userStudies } from "../../bench/guarantees/scenarios.js";
import { openPath } from "../../src/node/open-path.js";
import * as spectra from "../../src/study/spectra.js";
import { sharedPath } from "./shared.js";

/** A reference file of the paper: a way to read its arrays, their names, and the analysis that made its answers. */
export async function referenceCase(name) {
  const file = await openPath(sharedPath(`paper/${name}.npz`));
  const read = (member) => file.read(member);
  const options = {
    response: await read("response"),
    truthAxis: "columns",
    truthEdges: await read("edges"),
    bins: await read("wide_edges"),
    variance: await read("variance"),
    prior: await read("prior"),
    clip: false,
  };
  return { read, options, members: (await file.list()).map((entry) => entry.name) };
}

export const userStudy = userStudies(spectra);
