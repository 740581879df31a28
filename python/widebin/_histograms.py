"""Histograms of other libraries, written in UHI's own zip format, which the command reads."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import Floats, floats_of, write_zip
from ._errors import InputError, warn


@dataclass
class Axis:
    """It has edges or categories."""

    edges: Floats | None = None
    categories: list[str] | None = None
    underflow: bool = False
    overflow: bool = False
    metadata: dict[str, str] = field(default_factory=dict)


@dataclass
class Histogram:
    """The contents are indexed [x][y]…, and have the flow bins that the axes have."""

    axes: list[Axis]
    values: Floats
    variances: Floats | None = None
    title: str = ""

    def write(self, path: Path) -> None:
        members: dict[str, Any] = {"values.npy": self.values}
        storage = {"type": "double", "values": "values.npy"}
        # Every library gives the counts as the variances of unweighted events.
        if self.variances is not None and not np.array_equal(self.variances, self.values):
            members["variances.npy"] = self.variances
            storage.update(type="weighted", variances="variances.npy")
        axes = []
        for k, axis in enumerate(self.axes):
            bins: dict[str, Any] = {"type": "category_str", "categories": axis.categories}
            if axis.edges is not None:
                members[f"edges{k}.npy"] = axis.edges
                bins = {"type": "variable", "edges": f"edges{k}.npy"}
            axes.append(dict(bins, underflow=axis.underflow, overflow=axis.overflow, metadata=axis.metadata))
        described = {"uhi_schema": 1, "axes": axes, "storage": storage, "metadata": {"title": self.title}}
        write_zip(path, {**members, "histogram.json": described})


def histogram_of(value: Any, where: str) -> Histogram | None:
    """None for what is no histogram."""
    if all(hasattr(value, name) for name in ("GetNcells", "GetBinContent", "GetSumw2N", "GetXaxis")):
        return from_root(value, where)
    if hasattr(value, "axes") and callable(getattr(value, "values", None)):
        return from_uhi(value, where)
    return from_numpy(value) if isinstance(value, tuple) else None


def means_error(where: str) -> InputError:
    return InputError(f"{where} is a profile: it holds means, not counts. Give a histogram of events.")


def from_uhi(source: Any, where: str) -> Histogram:
    kind = getattr(source, "kind", "COUNT")
    if getattr(kind, "value", kind) != "COUNT":
        raise means_error(where)
    # The protocol itself has no flow bins, but the libraries agree on this keyword.
    try:
        values, flow = source.values(flow=True), {"flow": True}
    except TypeError:
        values, flow = source.values(), {}
    values = np.array(values, dtype=np.float64, order="C")
    try:
        variances = source.variances(**flow) if hasattr(source, "variances") else None
    except TypeError:
        raise InputError(f"{where} has flow bins in values() but not in variances(). Give a file.") from None
    if variances is not None:
        variances = np.array(variances, dtype=np.float64, order="C")
    if values.ndim != len(source.axes):
        raise InputError(f"{where} has {len(source.axes)} axes, but its values() have {values.ndim}.")
    axes = [axis_of(axis, stored, where) for axis, stored in zip(source.axes, values.shape)]
    if not flow and any(map(claims_flow, source.axes)):
        message = f"{where} has flow bins but does not give them, so they are left out. Give it in a file."
        warn("flow-unread", "caution", message)
    return Histogram(axes, values, variances, text_of(source, "title") or text_of(source, "label"))


def claims_flow(axis: Any) -> bool:
    traits = getattr(axis, "traits", None)
    return any(getattr(traits, side, False) for side in ("underflow", "overflow"))


def axis_of(source: Any, stored: int, where: str) -> Axis:
    # Not by iteration: an axis of uproot can be indexed past its end.
    axis = binned([source[k] for k in range(len(source))], source, where)
    traits = getattr(source, "traits", None)
    flow_bins = stored - len(source)
    # uproot always adds two, and boost-histogram those that its traits name.
    axis.underflow, axis.overflow = (
        flow_bins == 2 or (flow_bins == 1 and bool(getattr(traits, side, False)))
        for side in ("underflow", "overflow")
    )
    if axis.underflow + axis.overflow != flow_bins:
        raise InputError(
            f"{where} has {stored} values along an axis of {len(source)} bins, "
            "and the axis does not say which are flow bins."
        )
    if hasattr(source, "member"):
        axis.metadata = {"label": str(source.member("fTitle"))}
    else:
        axis.metadata = {key: text_of(source, key) for key in ("name", "label")}
    return axis


def binned(bins: list[Any], source: Any, where: str) -> Axis:
    if not bins:
        raise InputError(f"{where} has an axis without bins. Fill it first.")
    if np.ndim(bins[0]) == 1:
        lows, highs = np.array(bins, dtype=np.float64).T
        widths = np.abs(highs - lows)
        slack = 1e-9 * min(widths[np.isfinite(widths)], default=0.0)
        if not np.allclose(lows[1:], highs[:-1], rtol=1e-9, atol=slack):
            raise InputError(f"{where} has gaps between its bins. Give bins that touch.")
        return Axis(edges=np.append(lows, highs[-1]))
    are_whole = all(isinstance(one, (int, np.integer)) for one in bins)
    is_category = "Category" in type(source).__name__
    if are_whole and not is_category and bins == list(range(bins[0], bins[0] + len(bins))):
        return Axis(edges=np.arange(len(bins) + 1, dtype=np.float64) + bins[0])
    return Axis(categories=[str(one) for one in bins])


def text_of(source: Any, key: str) -> str:
    # boost-histogram warns if it is asked for metadata that was never set.
    metadata = getattr(source, "__dict__", {}).get("metadata")
    text = getattr(source, key, None) or (metadata.get(key) if isinstance(metadata, dict) else None)
    return text if isinstance(text, str) else ""


def from_root(source: Any, where: str) -> Histogram:
    """By ROOT's own methods, since PyROOT's first UHI hides the flow bins, and older releases have none."""
    if source.ClassName().startswith("TProfile"):
        raise means_error(where)
    root_axes = [getattr(source, f"Get{name}axis")() for name in "XYZ"[:source.GetDimension()]]
    shape = [axis.GetNbins() + 2 for axis in root_axes]
    cells = range(source.GetNcells())
    if source.ClassName().startswith("TH2Poly") or len(cells) != np.prod(shape):
        raise InputError(f"{where} has bins that are not on a grid. Give a TH1, TH2 or TH3.")

    def contents(read: Any) -> Floats:
        flat = np.array([read(cell) for cell in cells], dtype=np.float64)
        return np.ascontiguousarray(flat.reshape(shape, order="F"))

    values = contents(source.GetBinContent)
    variances = contents(source.GetSumw2().At) if source.GetSumw2N() else None
    return Histogram([root_axis(axis) for axis in root_axes], values, variances, str(source.GetTitle()))


def root_axis(source: Any) -> Axis:
    numbers = range(1, source.GetNbins() + 1)
    labels = [str(source.GetBinLabel(k)) for k in numbers]
    axis = Axis(underflow=True, overflow=True, metadata={"label": str(source.GetTitle())})
    if all(labels):
        axis.categories = labels
    else:
        axis.edges = np.array([*map(source.GetBinLowEdge, numbers), source.GetBinUpEdge(numbers[-1])])
    return axis


def from_numpy(parts: tuple[Any, ...]) -> Histogram | None:
    """What numpy.histogram, histogram2d and histogramdd return."""
    if len(parts) < 2 or not isinstance(parts[0], np.ndarray):
        return None
    values = floats_of(parts[0])
    is_list = len(parts) == 2 and isinstance(parts[1], (list, tuple))
    is_nested = is_list and all(np.ndim(one) == 1 for one in parts[1])
    edges = [floats_of(one) for one in (parts[1] if is_nested else parts[1:])]
    shapes = [None if one is None else one.shape for one in edges]
    if values is None or shapes != [(bins + 1,) for bins in values.shape]:
        return None
    return Histogram([Axis(edges=one) for one in edges], values)
