export type Role =
  | "low"
  | "high"
  | "edge"
  | "centre"
  | "width"
  | "index"
  | "value"
  | "error"
  | "variance"
  /** An uncertainty that is not the absolute, symmetric and statistical one. */
  | "otherError";
export type Axis = "reco" | "truth" | "row" | "column" | "x" | "y";

/** The first that matches counts, so that "error_low" is an error and "bin_low" an edge. */
const ROLES: [Role, RegExp][] = [
  ["width", /^([de]x|x ?err(or)?s?|err(or)?s? ?x)\b/],
  ["otherError", /\bsyst?(ematics?)?(err(or)?)?\b/],
  ["variance", /\b(variances?|var|sum ?w ?2)\b/],
  [
    "error",
    /\b((bin|y|stat)?err(or)?s?\d?|unc|uncert(ainty|ainties)?|sigma\d?|stat|std(dev)?|sd|[de]y)\b|^σ$/,
  ],
  ["low", /\b(bin|pt|[xy]|reco|true|truth|gen)?(low?|lower|left|min|from|start)(edge)?\b/],
  ["high", /\b(bin|pt|[xy]|reco|true|truth|gen)?(hi|high|up|upper|right|max|to|end|stop)(edge)?\b/],
  ["edge", /\b(bin)?edges?\b/],
  ["centre", /\b(bin)?(cent(er|re)s?|mid|middle|midpoint)\b|^x$/],
  ["width", /\b(bin)?widths?\b/],
  ["value", /\b(counts?|values?|val|(bin)?contents?|n?entries|n?events|yields?|sumw|prob|probability)\b/],
  ["value", /^(n|y|z|data|observed|weights?|frequency)$/],
  ["index", /^(|index|idx|i|id|row|no|nr|i?bin|bin (index|number|no|id)|unnamed 0)$/],
];

/** Marks an error as relative, one-sided, squared or combined. */
const QUALIFIED =
  /\b(rel(ative)?|frac(tional)?|percent|pct|up(per)?|down|dn|low?(er)?|hi(gh)?|plus|minus|squared?|tot(al)?)\b|\d$/;

/** Names that label a sum or a flow bin, which would otherwise pass for one more bin. */
export const NOT_A_BIN = /^((grand )?totals?|sum|all|(under|over)flow)$/i;

const AXES: [Axis, RegExp][] = [
  ["reco", /\b(reco?|reconstructed|measured|meas|smeared|detector|det)(bin|low|high|min|max)?\b/],
  ["truth", /\b(truth|true|gen|generated|particle)(bin|low|high|min|max)?\b/],
  ["row", /^(row|i)\b/],
  ["column", /^(col|column|j)\b/],
  ["x", /\b(i|bin)?x(bin|low?|high|up|min|max)?\b/],
  ["y", /\b(i|bin)?y(bin|low?|high|up|min|max)?\b/],
];

/** A column's name in lower-case words, without its unit: "binLow [GeV]" gives "bin low". */
export function wordsOf(name: string): string {
  return name
    .slice(0, 200)
    .replace(/[[(][^\])]*[\])]/g, " ")
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

export function roleOf(name: string | undefined): Role | undefined {
  if (name === undefined) return undefined;
  const words = wordsOf(name);
  // A bare unit, such as "[GeV]", has no words but is not an unnamed index.
  if (words === "" && name !== "") return undefined;
  const role = ROLES.find(([, pattern]) => pattern.test(words))?.[0];
  return role === "error" && (QUALIFIED.test(words) || /[%²]/.test(name)) ? "otherError" : role;
}

/** The axis of a matrix that a name speaks of. In "reco\truth" it is the first, which labels the rows. */
export function axisOf(name: string | undefined): Axis | undefined {
  const words = wordsOf(name ?? "");
  const found = AXES.map(([axis, pattern]) => ({ axis, at: words.search(pattern) })).filter(
    ({ at }) => at >= 0,
  );
  const physical = found.filter(({ axis }) => axis === "reco" || axis === "truth");
  return (physical.sort((a, b) => a.at - b.at)[0] ?? found[0])?.axis;
}

export function isKnownName(name: string): boolean {
  return name !== "" && wordsOf(name).split(" ").length <= 4 && (roleOf(name) ?? axisOf(name)) !== undefined;
}

/** A wide matrix has thousands of names, and its first few tell as much. */
export const knownNames = (cells: string[]): number => cells.slice(0, 50).filter(isKnownName).length;
