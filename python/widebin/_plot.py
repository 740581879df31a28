"""Draws a result with matplotlib. Fonts, sizes and colours are those of rcParams.

The slices and the words come from src/cli/caller-plot.ts.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import matplotlib.pyplot as plt
import numpy as np

from ._arrays import Floats
from ._errors import InputError
from ._plot_marks import Place, draw_intervals, draw_prediction
from ._record import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._results import UnfoldResult


class Plot:
    def __init__(self, result: UnfoldResult, outline: Mapping[str, Any], method: str | None) -> None:
        self.result, self.outline = result, outline
        self.name = method or result.method
        if self.name not in outline["methods"]:
            others = ", ".join(outline["methods"]) or "no other method"
            raise InputError(f"There are no intervals of {self.name} to draw. The result has {others}.")
        self.figure = vars(getattr(result, "figure", Record({})))
        method_used = result.methods[self.name]
        is_known = np.array([not getattr(one, "unsimulated", False) for one in result.bins])
        self.is_empty = is_known & (method_used.status == "empty")
        self.ends = np.where(is_known, [method_used.lower, method_used.upper], np.nan)
        # Where an end is missing, the best fit is one of many that are as good.
        self.estimate = np.where(is_known & (method_used.status == "ok"), method_used.estimate, np.nan)

    def draw(
        self,
        ax: Any,
        ratio_ax: Any,
        *,
        per_width: bool,
        spread: float,
        log_x: bool | None,
        log_y: bool | None,
        predictions: bool,
        legend: bool,
        style: Mapping[str, Any],
    ) -> Axes:
        slices = self.outline["slices"]
        mains = for_each(slices, new_axes(len(slices)) if ax is None else ax, "ax")
        ratios = [None] * len(slices) if ratio_ax is None else for_each(slices, ratio_ax, "ratio_ax")
        is_overlaid = len(slices) > len(set(mains))
        fresh = [one for one in dict.fromkeys(mains) if not one.has_data()]
        log_x = self.figure.get("log_x") if log_x is None else log_x
        # The figure's range is of contents that are divided by the widths.
        is_undivided = not per_width and any(one["yLabelPerWidth"] for one in slices)
        y_range = None if is_undivided else self.figure.get("y_range")
        reaches_zero = y_range is not None and y_range[0] <= 0
        if log_y and reaches_zero:
            raise InputError("The figure's y_range reaches zero, so y has no logarithm. Leave log_y out.")
        log_y = False if reaches_zero else log_y

        shown = list(zip(self.result.predictions, self.outline["predictions"])) if predictions else []
        colours: dict[str, Any] = {}
        heights: list[Floats] = []
        for number, (piece, main, ratio) in enumerate(zip(slices, mains, ratios)):
            grows = self.outline["logXOverlaid"] if is_overlaid else piece["logX"]
            is_log = True if log_x is None and main in fresh and grows else log_x
            place = Place(piece, main, is_log)
            y_label = per_width and piece["yLabelPerWidth"]
            factor = spread**number if is_overlaid else 1.0
            divisors = (np.diff(place.edges) if y_label else np.ones(len(place.bins))) / factor
            heights.append(self.ends[1, place.bins] / divisors)
            own = dict(style)
            own["label"] = self.label_of(piece, factor, is_overlaid, own.get("label"))
            own["color"] = self.intervals_on(main, place, divisors, own)
            is_first = main not in mains[:number]
            for prediction, name in shown:
                look = {"color": colours.get(name, getattr(prediction, "color", None))}
                look["label"] = name if is_first else None
                colours[name] = draw_prediction(main, place, prediction, divisors, look)
            name_axes(main, piece["xLabel"] if ratio is None else "", y_label or piece["yLabel"])
            if piece["label"] and not is_overlaid and not main.get_title():
                main.set_title(piece["label"])
            if ratio is not None:
                place = Place(piece, ratio, is_log)
                divisors = np.where(self.estimate > 0, self.estimate, np.nan)[place.bins]
                self.intervals_on(ratio, place, divisors, {**own, "label": None})
                for prediction, name in shown:
                    draw_prediction(ratio, place, prediction, divisors, {"color": colours[name]})
                name_axes(ratio, piece["xLabel"], "Ratio to data")
                if "ratio_range" in self.figure:
                    ratio.set_ylim(self.figure["ratio_range"])

        is_steep = spans_decades(np.concatenate(heights))
        for main in dict.fromkeys(mains):
            if log_y is not None or (is_steep and main in fresh):
                main.set_yscale("linear" if log_y is False else "log")
            if is_overlaid and legend and main in fresh:
                leave_room(main)
            if y_range is not None:
                main.set_ylim(y_range)
            self.raise_alarm(main)
        if legend:
            mains[0].legend(title=self.whole_label(style.get("label")) if is_overlaid else None)
        return mains[0]

    def intervals_on(self, ax: Axes, place: Place, divisors: Floats, style: Mapping[str, Any]) -> Any:
        lower, upper = self.ends[:, place.bins] / divisors
        for x in place.centres[self.is_empty[place.bins]]:
            ax.text(x, 0.5, "empty", transform=ax.get_xaxis_transform(), rotation=90, ha="center")
        return draw_intervals(ax, place, self.estimate[place.bins] / divisors, lower, upper, style)

    def whole_label(self, given: str | None) -> str:
        if given is not None:
            return given
        parts = ["Expected" if getattr(self.result, "expected", False) else "Data"]
        if len(self.outline["methods"]) > 1 or self.result.methods[self.name].guarantee == "none":
            parts.append(self.outline["methods"][self.name])
        label = f"{', '.join(parts)} ({self.outline['level']})"
        return label.replace("%", r"\%") if plt.rcParams["text.usetex"] else label

    def label_of(self, piece: Mapping[str, Any], factor: float, is_overlaid: bool, given: str | None) -> str:
        if not is_overlaid:
            return self.whole_label(given)
        power = round(math.log10(factor))
        is_power = abs(power) > 1 and math.isclose(factor, 10.0**power)
        times = rf"$\mathdefault{{10^{{{power}}}}}$" if is_power else f"{factor:g}"
        return str(piece["label"]) if factor == 1 else f"{piece['label']} (×{times})"

    def raise_alarm(self, ax: Axes) -> None:
        if self.outline["alarm"]:
            text = self.outline["alarm"].replace(": ", ":\n")
            look = {"color": "red", "zorder": 9, "bbox": {"facecolor": ax.get_facecolor(), "alpha": 0.8}}
            ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", **look)


def new_axes(count: int) -> Any:
    if count == 1:
        return plt.gca()
    columns = math.ceil(math.sqrt(count))
    rows = math.ceil(count / columns)
    size = np.multiply(plt.rcParams["figure.figsize"], [columns, rows]) * 0.8
    figure = plt.figure(figsize=size, constrained_layout=True)
    return [figure.add_subplot(rows, columns, number + 1) for number in range(count)]


def for_each(slices: Sequence[Mapping[str, Any]], given: Any, name: str) -> list[Any]:
    """The axes of each slice: its own, or one for all."""
    axes = list(np.ravel(given))
    if not all(isinstance(one, plt.Axes) for one in axes):
        raise InputError(f"{name} must be matplotlib's Axes, or a list of them, as plt.subplots() gives.")
    if len(axes) == len(slices):
        return axes
    if len(axes) != 1:
        raise InputError(f"{name} has {len(axes)} Axes for {len(slices)} slices. Give one, or one for each.")
    if len({(one["xLabel"], one["yLabelPerWidth"], str(one["names"])) for one in slices}) > 1:
        raise InputError(f"The slices run along different axes. Give {name} a list of {len(slices)} Axes.")
    return axes * len(slices)


def leave_room(ax: Axes) -> None:
    """Overlaid slices fill the frame, and their legend is long."""
    scale = ax.yaxis.get_transform()
    bottom, top = scale.transform(ax.get_ylim())
    ax.set_ylim(scale.inverted().transform([bottom, top + (top - bottom) / 2]))


def name_axes(ax: Axes, x_label: str, y_label: str) -> None:
    if not ax.get_xlabel():
        ax.set_xlabel(x_label)
    if not ax.get_ylabel():
        ax.set_ylabel(y_label)


def spans_decades(heights: Floats) -> bool:
    finite = heights[np.isfinite(heights) & (heights != 0)]
    return bool(finite.size and 0 < 50 * finite.min() < finite.max())
