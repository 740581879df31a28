export const SEVERITIES = ["invalid", "caution", "note"] as const;

/**
 * - `invalid`: do not use these intervals.
 * - `caution`: the guarantee may not hold.
 * - `note`: the guarantee holds.
 */
export type Severity = (typeof SEVERITIES)[number];

export interface Warning {
  /** Stable, for programs. */
  code: string;
  severity: Severity;
  message: string;
}

/** Every warning that there is. docs/reference.md describes each. */
export const USUAL_SEVERITY = {
  "poor-fit": "invalid",
  "assumption-rejected": "invalid",
  "bend-rejected": "invalid",
  "contradictory-constraints": "invalid",
  "no-data": "invalid",
  "sizes-disagree": "invalid",
  "units-disagree": "invalid",
  "variance-too-small": "invalid",
  "implausible-variation": "invalid",
  "same-data": "invalid",
  "similar-names": "caution",
  "few-fine-bins": "caution",
  "wide-fine-bins": "caution",
  "wide-reco-bins": "caution",
  "repeated-value": "caution",
  "undefined-selection": "caution",
  "unpicked-objects": "caution",
  "independent-entries": "caution",
  "lists-disagree": "caution",
  "unvaried-generated": "caution",
  "assumption-strained": "caution",
  "simulation-breaks-assumption": "caution",
  "nearly-empty-interval": "caution",
  "empty-interval": "caution",
  "low-counts": "caution",
  "not-poisson": "caution",
  "few-simulated": "caution",
  "fractional-counts": "caution",
  "unreachable-data": "caution",
  "efficiency-twice": "caution",
  "maybe-universes": "note",
  "no-misses": "caution",
  "maybe-percent": "caution",
  "efficiency-above-one": "caution",
  "negative-fakes": "caution",
  "missing-errors": "caution",
  "large-uncertainty": "caution",
  "flat-weights": "caution",
  "zero-variance": "caution",
  "errors-disagree": "caution",
  "noisy-prior": "caution",
  "background-left-out": "caution",
  "unusable-variation": "caution",
  "noisy-variation": "caution",
  "unvaried-fakes": "caution",
  "fakes-from-outside": "caution",
  flattened: "caution",
  "truth-breaks-assumption": "caution",
  "truth-size": "caution",
  "unused-key": "caution",
  "uncorrelated-toys": "caution",
  "prediction-bends": "caution",
  "prediction-mismatch": "caution",
  "few-universes": "caution",
  "column-bias": "caution",
  "undivided-bins": "caution",
  "few-replicas": "caution",
  "shared-samples": "caution",
  expected: "note",
  "left-out": "note",
  unbounded: "note",
  "rank-deficient": "note",
  "inexact-poisson": "note",
  regrouped: "note",
  "simulation-gap": "note",
  "singular-covariance": "note",
  "negative-prior": "note",
  "assumption-unused": "note",
  "long-intervals": "note",
  interpolated: "note",
  "prediction-spread": "note",
  "poor-prior": "note",
  "slope-gap": "note",
  "asymmetric-systematic": "note",
} as const satisfies Record<string, Severity>;

export type WarningCode = keyof typeof USUAL_SEVERITY;

export function bySeverity(warnings: readonly Warning[]): Warning[] {
  return warnings.toSorted(
    (one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity),
  );
}
