"""The marks of one slice on matplotlib's Axes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Mapping

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import LogFormatter

from ._arrays import Floats
from ._errors import InputError
from ._record import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Beyond any range that a user will choose, and still within what a renderer can clip.
FAR = 1e4


class Place:
    """Where the bins of a slice lie. Making it sets the x axis up for them."""

    def __init__(self, piece: Mapping[str, Any], ax: Axes, log_x: bool | None) -> None:
        self.bins: list[int] = piece["bins"]
        given = np.array(piece["edges"] or np.arange(len(self.bins) + 1) - 0.5, dtype=np.float64)
        self.edges = closed(given)
        if piece["names"]:
            ax.set_xticks(range(len(self.bins)))
            ax.set_xticklabels(piece["names"])
            ax.set_xticks([], minor=True)
        elif log_x is not None:
            self.set_scale(ax, log_x)
        scale = ax.xaxis.get_transform()
        placed = scale.transform(self.edges)
        self.centres: Floats = scale.inverted().transform((placed[:-1] + placed[1:]) / 2)
        if not np.isfinite(given).all():
            # An open bin's drawn end is no value, so no tick may say that it is.
            ax.set_xticks(self.edges)
            ax.set_xticklabels([f"{edge:g}".replace("inf", "∞").replace("-", "−") for edge in given])
            ax.set_xticks([], minor=True)
        ax.margins(x=0)

    def set_scale(self, ax: Axes, is_log: bool) -> None:
        if is_log and self.edges[0] < 0:
            raise InputError("The bins reach below zero, so x cannot be logarithmic. Give log_x=False.")
        if is_log and self.edges[0] == 0:
            ax.set_xscale("symlog", linthresh=self.edges[1], linscale=0.3, subs=range(2, 10))
        else:
            ax.set_xscale("log" if is_log else "linear")
            if is_log and 1 <= self.edges[0] and self.edges[-1] <= 1e4:
                # These write 400, and not 4 × 10².
                ax.xaxis.set_major_formatter(LogFormatter())
                ax.xaxis.set_minor_formatter(LogFormatter())


def closed(edges: Floats) -> Floats:
    """An open bin is drawn as wide as its neighbour, as in the command's plots."""
    finite = edges[np.isfinite(edges)]
    if len(finite) == 0:
        return np.array([0.0, 1.0])
    widths = np.diff(finite) if len(finite) > 1 else np.ones(1)
    return np.nan_to_num(edges, neginf=finite[0] - widths[0], posinf=finite[-1] + widths[-1])


def draw_intervals(
    ax: Axes, place: Place, estimate: Floats, lower: Floats, upper: Floats, style: Mapping[str, Any]
) -> Any:
    """Gives the colour. A bar is its interval, wherever the estimate lies."""
    x = place.centres
    is_bounded = np.isfinite(lower) & np.isfinite(upper)
    low, high = np.where(is_bounded, [lower, upper], np.nan)
    anchor = np.clip(np.where(np.isnan(estimate), low, estimate), low, high)
    usual: dict[str, Any] = {"fmt": "o", "zorder": 3}
    bars = ax.errorbar(
        x,
        anchor,
        xerr=[x - place.edges[:-1], place.edges[1:] - x],
        yerr=[anchor - low, high - anchor],
        **{**usual, **style},
    )
    points = bars.lines[0]
    colour = bars.lines[2][0].get_color()[0] if points is None else points.get_color()
    if points is not None:
        points.set_ydata(estimate)
    ends = np.concatenate([estimate, lower, upper])
    known = ends[np.isfinite(ends)]
    ax.update_datalim([(edge, y) for edge in place.edges[[0, -1]] for y in (known if known.size else [1])])

    far = FAR * (np.abs(known).max(initial=0) or 1)
    for k in np.flatnonzero(np.isinf(lower) | np.isinf(upper)):
        # These artists take no part in the choice of the limits.
        ax.add_artist(Line2D([x[k]] * 2, np.clip([lower[k], upper[k]], -far, far), color=colour))
        for end, height, marker in ((lower[k], 0.015, "v"), (upper[k], 0.985, "^")):
            if np.isinf(end):
                frame = ax.get_xaxis_transform()
                ax.add_artist(Line2D([x[k]], [height], marker=marker, color=colour, transform=frame))
    ax.autoscale_view()
    return colour


def draw_prediction(
    ax: Axes, place: Place, prediction: Record, divisors: Floats, style: Mapping[str, Any]
) -> Any:
    """Gives the colour."""

    def heights(name: str) -> Floats:
        return np.repeat(prediction[name][place.bins] / divisors, 2)

    x = np.repeat(place.edges, 2)[1:-1]
    [line] = ax.plot(x, heights("values"), marker="", **style)
    if "up" in prediction:
        ax.fill_between(x, heights("down"), heights("up"), color=line.get_color(), alpha=0.25, linewidth=0)
    return line.get_color()
