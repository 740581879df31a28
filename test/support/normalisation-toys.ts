import { hepdataFiles } from "../../src/formats/write/hepdata.js";
import { unfold } from "../../src/index.js";
import { byCells } from "../nature/cells.js";
import { experiment } from "../nature/experiment.js";
import { expectedTruth } from "../nature/quadrature.js";
import { randomStream } from "../nature/random.js";
import { evenEdges, makeSample, makeWorld } from "../nature/world.js";
import { fitWith, normalisationOf, recordOf } from "./hepdata-reader.js";

/**
 * A million events, and a flux that is off by each of `pulls` times its uncertainty. The true spectrum's size is fitted
 * from the HEPData files, and also, as `plain`, with the covariance that is sized at the data.
 */
export function normalisationFits({ bins, uncertainty, pulls }) {
  const world = (shape) =>
    makeWorld({
      range: [-0.5, 10.5],
      density: (x) => 3e5 * Math.exp(-x / 3) * shape(x),
      efficiency: () => 0.8,
      resolution: () => 0.1,
    });
  const axes = { truthEdges: evenEdges(0, 10, 3 * bins), recoEdges: evenEdges(0, 10, 2 * bins) };
  const nature = world((x) => 1 + 0.1 * x);
  const systematics = [{ name: "flux", normalization: uncertainty }];
  const keys = { ratioBend: 0.05, diagnostics: false, systematics };
  const sample = makeSample({ size: 10 });
  const wide = axes.truthEdges.filter((_, j) => j % 3 === 0);
  const setup = { nature, simulated: world(() => 1), sample, axes, bins: wide, form: "flow", keys };
  const toys = experiment(setup, byCells);
  const seen = toys.noiseFree().data;
  return pulls.map((pull, toy) => {
    const random = randomStream(23, toy);
    const values = seen.values.map((mean) => random.poisson(mean * (1 + uncertainty * pull)));
    const result = unfold({ ...toys.draw(random), data: { edges: axes.recoEdges, values } });
    const record = recordOf(hepdataFiles(result));
    const means = record.expected(expectedTruth(nature, axes.truthEdges));
    const { factor, pullOf } = normalisationOf(record, means);
    const plain = fitWith(result.methods["bias-aware"].covariance, record.estimates, means);
    return { factor, pull: pullOf(1), plain };
  });
}
