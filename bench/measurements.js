import { unfold } from "../dist/index.js";
import { randomStream } from "../test/nature/random.js";
import { derivedStudy, sharedEventsStudy } from "../test/nature/spectra-study.js";
import { printTable } from "./measure.js";

const TOYS = 1500;
const edges = (count) => Array.from({ length: count + 1 }, (_, k) => k / count);

/** Expected counts on 40 × 40 bins, with the reco scale off by `scale`. */
function responseOf(slope, scale) {
  const centres = edges(40)
    .slice(1)
    .map((edge) => edge - 1 / 80);
  const generated = centres.map((x) => 1e6 * Math.exp(-slope * x));
  const response = centres.map((y) =>
    centres.map((x, j) => 0.2 * generated[j] * Math.exp(-(((y - x * scale) / 0.04) ** 2) / 2)),
  );
  return { response, generated };
}

/** Twenty spectra of ten bins, with 50 shared systematics that each have two varied responses. */
export function twentySpectra() {
  const random = randomStream(1);
  const rows = [0, 1000].map((replicas) => {
    const measurements = Array.from({ length: 20 }, (_, m) => {
      const nominal = responseOf(1 + m / 10, 1);
      const data = nominal.response.map((row) => random.poisson(row.reduce((a, b) => a + b) / 100));
      const systematics = Array.from({ length: 50 }, (_, s) => ({
        name: `source ${s}`,
        up: { response: responseOf(1 + m / 10, 1 + (s + 1) * 1e-4).response },
        down: { response: responseOf(1 + m / 10, 1 - (s + 1) * 1e-4).response },
      }));
      const copies = Array.from({ length: replicas }, () => data.map(random.poisson));
      const predictions = [{ name: "model", source: nominal.generated, scale: 0.01 }];
      return [
        `m${m}`,
        { ...nominal, data, systematics, predictions, ...(replicas > 0 && { replicas: copies }) },
      ];
    });
    const axes = { truthAxis: "columns", truthEdges: edges(40), recoEdges: edges(40), bins: edges(10) };
    const [start, used] = [performance.now(), process.cpuUsage()];
    unfold({
      ...axes,
      ratioBend: 0.1,
      independent: replicas === 0,
      measurements: Object.fromEntries(measurements),
      derived: [{ name: "ratio", value: "m0 / m1" }],
    });
    const seconds = (performance.now() - start) / 1000;
    return { Replicas: replicas, Seconds: seconds, "CPU seconds": process.cpuUsage(used).user / 1e6 };
  });
  printTable(rows);
}

const span = (values) => `${Math.min(...values).toFixed(3)} to ${Math.max(...values).toFixed(3)}`;

export function sharedEvents() {
  const { errors, correlations, rejected, ratio, pairs } = sharedEventsStudy(unfold, {
    toys: 700,
    draws: 5000,
  });
  printTable([
    { Figure: "Stated error over the real one", Value: span(errors) },
    { Figure: "Stated correlation less the real one", Value: span(correlations) },
    { Figure: "The joint χ² rejects the truth at 5%", Value: rejected.toFixed(3) },
    { Figure: "95% covers: their ratio", Value: span(ratio) },
    { Figure: "95% covers: two entries in each event", Value: span(pairs) },
  ]);
}

export function derivedSpectra() {
  const rows = [10_000, 500].flatMap((events) =>
    Object.entries(derivedStudy(unfold, { toys: TOYS, events })).map(([name, shares]) => ({
      Events: events,
      Spectrum: name,
      "95% covers": span(shares),
    })),
  );
  printTable(rows);
}
