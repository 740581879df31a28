import { coverage, unfold } from "../../src/index.js";

/**
 * No smearing, and the variance given, so that an interval is the count ± 1.959964 times its error:
 * [80.40, 119.60], [360.80, 439.20] and [841.20, 958.80].
 */
export const PLAIN = {
  data: [100, 400, 900],
  variance: [100, 400, 900],
  response: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  truthEdges: [0, 1, 3, 7],
  bins: "all",
  prior: [200, 400, 450],
  method: "po",
};

/** The detector does not see the last bin. */
export const BLIND = {
  ...PLAIN,
  data: [100, 400],
  variance: [100, 400],
  response: PLAIN.response.slice(0, 2),
};

export const plainResult = (options = {}) => unfold({ ...PLAIN, ...options });
export const blindResult = (options = {}) => unfold({ ...BLIND, ...options });
export const plainStudy = (options = {}) => coverage({ ...PLAIN, toys: 50, ...options });

/** Texts that mean something to HTML, XML, LaTeX, YAML, a spreadsheet or String.replace. */
export const AWKWARD_TEXTS = [
  '</title></script><img src=x onerror="document.title=1"><!-- &amp; ]]>',
  "\\input{secret} $x$ 100% & #1 ~ ^^M }",
  "no",
  "- a: [b, *c] # d",
  '=SUM(A1:A2), "x"; $& $1',
];
