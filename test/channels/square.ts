import type { AnalysisOptions, Channel } from "../../src/index.js";

// Two channels with exact square responses, and a control region.

export const RESPONSES = {
  ee: [
    [0.6, 0.1, 0, 0],
    [0.1, 0.6, 0.1, 0],
    [0, 0.1, 0.6, 0.1],
    [0, 0, 0.1, 0.6],
  ],
  mumu: [
    [0.4, 0.15, 0.02, 0],
    [0.12, 0.4, 0.15, 0.02],
    [0.01, 0.12, 0.4, 0.15],
    [0, 0.01, 0.12, 0.4],
  ],
};
export const DATA = { ee: [11950, 9990, 7230, 3590], mumu: [18560, 18010, 12030, 6620], emu: [5240, 3870] };
export const VARIANCES = {
  ee: [12000, 10000, 7000, 4000],
  mumu: [18000, 17000, 12000, 6000],
  emu: [5000, 4000],
};
export const TOP = { mumu: [1000, 900, 700, 500], emu: [4000, 3000] };
export const OTHER = { ee: [500, 100, 400, 50], mumu: [300, 600, 100, 200] };

export function squareChannels(): Channel[] {
  const top = (source: number[]) => ({ name: "top", source, uncertainty: "free" }) as const;
  const simulated = (name: "ee" | "mumu", luminosity: number): Channel => ({
    name,
    luminosity,
    data: DATA[name],
    response: RESPONSES[name],
    responseKind: "probabilities",
    truthAxis: "columns",
  });
  return [
    {
      ...simulated("ee", 2),
      backgrounds: [{ name: "other", source: OTHER.ee, uncertainty: 0.2 }],
      systematics: [{ name: "trigger", normalization: 0.03 }],
    },
    {
      ...simulated("mumu", 4),
      backgrounds: [top(TOP.mumu), { name: "other", source: OTHER.mumu, uncertainty: 0.4 }],
    },
    { name: "emu", data: DATA.emu, backgrounds: [top(TOP.emu)] },
  ];
}

/** The keys of an analysis of these channels, with some of their keys replaced. */
export function square(...changes: Partial<Channel>[]): AnalysisOptions {
  return {
    channels: squareChannels().map((channel, k) => ({ ...channel, ...changes[k] })),
    bins: "all",
    prior: [40000, 28000, 20000, 10000],
    level: "1sigma",
    ratioBend: 1e4,
  };
}
