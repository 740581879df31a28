"""What unfold, coverage and compare return."""

from __future__ import annotations

import importlib.util
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Mapping, Sequence, Union

import numpy as np

from ._arrays import Floats
from ._call import Call, calling
from ._errors import InputError
from ._grid import Grid, grid_of, histogram_of
from ._record import Record, fields_of
from ._spelling import camel

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FilePath = Union[str, "os.PathLike[str]"]


class Stored(Record):
    """What the command can write as JSON, and so in every other format."""

    warnings: list[Record]
    provenance: Record

    def __init__(self, answer: Mapping[str, Any], fields: Mapping[str, Any]) -> None:
        super().__init__(fields)
        self._stored: str = answer["stored"]
        self._text: str = answer["text"]
        self._inputs: list[str] = answer["inputs"]

    def save(
        self,
        path: FilePath,
        *,
        plot: str | None = None,
        log_y: bool | None = None,
        figure: Mapping[str, Any] | str | None = None,
        percent: bool = False,
    ) -> None:
        """Writes what the ending names, as --out does.

        Example:
            >>> result.save("spectrum.svg", figure={"style": "publication", "label": "Preliminary"})

        Args:
            path: the file. One without an ending is a folder for HEPData.
            plot: which plot a picture shows, as --plot names it.
            log_y: whether its y axis is logarithmic. By default the spectrum decides.
            figure: changes fields of the result's own for this file. A word is the style.
            percent: the tables of a .tex or .html file give errors in percent, by group.
        """
        name = os.path.expanduser(path)
        is_folder = name.endswith(("/", os.sep)) or not Path(name).suffix or Path(name).is_dir()
        words = [f"--hepdata={name}" if is_folder else f"--out={name}"]
        if plot is not None:
            words.append(f"--plot={plot}")
        if percent:
            words.append("--percent")
        if log_y is not None:
            words.append("--log-y" if log_y else "--no-log-y")
        if figure is not None:
            given = {"style": figure} if isinstance(figure, str) else figure
            settings = {camel(key): np.asarray(value, dtype=object).tolist() for key, value in given.items()}
            words.append(f"--figure={json.dumps(settings, ensure_ascii=False)}")
        with calling() as call:
            call.run(["show", self._file_for(call), *words], inputs=self._inputs, wants="files")

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the command writes, parsed.

        Example:
            >>> result.to_dict()["format"]
            'widebin-result'
        """
        return dict(json.loads(self._stored))

    def _file_for(self, call: Call) -> str:
        path = call.folder / "result.json"
        path.write_text(self._stored, "utf-8")
        return str(path)

    def __repr__(self) -> str:
        invalid = [f"Do not use: {one.message}\n" for one in self.warnings if one.severity == "invalid"]
        return "".join([*invalid, self._text]).rstrip()

    def _repr_html_(self) -> str:
        with calling() as call:
            return str(call.run(["show", self._file_for(call)], wants="html")["html"])


class Result(Stored):
    """It has each field of the stored result, and each of its headline: the first method with intervals."""

    level: float
    bins: list[Record]
    methods: dict[str, Record]
    method: str

    def __init__(self, answer: Mapping[str, Any], stored: Mapping[str, Any]) -> None:
        fields = fields_of(stored)
        methods = fields["methods"]
        # minimax gives only widths, and is the headline only where it is alone.
        method = min(methods, key=lambda name: "widths" in methods[name])
        super().__init__(answer, {**vars(methods[method]), **fields, "method": method})

    @property
    def edges(self) -> Floats | None:
        """Of the wide bins, where they follow each other along one axis. Otherwise see `bins`."""
        lows, highs = ([getattr(one, end, None) for one in self.bins] for end in ("low", "high"))
        if None in lows or lows[1:] != highs[:-1] or len(getattr(self.bins[0], "ranges", ())) > 1:
            return None
        return np.array([*lows, highs[-1]], dtype=np.float64)

    @property
    def grid(self) -> Grid:
        """The arrays over the bins, with an index for each axis. Raises where the bins do not fill a grid."""
        return grid_of(self)


class UnfoldResult(Result):
    """An unbounded end is infinite. Where no allowed spectrum fits, the ends are NaN."""

    estimate: Floats
    lower: Floats
    upper: Floats
    half_width: Floats
    covariance: Floats | None = None
    predictions: Sequence[Record] = ()
    pulls: Sequence[Record] = ()

    def plot(
        self,
        ax: Axes | Iterable[Any] | None = None,
        *,
        ratio_ax: Axes | Iterable[Any] | None = None,
        method: str | None = None,
        along: str | None = None,
        spread: float = 1,
        per_width: bool = True,
        log_x: bool | None = None,
        log_y: bool | None = None,
        predictions: bool = True,
        legend: bool = True,
        **style: Any,
    ) -> Axes:
        """Draws the intervals and the predictions with matplotlib, and gives the first Axes.

        It follows `log_x`, `y_range` and `ratio_range` of the result's `figure`.

        Example:
            >>> import matplotlib.pyplot as plt
            >>> figure, (top, bottom) = plt.subplots(2, sharex=True)
            >>> ax = result.plot(top, ratio_ax=bottom, color="black")

        Args:
            ax: where to draw. Slices of several axes are overlaid on one, or take one each from a list.
                By default the current Axes, or for slices a new figure.
            ratio_ax: where to draw the ratios to the estimates.
            method: whose intervals to draw, if not the first's.
            along: the axis that the slices run along.
            spread: each overlaid slice is drawn this many times as high as the one before.
            per_width: divide contents by the bins' widths. An open bin is as wide as its neighbour.
            log_x, log_y: by default the spectrum decides, on Axes that are still empty.
            predictions: draw the predictions, each with its `color` and its band.
            legend: draw a legend on the first Axes.
            style: goes to `errorbar`, such as `color`, `marker` and `label`.
        """
        if not 0 < spread < np.inf:
            raise InputError(f"spread is {spread}, but must be a positive number, such as 10.")
        if importlib.util.find_spec("matplotlib") is None:
            raise ImportError('plot() needs matplotlib. Get it with "pip install matplotlib", or use save().')
        from ._plot import Plot

        with calling() as call:
            keys = {} if along is None else {"along": along}
            outline = json.loads(call.run(["show", self._file_for(call)], keys=keys, wants="plot")["plot"])
        return Plot(self, outline, method).draw(
            ax,
            ratio_ax,
            per_width=per_width,
            spread=spread,
            log_x=log_x,
            log_y=log_y,
            predictions=predictions,
            legend=legend,
            style=style,
        )

    def to_hist(self) -> Any:
        """The estimates as a `hist.Hist`. A bin whose interval lacks an end is NaN.

        Its variances are the covariance's diagonal, or NaN where there is none. They leave out the bias and
        the correlations, so quote `lower` and `upper`.

        Example:
            >>> result.to_hist().values().round()  # doctest: +SKIP
            array([1800.,  400.])
        """
        return histogram_of(self)


class CoverageResult(Result):
    """`coverage` is the share of the toys in which each interval held the `truth`.

    With `keep_toys`, `per_toy` has `estimate`, `lower`, `upper`, `half_width` and `status` as toys × bins.
    """

    toys: int
    coverage: Floats
    coverage_interval: Floats
    mean_width: Floats
    per_toy: Record

    @property
    def truth(self) -> Floats:
        return np.array([one.truth for one in self.bins], dtype=np.float64)


class MeasurementsResult(Stored):
    """Several spectra. The covariances are over the bins of `measurements`, in their order."""

    measurements: dict[str, UnfoldResult]
    derived: dict[str, UnfoldResult]
    covariance: Floats
    statistical_covariance: Floats
    predictions: Sequence[Record] = ()

    def __init__(self, answer: Mapping[str, Any], stored: Mapping[str, Any]) -> None:
        def spectrum(name: str) -> UnfoldResult:
            own = {**answer["spectra"][name], "inputs": answer["inputs"]}
            return UnfoldResult(own, json.loads(own["fields"]))

        names = {"measurements": stored["order"], "derived": stored["derived"]}
        fields = fields_of({key: value for key, value in stored.items() if key not in names})
        spectra = {key: {name: spectrum(name) for name in listed} for key, listed in names.items()}
        super().__init__(answer, {**fields, **spectra})
