import type { Panel } from "./panels.js";

/** Where an entry of a workspace's array lies in the kernels' memory. */
export type Address = number;

/** Panels as the kernels read them. */
export function panelTable(panels: readonly Panel[]): number[] {
  const table: number[] = [];
  for (const { firstColumn, columns, firstRow, rows, start } of panels)
    table.push(firstColumn, columns, firstRow, rows, start);
  return table;
}

/** How a walk of the active set ends, where it finds no optimum. */
export const UNFINISHED = -1;
export const UNBOUNDED = -2;

/** The SIMD loops of kernels/. A matrix M is `count` columns, each of `length` entries. */
export interface Kernels {
  dot(a: Address, b: Address, length: number): number;
  /** target += factor × source. */
  addMultiple(target: Address, source: Address, length: number, factor: number): void;
  /** target += factor × Mᵀx, where M's columns start `stride` entries apart. */
  addDots(
    target: Address,
    M: Address,
    stride: number,
    count: number,
    x: Address,
    length: number,
    factor: number,
  ): void;
  /** target += factor × Mx. */
  addColumns(target: Address, M: Address, length: number, count: number, x: Address, factor: number): void;
  /** target += factor × Mx, or × Mᵀx, for a matrix of `count` panels with their `panelTable`. */
  addPanelProduct(
    target: Address,
    M: Address,
    panels: Address,
    count: number,
    x: Address,
    factor: number,
    transposed: boolean,
  ): void;
  /** target = Aᵀb, for two columns b that start `stride` apart. `count` is a multiple of four, and `length` is even. */
  crossProducts(target: Address, A: Address, count: number, b: Address, length: number, stride: number): void;
  /** target = AᵀB, for any sizes. B has `others` columns. */
  allProducts(target: Address, A: Address, count: number, B: Address, others: number, length: number): void;
  /** M += factor × column × rowᵀ. */
  addOuter(M: Address, length: number, count: number, column: Address, row: Address, factor: number): void;
  /**
   * Applies each I + scales[k] aaᵀ, with a = (heads[k], V's column k), to the vector (upper[k], lower).
   * `step` is 1 to go from the first to the last, and −1 to go back.
   */
  reflectInTurn(
    V: Address,
    length: number,
    count: number,
    heads: Address,
    scales: Address,
    upper: Address,
    lower: Address,
    step: 1 | -1,
  ): void;

  /** Tells the active set where its arrays lie. The counts of generators are padded. */
  placeGenerators(count: number, B: Address, panels: Address, vectors: Address): void;
  placeFace(bins: number, capacity: number, face: Address, vectors: Address): void;
  /** Takes in the generators that have coefficients. Returns the size of their face. */
  buildFace(): number;
  /** Returns the size of the fit's face, or `UNFINISHED`. A squared residual below `exact` is rounding. */
  continueFit(steps: number, exact: number): number;
  /** Walks from a face of the given size. Returns the size of the optimum's face, `UNFINISHED` or `UNBOUNDED`. */
  findBound(size: number, radius: number, steps: number): number;

  /** target += factor × a ∘ b. */
  addProducts(target: Address, a: Address, b: Address, length: number, factor: number): void;
  /**
   * Cholesky's factor over a lower band, whose entry (i, j) is at i × stride + j. The diagonal gets its reciprocals.
   * A pivot that rounding has taken below `floor` times its entry is raised to that.
   */
  factoriseBand(L: Address, stride: number, size: number, band: number, floor: number): void;
  /**
   * The same factor, with `band` as its stride, of L's diagonal + Σ weight × aaᵀ. Gentleman's rotations never form that sum,
   * which would lose its small pivots. Each of the `rows` is a's first column, the place of its weight, the column after
   * its last, and band + 1 entries. They come in order of their first columns. `work` has room for one.
   */
  rotateIntoBand(
    L: Address,
    size: number,
    band: number,
    rows: Address,
    count: number,
    weights: Address,
    work: Address,
  ): void;
  /** x becomes L⁻¹x, for such a factor. */
  forwardInBand(L: Address, stride: number, size: number, band: number, x: Address): void;
  /** x becomes L⁻ᵀx. */
  backwardInBand(L: Address, stride: number, size: number, band: number, x: Address): void;
  /** x becomes Lx. */
  undoForwardInBand(L: Address, stride: number, size: number, band: number, x: Address): void;
  /** x becomes Lᵀx. */
  undoBackwardInBand(L: Address, stride: number, size: number, band: number, x: Address): void;
  /** Y = ML⁻ᵀ, for such a factor. `length` is a multiple of four. */
  divideColumns(
    Y: Address,
    M: Address,
    length: number,
    count: number,
    L: Address,
    stride: number,
    band: number,
  ): void;
  /** S += MMᵀ, by blocks of four on and below the diagonal. `length` is a multiple of four. */
  addGram(S: Address, stride: number, M: Address, length: number, count: number): void;
  /**
   * Steps of the Poisson fit, for a K as `addPanelProduct` takes it. `bins` has the counts, the
   * background and room for a third vector. `unknowns` has the spectrum, 1 / efficiency and room for a third.
   */
  maximiseExpectation(
    K: Address,
    panels: Address,
    count: number,
    bins: Address,
    m: number,
    unknowns: Address,
    n: number,
    steps: number,
  ): void;
  /**
   * The same for `SmoothFit`. `bins` has the signal, its weights and room for a third vector, and `unknowns` the spectrum and
   * room for two. It stops at a χ² that is `enough`, or at a gain below settled + settledShare × χ².
   */
  fitByMultiplying(
    K: Address,
    panels: Address,
    count: number,
    bins: Address,
    m: number,
    unknowns: Address,
    n: number,
    steps: number,
    enough: number,
    settled: number,
    settledShare: number,
  ): void;
  /** ratios = z / s. Returns sᵀz. */
  weighRows(ratios: Address, s: Address, z: Address, length: number): number;
  /** aims = (centre − ds ∘ dz) / s − shortfall × ratios ∘ gaps: the multipliers after a step that leaves Ax as it is. */
  aimRows(
    aims: Address,
    s: Address,
    ds: Address,
    dz: Address,
    ratios: Address,
    gaps: Address,
    length: number,
    centre: number,
    shortfall: number,
  ): void;
  /** From A dx in `ds`, forms the steps of the slacks and multipliers. Returns the reciprocal of the longest step. */
  stepRows(
    ds: Address,
    dz: Address,
    s: Address,
    z: Address,
    aims: Address,
    ratios: Address,
    gaps: Address,
    length: number,
    shortfall: number,
  ): number;
}
