import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gridWorld } from "../test/nature/grid.js";
import { randomStream } from "../test/nature/random.js";
import { median, printTable } from "./measure.js";
import { packages } from "./release.js";

const ROUNDS = 3;
const SYSTEMATICS = 50;
const SIMULATED_PER_EVENT = 10;

const worldWith = (resolution) => gridWorld({ wide: [8, 6], split: 4, events: 1e6, resolution });

/** Each has the toys that it is timed with, now and in the release, and the speed-up that is aimed at. */
function studyCases() {
  const { keys: { prior, response, ...axes }, fineTruth } = worldWith(0.5);
  const generated = prior.map((mean) => Math.round(SIMULATED_PER_EVENT * mean));
  const random = randomStream(1);
  const simulated = (chances) => chances.map((row) => row.map((chance, j) => random.poisson(chance * generated[j])));
  const nominal = simulated(response);
  const reweighted = (chances) =>
    nominal.map((row, i) => row.map((count, j) => count && (count * chances[i][j]) / response[i][j]));
  const varied = Array.from({ length: SYSTEMATICS }, (_, k) => worldWith(0.5 + 0.00025 * (k + 1)).keys.response);
  const study = { ...axes, response: nominal, truthAxis: "columns", generated, truth: fineTruth, ratioBend: "10%" };
  const withSystematics = (sampleOf) => ({
    ...study,
    systematics: varied.map((chances, k) => ({ name: `source ${k}`, up: { response: sampleOf(chances), generated } })),
  });
  return [
    ["50 responses from other events", withSystematics(simulated), [128, 3], 10],
    ["50 responses from the same events", withSystematics(reweighted), [192, 64], 10],
    ["redrawResponse", { ...study, redrawResponse: true }, [24, 8], 3],
  ];
}

/** Toys a second, once a study is set up and has run its first few. */
function timed({ Study }, options, toys) {
  const start = performance.now();
  const study = new Study(options);
  study.run(0, 2);
  const setUp = (performance.now() - start) / 1000;
  const round = (k) => {
    const begun = performance.now();
    study.run(2 + k * toys, 2 + (k + 1) * toys);
    return (1000 * toys) / (performance.now() - begun);
  };
  return { setUp, round };
}
