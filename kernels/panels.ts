import { addColumns, addDots } from "./dense";
import { at, get } from "./memory";

export function addPanelProduct(
  target: usize,
  M: usize,
  panels: usize,
  count: i32,
  x: usize,
  factor: f64,
  transposed: bool,
): void {
  for (let k = 0; k < count; k++, panels = at(panels, 5)) {
    const firstColumn = <i32>get(panels, 0);
    const columns = <i32>get(panels, 1);
    const firstRow = <i32>get(panels, 2);
    const rows = <i32>get(panels, 3);
    const entries = at(M, <i32>get(panels, 4));
    if (transposed) addDots(at(target, firstColumn), entries, rows, columns, at(x, firstRow), rows, factor);
    else addColumns(at(target, firstRow), entries, rows, columns, at(x, firstColumn), factor);
  }
}
