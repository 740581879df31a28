import type { Contents, PointAxis } from "../points.js";
import { quoted } from "../names.js";

/** A derivative such as dσ/dpT, units such as pb/GeV or GeV^-1, or the words for it. */
const PER_WIDTH = [
  /(?<![a-z])d.{1,40}\/[\s({$]*(\\(math|text)?rm\s*\{?\s*)?d(?!ata)/i,
  /\\d?frac\{[^a-z]*(\\(math|text)?rm\W*)?d.{1,60}\}\s*\{[^a-z]*(\\(math|text)?rm\W*)?d/i,
  /(\/|\bper\b)[\s({$]*(\\\w+\s*\{?\s*)?([kmgt]ev|rad|unit|bin width)/i,
  /[kmgt]ev[\s}$)]*(\^|\*\*)[\s{(]*-/i,
];

/** "Events / 10 GeV", "Events / (0.5 TeV)" or "Entries per 0.1", once its LaTeX is gone. */
const PER_STEP =
  /(?:\/|\bper\b)[\s(]*(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)\s*(?:([kmgt]?ev)\b|rad|[cm]?m\b|[\s)\]]*$)/i;
const ENERGY = /(?<![a-z])([kmgt]?ev)(?![a-z])/i;
const ENERGIES = ["ev", "kev", "mev", "gev", "tev"];

const withoutLatex = (text: string): string =>
  text.slice(0, 500).replace(/\\(math|text)?(rm)?(?![a-z])[,;: !]?|[${}~]/gi, " ");

/** What a header says of the widths that the values were divided by. */
export function widthsIn(
  title: string,
  axes: readonly PointAxis[],
  values: ArrayLike<number>,
): Pick<Contents, "perWidthSign" | "widthUnit"> {
  const perWidthSign = `its header ${quoted(title)}`;
  const [, number, unit] = PER_STEP.exec(withoutLatex(title)) ?? [];
  const binned = axes.filter(({ places }) => typeof places[0] === "object");
  const divided =
    binned.length > 1
      ? binned.filter(({ places }) => places.some((place) => String(place) !== String(places[0])))
      : binned;
  if (!(Number(number) > 0) || divided.length !== 1)
    return PER_WIDTH.some((pattern) => pattern.test(title.slice(0, 500))) ? { perWidthSign } : {};

  const [{ label = "", places }] = divided;
  const [from, to] = [unit, ENERGY.exec(withoutLatex(label))?.[1]].map((name) =>
    ENERGIES.indexOf(name?.toLowerCase() ?? ""),
  );
  const widthUnit = Number((Number(number) * 1000 ** (from < 0 || to < 0 ? 0 : from - to)).toPrecision(12));
  const haveThatWidth = places.every(
    (place) => typeof place !== "object" || Math.abs((place[1] - place[0]) / widthUnit - 1) < 1e-3,
  );
  // Counts in a wide last bin are often headed so too, and a division would hardly leave whole numbers.
  const areCounts = haveThatWidth || Array.from(values).every(Number.isInteger);
  return areCounts ? { widthUnit } : { widthUnit, perWidthSign };
}
