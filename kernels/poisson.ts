import { at, get, set } from "./memory";
import { addPanelProduct } from "./panels";

export function maximiseExpectation(
  K: usize,
  panels: usize,
  count: i32,
  bins: usize,
  m: i32,
  unknowns: usize,
  n: i32,
  steps: i32,
): void {
  const offset = at(bins, m);
  const ratios = at(offset, m);
  const inverses = at(unknowns, n);
  const pulls = at(inverses, n);
  for (let j = 0; j < n; j++) set(pulls, j, 0);
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < m; i++) set(ratios, i, get(offset, i));
    addPanelProduct(ratios, K, panels, count, unknowns, 1, false);
    for (let i = 0; i < m; i++) set(ratios, i, get(ratios, i) > 1e-200 ? get(bins, i) / get(ratios, i) : 0);
    addPanelProduct(pulls, K, panels, count, ratios, 1, true);
    for (let j = 0; j < n; j++) {
      set(unknowns, j, get(unknowns, j) * get(pulls, j) * get(inverses, j));
      set(pulls, j, 0);
    }
  }
}

export function fitByMultiplying(
  K: usize,
  panels: usize,
  count: i32,
  bins: usize,
  m: i32,
  unknowns: usize,
  n: i32,
  steps: i32,
  enough: f64,
  settled: f64,
  settledShare: f64,
): void {
  const weights = at(bins, m);
  const folded = at(weights, m);
  const wanted = at(unknowns, n);
  const found = at(wanted, n);
  for (let i = 0; i < m; i++) set(folded, i, get(bins, i) * get(weights, i));
  for (let j = 0; j < 2 * n; j++) set(wanted, j, 0);
  addPanelProduct(wanted, K, panels, count, folded, 1, true);
  let last = Infinity;
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < m; i++) set(folded, i, 0);
    addPanelProduct(folded, K, panels, count, unknowns, 1, false);
    let chi2: f64 = 0;
    for (let i = 0; i < m; i++) {
      const missed = get(bins, i) - get(folded, i);
      chi2 += get(weights, i) * (missed * missed);
      set(folded, i, get(folded, i) * get(weights, i));
    }
    if (chi2 < enough || last - chi2 < settled + settledShare * chi2) return;
    last = chi2;
    addPanelProduct(found, K, panels, count, folded, 1, true);
    for (let j = 0; j < n; j++) {
      const factor = get(wanted, j) > 0 ? get(wanted, j) / get(found, j) : 0.5;
      if (get(found, j) > 0) set(unknowns, j, get(unknowns, j) * factor);
      set(found, j, 0);
    }
  }
}
