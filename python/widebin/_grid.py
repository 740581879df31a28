"""A result's flat arrays, shaped by its axes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._errors import InputError
from ._record import Record

if TYPE_CHECKING:
    from ._results import Result

BY_BIN = (
    *("estimate", "lower", "upper", "half_width", "status", "bias", "at_least", "at_most"),
    *("truth", "coverage", "coverage_interval", "undercovers", "mean_width", "mean_width_error"),
)
BY_TWO_BINS = ("covariance", "statistical_covariance")


class Grid(Record):
    """Arrays with an index for each of `axes`. Any other is shaped by `array[grid.index]`."""

    axes: list[str]
    edges: dict[str, Floats]
    categories: dict[str, list[str]]
    index: NDArray[np.intp]
    estimate: Floats
    lower: Floats
    upper: Floats
    half_width: Floats


def grid_of(result: Result) -> Grid:
    names = [axis.name for axis in getattr(result, "axes", [])] or ["x"]
    spans = [spans_of(one, names) for one in result.bins]
    edges = {name: np.unique([span[k] for span in spans]).astype(float) for k, name in enumerate(names)}
    index = np.full([len(along) - 1 for along in edges.values()], -1)
    for number, span in enumerate(spans):
        cells = (slice(*np.searchsorted(along, ends)) for along, ends in zip(edges.values(), span))
        index[tuple(cells)] = number
    if not np.array_equal(np.sort(index, axis=None), np.arange(len(spans))):
        raise no_grid()

    categories = {}
    for k, name in enumerate(names):
        row = np.moveaxis(index, k, 0).reshape(index.shape[k], -1)[:, 0]
        labels = [getattr(result.bins[number], "categories", {}).get(name) for number in row]
        if None not in labels:
            categories[name] = labels
    fields: dict[str, Any] = {"axes": names, "edges": edges, "categories": categories, "index": index}
    for name in (*BY_BIN, *BY_TWO_BINS):
        flat = getattr(result, name, None)
        if flat is not None:
            fields[name] = flat[index][..., index] if name in BY_TWO_BINS else flat[index]
    if getattr(result, "predictions", ()):
        fields["predictions"] = {one.name: one.values[index] for one in result.predictions}
    return Grid(fields)


def spans_of(one: Record, names: list[str]) -> list[Any]:
    if "ranges" in one and set(one.ranges) == set(names):
        return [one.ranges[name] for name in names]
    if "ranges" not in one and "low" in one and "spectrum" not in one and len(names) == 1:
        return [(one.low, one.high)]
    raise no_grid()


def no_grid() -> InputError:
    return InputError("The bins do not fill a grid. Use the flat arrays, in the order of result.bins.")


def histogram_of(result: Result) -> Any:
    grid = result.grid
    try:
        import hist
    except ImportError:
        raise ImportError('to_hist() needs hist. Get it with "pip install hist".') from None
    described = {axis.name: axis for axis in getattr(result, "axes", [])}
    axes = []
    for name in grid.axes:
        words = described.get(name, result)
        variable, unit = getattr(words, "variable", name), getattr(words, "unit", None)
        naming = {"name": name, "label": f"{variable} [{unit}]" if unit else variable}
        if name in grid.categories:
            axes.append(hist.axis.StrCategory(grid.categories[name], **naming))
        else:
            # Flow bins would claim that nothing lies beyond the edges.
            axes.append(hist.axis.Variable(grid.edges[name], underflow=False, overflow=False, **naming))
    histogram = hist.Hist(*axes, storage=hist.storage.Weight())
    is_simulated = np.array([not getattr(one, "unsimulated", False) for one in result.bins])
    is_known = is_simulated[grid.index] & (grid.status == "ok")
    variances: Any = np.nan if result.covariance is None else np.diag(result.covariance)[grid.index]
    view = histogram.view()
    view["value"] = np.where(is_known, grid.estimate, np.nan)
    view["variance"] = np.where(is_known, variances, np.nan)
    return histogram
