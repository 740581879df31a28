import { Random } from "../../numerics/random.js";
import { type Entry, rootFile } from "./root/file.js";
import { type Axis, cellsIn, histogram } from "./root/objects.js";

// The made-up measurement of docs/guide.md: the pT and the rapidity of a lepton pair.

interface Generator {
  /** Of the density pT exp(−pT / scale). */
  scale: number;
  /** The size of a slow wave on that density, which makes the ratio of two generators bend. */
  wave: number;
}

interface Detector {
  efficiency: number;
  /** In GeV at a pT of zero. It doubles by 200 GeV. */
  resolution: number;
}

interface Pair {
  pt: number;
  y: number;
}

const NATURE = { scale: 33, wave: 0.02 };
const SIMULATION = { scale: 28, wave: 0 };
const OTHER = { scale: 33.5, wave: 0.025 };
const EE = { efficiency: 0.7, resolution: 10 };
const MUMU = { efficiency: 0.85, resolution: 12 };
/** The events of a channel before its efficiency, and those of the background. */
const [SIGNAL, BACKGROUND] = [250_000, 3000];
/** The weight of a simulated event, which scales the simulation to the data's luminosity. */
const WEIGHT = 0.25;
const FAKES = 0.01;
const RAPIDITY_RESOLUTION = 0.1;

const axis = (title: string, bins: number, high: number): Axis => ({
  title,
  edges: Array.from({ length: bins + 1 }, (_, k) => (k * high) / bins),
});
const PT = [axis("reco p_{T} [GeV]", 40, 200), axis("true p_{T} [GeV]", 80, 200)];
const RAPIDITY = [axis("reco |y|", 20, 2.5), axis("true |y|", 40, 2.5)];

/** A histogram of equal bins from zero, whose events all have one weight. */
class Tally {
  private readonly counts: number[];

  constructor(
    private readonly axes: Axis[],
    private readonly weight = WEIGHT,
  ) {
    this.counts = new Array<number>(cellsIn(axes)).fill(0);
  }

  fill(x: number, y = 0): void {
    const row = this.axes.length > 1 ? this.cellOf(1, y) : 0;
    this.counts[this.cellOf(0, x) + row * (this.axes[0].edges.length + 1)]++;
  }

  named(name: string): Entry {
    const { axes, counts, weight } = this;
    const [values, variances] = [weight, weight ** 2].map((factor) => counts.map((count) => factor * count));
    const object = histogram({ axes, cells: [...counts.keys()] }, "Events", values, variances);
    return { name, title: "", object };
  }

  private cellOf(along: number, value: number): number {
    const { edges } = this.axes[along];
    return Math.min(1 + Math.floor(value / edges[1]), edges.length);
  }
}

/** RooUnfold's three histograms. */
class Response {
  readonly migration: Tally;
  readonly generated: Tally;
  readonly reconstructed: Tally;

  constructor([reco, truth]: Axis[]) {
    this.migration = new Tally([reco, truth]);
    this.generated = new Tally([truth]);
    this.reconstructed = new Tally([reco]);
  }

  fill(truth: number | undefined, reco: number | undefined): void {
    if (truth !== undefined) this.generated.fill(truth);
    if (reco !== undefined) this.reconstructed.fill(reco);
    if (truth !== undefined && reco !== undefined) this.migration.fill(reco, truth);
  }

  entries(): Entry[] {
    return (["migration", "generated", "reconstructed"] as const).map((name) => this[name].named(name));
  }
}

function drawPair(random: Random, { scale, wave }: Generator): Pair {
  for (;;) {
    const pt = -scale * Math.log(random.uniform() * random.uniform());
    if ((1 + wave) * random.uniform() < 1 + wave * Math.sin(pt / 30))
      return { pt, y: 2.5 * Math.abs(random.uniform() - random.uniform()) };
  }
}

