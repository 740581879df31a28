/** The label of the control for each key that has one. */
const LABELS: Record<string, string | undefined> = {
  data: "Data",
  "data.values": "Data column",
  "data.weight": "Data weight",
  "data.selection": "Data selection",
  response: "Response",
  events: "Events",
  "events.truth": "Truth column",
  "events.reco": "Reco column",
  "events.weight": "Weight",
  "events.missing": "Missing value",
  "events.truthSelection": "Truth selection",
  "events.recoSelection": "Reco selection",
  generated: "Generated",
  reconstructed: "Reconstructed",
  backgrounds: "Background",
  truthAxis: "Truth is on",
  responseKind: "Response holds",
  truthEdges: "Truth edges",
  recoEdges: "Reco edges",
  fineBins: "Fine bins",
  recoBins: "Reco bins",
  prior: "Prior",
  bins: "Bins",
  level: "Level",
  ratioSlope: "Slope limit",
  ratioBend: "Bend",
  method: "Headline",
  shape: "Shape",
};

export function labelOf(key: string): string {
  return LABELS[key] ?? key;
}

export function controlName(key: string): string {
  return LABELS[key] ? `“${LABELS[key]}”` : key;
}

/** Keys that are no ordinary words, wherever they stand but inside a source or a quotation. */
const PLAINLY_KEYS = /(?<![\w:/."-])(?:(?:data|events)\.\w+|[a-z]+[A-Z]\w+)(?![\w:/"]|\.\w)/g;

/** Ordinary words are keys at the start of a message, before their source, or after a verb that sets them. */
const PLACED_AS_KEYS =
  /^[a-z.]+(?=: )|^bins\b|(?<![\w:/.-])[a-z]+(?= \(\S+\.\w+)|(?<=\b(?:[Gg]ive|[Ss]et|[Ll]eave out) )[a-z]+(?=[.,:](?:\s|$))/g;

/** A message in the page's words: each key is named by its control. */
export function namingControls(message: string): string {
  return message.replace(PLAINLY_KEYS, controlName).replace(PLACED_AS_KEYS, controlName);
}
