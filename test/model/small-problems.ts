import { readInputs } from "../../src/analysis/inputs/inputs.js";
import { problemOf } from "../../src/analysis/model/problem.js";
import { Notes } from "../../src/notes.js";
import { diagonal, filled } from "./small-parts.js";

export const problemFor = (options) => problemOf(readInputs(options, new Notes()));

/** Each reco bin sees its own truth bin whole, and the response is exact. */
export const perfect = (bins, options = {}) =>
  problemFor({ response: diagonal(filled(bins, 1)), responseKind: "probabilities", bins: "all", ...options });
