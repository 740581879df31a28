export { loadAnalysis } from "./load-analysis.js";
export { coverageInThreads } from "./threaded-study.js";
export { unfoldInThreads } from "./threaded-unfold.js";

export type { ThreadOptions } from "./threads.js";