/** Calls `take` for each event. A fake has no truth, and a miss no reco. */
function generate(
  random: Random,
  mean: number,
  generator: Generator,
  { efficiency, resolution }: Detector,
  take: (truth: Pair | undefined, reco: Pair | undefined) => void,
): void {
  for (let left = random.poisson(mean); left > 0; left--) {
    const truth = drawPair(random, generator);
    if (random.uniform() > efficiency) take(truth, undefined);
    else
      take(random.uniform() < FAKES ? undefined : truth, {
        pt: Math.abs(truth.pt + resolution * (1 + truth.pt / 200) * random.normal()),
        y: Math.abs(truth.y + RAPIDITY_RESOLUTION * random.normal()),
      });
  }
}

function channel(seed: number, detector: Detector): { events: Pair[]; pt: Entry[]; rapidity: Entry[] } {
  const random = new Random(seed);
  const background = (mean: number): Pair[] =>
    Array.from({ length: random.poisson(mean) }, () => drawPair(random, { scale: 40, wave: 0 }));
  const tally = (pairs: Pair[], key: keyof Pair, weight: number): Tally => {
    const filled = new Tally([(key === "pt" ? PT : RAPIDITY)[0]], weight);
    for (const pair of pairs) filled.fill(pair[key]);
    return filled;
  };

  const events = background(BACKGROUND);
  generate(random, SIGNAL, NATURE, detector, (_, reco) => reco && events.push(reco));
  const simulatedBackground = background(BACKGROUND / WEIGHT);

  const [pt, rapidity] = [new Response(PT), new Response(RAPIDITY)];
  const [wider, narrower] = [new Tally(PT), new Tally(PT)];
  generate(random, SIGNAL / WEIGHT, SIMULATION, detector, (truth, reco) => {
    pt.fill(truth?.pt, reco?.pt);
    rapidity.fill(truth?.y, reco?.y);
    if (!truth || !reco) return;
    const change = 0.02 * (reco.pt - truth.pt);
    wider.fill(Math.abs(reco.pt + change), truth.pt);
    narrower.fill(reco.pt - change, truth.pt);
  });
  return {
    events,
    pt: [
      tally(events, "pt", 1).named("data"),
      tally(simulatedBackground, "pt", WEIGHT).named("background"),
      ...pt.entries(),
      wider.named("migration_resolution_up"),
      narrower.named("migration_resolution_down"),
    ],
    rapidity: [tally(simulatedBackground, "y", WEIGHT).named("background"), ...rapidity.entries()],
  };
}

/** Another generator's spectrum, from so many events that it has no noise to speak of. */
function otherSpectrum(): Entry {
  const [, truth] = PT;
  const { scale, wave } = OTHER;
  const step = truth.edges[1] / 10;
  const values = new Array<number>(cellsIn([truth])).fill(0);
  for (let pt = step / 2; pt < 20 * scale; pt += step)
    values[Math.min(1 + Math.floor(pt / truth.edges[1]), values.length - 1)] +=
      pt * Math.exp(-pt / scale) * (1 + wave * Math.sin(pt / 30));
  const factor = SIGNAL / values.reduce((sum, value) => sum + value);
  const scaled = values.map((value) => factor * value);
  const object = histogram({ axes: [truth], cells: [...values.keys()] }, "Events", scaled);
  return { name: "generated", title: "", object };
}

/** The inputs alone: the guide has the reader write the analysis. */
export function guideFiles(): { name: string; content: string | Uint8Array }[] {
  const [ee, mumu] = [channel(1, EE), channel(2, MUMU)];
  const rows = ee.events.map(({ pt, y }) => `${pt.toFixed(4)},${y.toFixed(4)}\n`);
  return [
    { name: "ee.root", content: rootFile(ee.pt) },
    { name: "mumu.root", content: rootFile(mumu.pt) },
    { name: "other.root", content: rootFile([otherSpectrum()]) },
    { name: "ee-rapidity.root", content: rootFile(ee.rapidity) },
    { name: "ee-events.csv", content: `pt,y\n${rows.join("")}` },
  ];
}
