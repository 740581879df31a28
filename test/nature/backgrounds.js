import { drawEvents } from "./events.js";
import { recoBinning } from "./grid-histograms.js";
import { expectedReco } from "./quadrature.js";
import { makeSample } from "./world.js";

/** The world of a background as it really is, with its normalisation and its generator pulled. */
export function actualBackground({ world, uncertainty = 0, other }, drawPull) {
  const size = Math.max(0, 1 + uncertainty * drawPull());
  const toOther = other ? drawPull() : 0;
  const change = (x) => (other ? toOther * (other.world.density(x) - world.density(x)) : 0);
  return { ...world, density: (x) => size * Math.max(0, world.density(x) + change(x)) };
}

function sourceDrawer({ world, controlSize, asEvents }, axes, route) {
  const known = expectedReco(world, axes);
  function drawControl(random) {
    if (asEvents) {
      const [{ reco }] = drawEvents([world], makeSample({ size: controlSize }), random);
      return { values: reco.filter((value) => !Number.isNaN(value)) };
    }
    const values = route.observe(world, controlSize, axes, random);
    return { values, variances: values, ...recoBinning(axes) };
  }
  return (random) =>
    controlSize ? { source: drawControl(random), scale: 1 / controlSize } : { source: known };
}

/**
 * Draws the keys that describe backgrounds, each `{world, uncertainty?, controlSize?, asEvents?, other?}`. With no
 * control sample, the shape is exact. `other` is another generator's `{world, controlSize?}`, one sigma away.
 */
export function backgroundsDrawer(backgrounds, axes, route) {
  const drawers = backgrounds.map((background, k) => ({
    stated: {
      name: `background ${k + 1}`,
      ...(background.uncertainty && { uncertainty: background.uncertainty }),
    },
    drawNominal: sourceDrawer(background, axes, route),
    drawOther: background.other && sourceDrawer(background.other, axes, route),
  }));
  return (random) => {
    const nominal = drawers.map(({ stated, drawNominal }) => ({ ...stated, ...drawNominal(random) }));
    const systematics = drawers.flatMap(({ stated: { name }, drawOther }, k) => {
      if (!drawOther) return [];
      return {
        name: `generator of ${name}`,
        up: { backgrounds: nominal.with(k, { name, ...drawOther(random) }) },
      };
    });
    return {
      ...(nominal.length > 0 && { backgrounds: nominal }),
      ...(systematics.length > 0 && { systematics }),
    };
  };
}
