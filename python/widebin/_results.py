"""What unfold, coverage and compare return."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any, Mapping, Sequence, Union

import numpy as np

from ._arrays import Floats
from ._call import Call, calling
from ._record import Record, fields_of
from ._spelling import camel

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
        figure: Mapping[str, str] | str | None = None,
    ) -> None:
        """Writes what the ending names, as --out does. A path without one is a folder for HEPData.

        `figure` changes the result's {style, label, conditions, y_label} for this file. A word is the style.
        """
        name = os.path.expanduser(path)
        is_folder = name.endswith(("/", os.sep)) or not Path(name).suffix or Path(name).is_dir()
        words = [f"--hepdata={name}" if is_folder else f"--out={name}"]
        if plot is not None:
            words.append(f"--plot={plot}")
        if log_y is not None:
            words.append("--log-y" if log_y else "--no-log-y")
        if figure is not None:
            given = {"style": figure} if isinstance(figure, str) else figure
            settings = {camel(key): text for key, text in given.items()}
            words.append(f"--figure={json.dumps(settings, ensure_ascii=False)}")
        with calling() as call:
            call.run(["show", self._file_for(call), *words], inputs=self._inputs, wants="files")

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the command writes, parsed."""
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


class UnfoldResult(Result):
    """An unbounded end is infinite. Where no allowed spectrum fits, the ends are NaN."""

    estimate: Floats
    lower: Floats
    upper: Floats
    covariance: Floats | None = None
    predictions: Sequence[Record] = ()
    pulls: Sequence[Record] = ()


class CoverageResult(Result):
    """`coverage` is the share of the toys in which each interval held the `truth`."""

    toys: int
    coverage: Floats
    coverage_interval: Floats
    mean_width: Floats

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
