import { reweighted } from "./experiment.js";

// One experiment as the options of `unfold`, in each of the ways that must give one result.

/** The cells of a grid as their indices along its axes, with the first axis running fastest. */
const cellsOf = (sizes) =>
  sizes.reduce(
    (cells, size) => Array.from({ length: size }, (_, k) => cells.map((cell) => [...cell, k])).flat(),
    [[]],
  );

/** −1 below the edges, and the number of bins above. */
function binOf(edges, value) {
  let bin = -1;
  while (value >= edges[bin + 1]) bin++;
  return bin;
}

export class Writing {
  /**
   * `response` is counts, probabilities or events. `mirrored` names an axis, and `unit` multiplies x. `weightFactor`
   * multiplies the weights of every simulated response. With `impliedErrors`, the cells of a truth bin have the
   * typical weight of its generated events, which is all that probabilities without variances can say.
   */
  constructor(experiment, way = {}) {
    this.experiment = experiment;
    this.way = { response: "counts", unit: 1, weightFactor: 1, ...way };
    this.axes = way.swapped ? experiment.axes.toReversed() : experiment.axes;
  }

  factorOf(name) {
    return (name === this.way.mirrored ? -1 : 1) * (name === "x" ? this.way.unit : 1);
  }

  edgesOf(axis, level) {
    const edges = axis[level].map((edge) => edge * this.factorOf(axis.name) + 0);
    return axis.name === this.way.mirrored ? edges.reverse() : edges;
  }

  /** A value for the only axis, or a map from the axes' names. */
  byAxis(valueOf) {
    if (this.axes.length === 1) return valueOf(this.axes[0]);
    return Object.fromEntries(this.axes.map((axis) => [axis.name, valueOf(axis)]));
  }

  columns(sample, level) {
    return this.byAxis(({ name }) => sample[level][name].map((value) => value * this.factorOf(name)));
  }

  /** Where each bin of a level stands when the experiment is written plainly, and its indices along x and y there. */
  places(level) {
    const plain = this.experiment.axes;
    const sizeOf = (axis) => axis[level].length - 1;
    return cellsOf(this.axes.map(sizeOf)).map((cell) => {
      const [x, y = 0] = plain.map((axis) => {
        const index = cell[this.axes.indexOf(axis)];
        return axis.name === this.way.mirrored ? sizeOf(axis) - 1 - index : index;
      });
      return { flat: x + sizeOf(plain[0]) * y, along: x / sizeOf(plain[0]), across: y };
    });
  }

  /** A histogram over the axes of these levels. */
  fill(sample, levels, flow = false) {
    const axes = levels.flatMap((level) =>
      this.axes.map((axis) => ({
        name: levels.length > 1 ? `${level}_${axis.name}` : axis.name,
        edges: this.edgesOf(axis, level),
        column: sample[level][axis.name],
        factor: this.factorOf(axis.name),
        size: axis[level].length - 1 + (flow ? 2 : 0),
      })),
    );
    const values = new Float64Array(axes.reduce((cells, { size }) => cells * size, 1));
    const variances = values.slice();
    for (let k = 0; k < sample.reco.x.length; k++) {
      let cell = 0;
      for (let a = axes.length - 1; a >= 0; a--) {
        const { edges, column, factor, size } = axes[a];
        const index = binOf(edges, column[k] * factor) + Number(flow);
        cell = Number.isNaN(column[k]) || index < 0 || index >= size ? NaN : cell * size + index;
      }
      if (Number.isNaN(cell)) continue;
      values[cell] += sample.weight?.[k] ?? 1;
      variances[cell] += (sample.weight?.[k] ?? 1) ** 2;
    }
    const specs = axes.map(({ name, edges }) => ({ name, edges, bins: edges.length - 1 }));
    const shape = axes.length === 1 ? { edges: axes[0].edges } : { axes: specs };
    return { values, ...(sample.weight && { variances }), ...shape, flow };
  }

  observed(sample) {
    if (this.way.response !== "events") return this.fill(sample, ["reco"]);
    return { values: this.columns(sample, "reco"), ...(sample.weight && { weight: sample.weight }) };
  }

  /** The keys that describe a simulated sample. */
  simulated(given) {
    const { has } = this.experiment;
    const { response: form, weightFactor, impliedErrors } = this.way;
    const whole =
      weightFactor === 1
        ? given
        : { ...given, weight: given.truth.x.map((_, k) => weightFactor * (given.weight?.[k] ?? 1)) };
    const sample = has.efficiency ? this.reconstructedOf(whole) : whole;
    if (form === "events") {
      const [truth, reco] = [this.columns(sample, "truth"), this.columns(sample, "reco")];
      return { events: { truth, reco, ...(sample.weight && { weight: sample.weight }) } };
    }
    const flow = Boolean(has.flow);
    const cells = this.fill(sample, ["reco", "truth"], flow);
    const generated = this.fill(sample, ["truth"], flow);
    const rows = cells.values.length / generated.values.length;
    const perGenerated = (list, power) =>
      list.map((value, cell) => value && value / generated.values[Math.floor(cell / rows)] ** power);
    if (impliedErrors && generated.variances)
      cells.variances = perGenerated(cells.values, 1).map(
        (share, cell) => share * generated.variances[Math.floor(cell / rows)],
      );
    if (form === "probabilities") {
      cells.values = perGenerated(cells.values, 1);
      if (impliedErrors) delete cells.variances;
      else if (cells.variances) cells.variances = perGenerated(cells.variances, 2);
    }
    return {
      response: this.axes.length === 1 ? matrixOf(cells, rows) : cells,
      ...(!has.efficiency && { generated }),
      ...(has.fakes && { reconstructed: this.fill(sample, ["reco"], flow) }),
    };
  }

