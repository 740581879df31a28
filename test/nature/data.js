import { recoBinning } from "./grid-histograms.js";

/** Events of one weight: `share` of nature's number, in the reco bins that the stream `takes`. */
function streamsOf({ spread = [{ weight: 1, share: 1 }], prescale }, { recoEdges }) {
  if (!prescale) return spread;
  const isLow = (bin) => recoEdges[bin % (recoEdges.length - 1)] < prescale.below;
  return spread.flatMap(({ weight, share }) => [
    { weight: weight * prescale.factor, share: share / prescale.factor, takes: isLow },
    { weight, share, takes: (bin) => !isLow(bin) },
  ]);
}

function added(one, other) {
  const sum = (field) => one[field].map((value, i) => value + other[field][i]);
  return { values: sum("values"), variances: sum("variances") };
}

/**
 * Draws the keys that hold the data of some worlds. The recording may have:
 * - `spread`: weights, as a sample's. `prescale`: `{factor, below}`, a trigger that keeps one in so many low events.
 * - `givesVariance`: the sums of squared weights, or the counts, are given as `variance`.
 * - `dropped`: a tighter cut loses this share of the very same events, and the real loss is uncertain by as much.
 */
export function dataDrawer(recording = {}, axes, route) {
  const { spread, prescale, givesVariance, dropped } = recording;
  const streams = streamsOf(recording, axes);
  const hasErrors = (spread || prescale) && !givesVariance;
  const histogram = ({ values, variances }) => ({
    values,
    ...(hasErrors && { variances }),
    ...recoBinning(axes),
  });

  function record(worlds, size, random) {
    const recordStream = (world, { weight, share, takes = () => true }) => {
      const counts = route.observe(world, size * share, axes, random);
      const values = counts.map((count, bin) => (takes(bin) ? weight * count : 0));
      return { values, variances: values.map((value) => weight * value) };
    };
    return worlds.flatMap((world) => streams.map((stream) => recordStream(world, stream))).reduce(added);
  }

  const keysOf = (data) => ({ data: histogram(data), ...(givesVariance && { variance: data.variances }) });
  return (worlds, random, drawPull) => {
    if (!dropped) return keysOf(record(worlds, 1, random));
    const size = 1 - dropped * drawPull();
    const [kept, lost] = [1 - dropped, dropped].map((share) => record(worlds, size * share, random));
    return { ...keysOf(added(kept, lost)), systematics: [{ name: "cut", up: { data: histogram(kept) } }] };
  };
}
