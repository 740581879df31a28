import { readdirSync, readFileSync } from "node:fs";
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
  const {
    keys: { prior, response, ...axes },
    fineTruth,
  } = worldWith(0.5);
  const generated = prior.map((mean) => Math.round(SIMULATED_PER_EVENT * mean));
  const random = randomStream(1);
  const simulated = (chances) =>
    chances.map((row) => row.map((chance, j) => random.poisson(chance * generated[j])));
  const nominal = simulated(response);
  const reweighted = (chances) =>
    nominal.map((row, i) => row.map((count, j) => count && (count * chances[i][j]) / response[i][j]));
  const varied = Array.from(
    { length: SYSTEMATICS },
    (_, k) => worldWith(0.5 + 0.00025 * (k + 1)).keys.response,
  );
  const study = {
    ...axes,
    response: nominal,
    truthAxis: "columns",
    generated,
    truth: fineTruth,
    ratioBend: "10%",
  };
  const withSystematics = (sampleOf) => ({
    ...study,
    systematics: varied.map((chances, k) => ({
      name: `source ${k}`,
      up: { response: sampleOf(chances), generated },
    })),
  });
  return [
    ["50 responses from other events", withSystematics(simulated), [128, 3], 10],
    ["50 responses from the same events", withSystematics(reweighted), [192, 64], 10],
    ["redrawResponse", { ...study, redrawResponse: true }, [24, 8], 3],
  ];
}

/** The class is not public, but only it tells the time of the toys from that of the set-up. */
async function studyClassOf(dist) {
  const exports = (name) => /export\s*\{[^}]*\bStudy\b/.test(readFileSync(join(dist, name), "utf8"));
  const chunk = readdirSync(dist).find((name) => name.endsWith(".js") && exports(name));
  return (await import(pathToFileURL(join(dist, chunk)))).Study;
}

function secondsOf(run) {
  const start = performance.now();
  run();
  return (performance.now() - start) / 1000;
}

export async function studies() {
  const classes = await Promise.all(Object.values(packages()).map(studyClassOf));
  console.log(
    `bias-aware on 8 × 6 wide bins over 768 fine ones, in one thread. Medians of ${ROUNDS} rounds, taken in turn:\n`,
  );
  printTable(
    studyCases().map(([name, options, toys, target]) => {
      const made = [];
      const setUps = classes.map((Study, v) => secondsOf(() => (made[v] = new Study(options)).run(0, 1)));
      const rounds = Array.from({ length: ROUNDS }, (_, k) =>
        made.map((study, v) => toys[v] / secondsOf(() => study.run(k * toys[v], (k + 1) * toys[v]))),
      );
      const [now, before] = made.map((_, v) => median(rounds.map((round) => round[v])));
      return {
        Study: name,
        "Toys a second": now,
        "In 0.2.0": before,
        Ratio: now / before,
        Target: target,
        "Seconds to set up": setUps[0],
        "The same in 0.2.0": setUps[1],
      };
    }),
  );
}
