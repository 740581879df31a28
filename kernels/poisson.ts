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