  /** The events within the reco range. */
  reconstructedOf({ truth, reco, weight }) {
    const isSeen = (_, k) =>
      this.axes.every(({ name, reco: edges }) => reco[name][k] >= edges[0] && reco[name][k] < edges.at(-1));
    const seen = (columns) =>
      Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.filter(isSeen)]));
    return { truth: seen(truth), reco: seen(reco), weight: weight?.filter(isSeen) };
  }

  efficiency() {
    const { simulation } = this.experiment;
    const all = this.fill({ ...simulation, weight: undefined }, ["truth"]);
    const seen = this.fill({ ...this.reconstructedOf(simulation), weight: undefined }, ["truth"]);
    const values = seen.values.map((count, j) => count / all.values[j]);
    return { ...all, values, variances: values.map((share, j) => (share * (1 - share)) / all.values[j]) };
  }

  backgrounds(sample) {
    return [{ name: "top", source: this.observed(sample), uncertainty: 0.2 }];
  }

  nominalBackgrounds() {
    const { has, background } = this.experiment;
    return has.background || has.variedBackground ? this.backgrounds(background) : [];
  }

  /** Correlated over about a third of x. */
  recoCovariance(size) {
    const places = this.places("reco");
    const errorAt = ({ along, across }) => size * (1.2 - along + 0.1 * across);
    return places.map((one) =>
      places.map((other) => errorAt(one) * errorAt(other) * Math.exp(-3 * Math.abs(one.along - other.along))),
    );
  }

  systematics() {
    const { has, simulation, otherSimulation, otherBackground, otherData } = this.experiment;
    const side = (factorAt) => this.simulated(reweighted(simulation, factorAt));
    const forms = {
      normalization: () => ({ normalization: 0.03 }),
      largeNormalization: () => ({ normalization: 0.15 }),
      reweighted: () => ({ up: side((x) => 1 + 0.1 * x), down: side((x) => 1 - 0.03 * x) }),
      ownSample: () => ({ up: this.simulated(otherSimulation) }),
      variedBackground: () => ({ up: { backgrounds: this.backgrounds(otherBackground) } }),
      variedData: () => ({ up: { data: this.observed(otherData) } }),
      covariance: () => ({ covariance: this.recoCovariance(4) }),
      relativeCovariance: () => ({ covariance: this.recoCovariance(0.03), relative: true }),
      universes: () => ({ universes: [1, 2, 3].map((u) => side((x) => 1 + 0.04 * Math.cos(2 * u + u * x))) }),
    };
    const list = Object.keys(forms).flatMap((name) => (has[name] ? [{ name, ...forms[name]() }] : []));
    return this.way.reversed ? list.reverse() : list;
  }

  options() {
    const { has, simulation, data, normalize } = this.experiment;
    const edges = (level) => this.byAxis((axis) => this.edgesOf(axis, level));
    const counts = this.fill(data, ["reco"]);
    const { variances = counts.values, ...shape } = counts;
    return {
      data: this.observed(data),
      ...this.simulated(simulation),
      ...(this.way.response === "events"
        ? { fineBins: edges("truth"), recoBins: edges("reco") }
        : { responseKind: this.way.response, ...(this.axes.length === 1 && { truthAxis: "y" }) }),
      simulationNoise: true,
      ...(has.efficiency && { efficiency: this.efficiency() }),
      ...(has.givenVariance && { variance: { ...shape, values: variances } }),
      backgrounds: this.nominalBackgrounds(),
      ...(has.interpolate && { interpolate: 3 }),
      ...(normalize && { normalize }),
      systematics: this.systematics(),
      bins: edges("wide"),
      ratioBend: 0.1,
      method: ["bias-aware", "po"],
      diagnostics: false,
    };
  }
}

/** A histogram of two axes as `values[x][y]`. */
function matrixOf({ values, variances, axes, flow }, rows) {
  const nested = (list) =>
    Array.from({ length: rows }, (_, i) => list.filter((_, cell) => cell % rows === i));
  const [xEdges, yEdges] = axes.map(({ edges }) => edges);
  return { values: nested(values), ...(variances && { variances: nested(variances) }), xEdges, yEdges, flow };
}
