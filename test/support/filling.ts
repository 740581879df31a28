import { expect } from "vitest";
import { parse } from "yaml";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { checkedMeasurements } from "../../src/formats/analysis-file/measurements.js";
import { resolveKeys } from "../../src/formats/analysis-file/resolve.js";
import { shareEvents } from "../../src/formats/events/sharing.js";
import { filledFolder } from "../../src/formats/filled/folder.js";
import { openFile } from "../../src/formats/open-file.js";
import { seeded } from "./seeded.js";
import { locatorOf } from "./tables-in-memory.js";

/** Events with a falling x, a flat y, misses and fakes, and two jets whose values are alike. */
export function tableOf(seed, size) {
  const random = seeded(seed);
  const noise = () => random() + random() + random() - 1.5;
  const rows = Array.from({ length: size }, () => {
    const [x, y, w] = [-2 * Math.log(random()), 2 * random(), 0.5 + random()];
    const jets = [x, x * (0.8 + 0.2 * random())];
    const [isMiss, isFake] = [random() < 0.1, random() < 0.03];
    return {
      ...{ x: isFake ? NaN : x, y, w, n: Math.floor(4 * random()), pass: Number(random() < 0.9) },
      ...{ rx: isMiss ? NaN : x + 0.5 * noise(), ry: y + 0.3 * noise(), rw: w * (0.9 + 0.2 * random()) },
      ...{
        w2: w * (1 + 0.02 * x),
        rx2: isMiss ? NaN : 1.02 * x + 0.5 * noise(),
        bad: isMiss ? 0 : x + noise(),
      },
      ...{ jets, rjets: jets.map((jet) => jet + 0.5 * noise()), pdf: [1, 2, 3].map((k) => 1 + 0.01 * k * x) },
    };
  });
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

async function loadWith(locate, keys, allowance) {
  if (!keys.measurements) return resolveKeys(checkedKeys(keys, "The analysis"), locate, { allowance });
  const whole = await checkedMeasurements(keys, "The analysis");
  const measurements = {};
  for (const [name, own] of Object.entries(whole.measurements))
    measurements[name] = await resolveKeys(own, locate, { allowance });
  await shareEvents(measurements);
  return { ...whole, measurements };
}

/** `sources` are tables, for `from` or as "table:column", and datasets under names that end in .json. */
export function loadEvents(sources, keys, allowance) {
  const ofTables = locatorOf(sources);
  const locate = async (source) => {
    const [name, object] = source.split(":");
    const { file, sha256 } = await ofTables(name);
    const read = async () =>
      object ? Float64Array.from(sources[name][object]) : structuredClone(sources[name]);
    return { file: object || name.endsWith(".json") ? { format: "table", read } : file, sha256 };
  };
  const given = Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
  return loadWith(Object.assign(locate, { expand: ofTables.expand }), given, allowance);
}

/** The filled analysis, which sees no file but its histograms. `edit` gives other keys. */
export async function loadFilled({ histograms, yaml }, edit = () => ({})) {
  const file = await openFile("histograms.npz", histograms);
  const locate = async (source) => {
    expect(source).toMatch(/^histograms\.npz:/);
    return { file, object: source.split(":")[1], sha256: "sum of the histograms" };
  };
  const keys = parse(yaml);
  const edited = JSON.parse(
    JSON.stringify({ ...keys, ...edit(keys) }, (_, value) =>
      Math.abs(value) === Infinity ? String(value) : value,
    ),
  );
  return loadWith(Object.assign(locate, { expand: async (source) => [source] }), edited);
}

export const fill = async (...given) => filledFolder(await loadEvents(...given));

/** Two results are the same to rounding, but for the words on where their inputs came from. */
export function expectSameResult(found, wanted, path = "result") {
  if (typeof wanted === "number" && Number.isFinite(wanted)) {
    if (!(Math.abs(found - wanted) <= 1e-7 * (1 + Math.abs(wanted)))) expect(found, path).toBe(wanted);
  } else if (typeof wanted !== "object" || wanted === null) expect(found, path).toBe(wanted);
  else {
    expect(Object.keys(found ?? {}), path).toEqual(Object.keys(wanted));
    const gist = (warnings) =>
      warnings.map(({ code, severity, message }) => `${code} ${severity} ${message.slice(-60)}`).sort();
    for (const key of Object.keys(wanted))
      if (key === "warnings") expect(gist(found.warnings), path).toEqual(gist(wanted.warnings));
      else if (!["provenance", "reading", "fingerprint", "seconds"].includes(key))
        expectSameResult(found[key], wanted[key], `${path}.${key}`);
  }
}
