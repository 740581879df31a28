import { Random } from "../../numerics/random.js";
import type { ExampleFile } from "./example-file.js";

const CHANNELS = {
  ee: { efficiency: 0.6, resolution: 0.04, top: 800 },
  mumu: { efficiency: 0.8, resolution: 0.08, top: 1100 },
};
const OBSERVABLES = { leading: "pt1", subleading: "pt2" };
/** The events that each channel has before its efficiency, and those of the control region. */
const [SIGNAL, CONTROL] = [12_000, 3000];
/** The mean of the leading lepton's pT above its threshold. */
const SCALES = { nature: 60, simulation: 55, top: 80 };
/** The simulations hold this many times the data's events, and nature has this many times the top that is predicted. */
const [SIMULATED, MORE_TOP] = [2, 1.2];

/** Two leptons' momenta in two channels and a control region, as analysis files, the whole first, and their events. */
export function jointFiles(): ExampleFile[] {
  const random = new Random(1);
  const events = (mean: number, scale: number): number[][] =>
    Array.from({ length: random.poisson(mean) }, () => {
      const leading = 25 - scale * Math.log(random.uniform());
      return [leading, leading * Math.sqrt(0.25 + 0.75 * random.uniform())];
    });
  const smeared = (event: number[], resolution: number): number[] =>
    event.map((pt) => pt * (1 + resolution * random.normal()));
  const file = (name: string, header: string, rows: number[][]): ExampleFile => ({
    name: `joint-${name}.csv`,
    content: `${[header, ...rows.map((row) => row.map((pt) => (Number.isNaN(pt) ? "" : pt.toFixed(2))))].join("\n")}\n`,
  });
  const samples = (name: string, signal: number[][], top: number): ExampleFile[] => [
    file(`data-${name}`, "pt1,pt2", [...signal, ...events(MORE_TOP * top, SCALES.top)]),
    file(`top-${name}`, "pt1,pt2", events(SIMULATED * top, SCALES.top)),
  ];
  const channels = Object.entries(CHANNELS).flatMap(([name, { efficiency, resolution, top }]) => {
    const seen = (event: number[]): number[] =>
      random.uniform() < efficiency ? smeared(event, resolution) : [NaN, NaN];
    const data = events(SIGNAL, SCALES.nature).map(seen);
    const simulation = events(SIMULATED * SIGNAL, SCALES.simulation).map((event) => [
      ...event,
      ...seen(event),
    ]);
    return [
      ...samples(
        name,
        data.filter(([pt]) => !Number.isNaN(pt)),
        top,
      ),
      file(`signal-${name}`, "gen_pt1,gen_pt2,pt1,pt2", simulation),
    ];
  });
  return [{ name: "joint.yaml", content: analysisText() }, ...channels, ...samples("emu", [], CONTROL)];
}

function measurementText(name: string, pt: string): string {
  const lists = (channel: string): string => `
        data: { from: joint-data-${channel}.csv, values: ${pt} }
        backgrounds:
          - { name: top, source: { from: joint-top-${channel}.csv, values: ${pt} }, scale: ${1 / SIMULATED}, uncertainty: free }`;
  const channels = Object.keys(CHANNELS).map(
    (channel) => `
      - name: ${channel}
        events: { from: joint-signal-${channel}.csv, truth: gen_${pt}, reco: ${pt} }${lists(channel)}`,
  );
  return `  ${name}:
    title: The ${name} lepton
    channels:${channels.join("")}
      - name: emu # no response: a control region, which sizes the top background
        recoEdges: [40, 90, 200]${lists("emu")}`;
}

function analysisText(): string {
  const measurements = Object.entries(OBSERVABLES).map(([name, pt]) => measurementText(name, pt));
  return `# Two observables of the same events, each seen in two channels, and their ratio. The events are made up.
title: Two leptons

# These keys hold for every measurement.
variable: pT
unit: GeV
bins: [40, 60, 90, 130, 200]
ratioBend: 10%
level: 1sigma
systematics: [{ name: luminosity, normalization: 2% }] # one name is one source, so it cancels in the ratio

# Both read the same files, and so are correlated event by event.
measurements:
${measurements.join("\n")}

derived:
  - { name: ratio, value: subleading / leading }
`;
}
