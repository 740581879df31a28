import { openPath } from "../../src/node/open-path.js";
import { binSpectrum, jets, peaks } from "../../src/study/spectra.js";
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

/** A study of one of the paper's spectra with what a user has: no variance, and the simulation as the prior. */
export function userStudy(name, fineBins, events = undefined) {
  const spectrum = { peaks, jets }[name];
  const { truthEdges, recoEdges, nature, simulation } = binSpectrum(spectrum, fineBins);
  const scale = events ? events / nature.reco.reduce((a, b) => a + b) : 1;
  return {
    response: simulation.response,
    responseKind: "probabilities",
    truthAxis: "columns",
    generated: simulation.truth,
    trueResponse: nature.response,
    truth: nature.truth.map((mean) => scale * mean),
    truthEdges,
    recoEdges,
    bins: spectrum.wideEdges,
    data: nature.reco.map((mean) => Math.round(scale * mean)),
  };
}
