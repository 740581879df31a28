"""The functions of the package. Each runs the command of the same name."""

from __future__ import annotations

import json
import os
from typing import Any, Mapping, cast

from ._call import calling
from ._errors import InputError, warn
from ._keys import analysis_keys
from ._progress import Progress
from ._results import CoverageResult, FilePath, MeasurementsResult, Result, Stored, UnfoldResult
from ._spelling import respelled


def unfold(
    analysis: FilePath | None = None, *, jobs: int | None = None, progress: Progress = None, **keys: Any
) -> UnfoldResult:
    """Gives a confidence interval for each wide bin.

    The keys are those of an analysis file, in snake case. A source is a path such as "sim.root:pt", an array,
    or a histogram of hist, uproot, PyROOT or NumPy. With `measurements`, here or in the file, the result is a
    `MeasurementsResult`.

    Example:
        >>> import numpy as np
        >>> response = np.eye(6) / 2  # Half of the events are seen, each in its own bin.
        >>> keys = {"response": response, "truth_axis": "columns", "bins": [0, 3, 6], "method": "ls"}
        >>> result = widebin.unfold(data=[400, 300, 200, 100, 60, 40], **keys)
        >>> result.estimate.round()
        array([1800.,  400.])

    Args:
        analysis: the path of an analysis file. The keys that are given here win over it
        jobs: the most threads to use
        progress: True, False, or a function that takes each line of progress
    """
    return cast(UnfoldResult, analyse(["unfold"], analysis, jobs, progress, keys))


def coverage(
    analysis: FilePath | None = None,
    *,
    jobs: int | None = None,
    progress: Progress = None,
    checkpoint: FilePath | None = None,
    **keys: Any,
) -> CoverageResult:
    """Measures how often the intervals hold the truth, over `toys` pseudo-experiments.

    It takes what `unfold` takes, and the keys of a study.

    Example:
        >>> import numpy as np
        >>> response = np.eye(6) / 2  # Half of the events are seen, each in its own bin.
        >>> keys = {"response": response, "truth_axis": "columns", "bins": [0, 3, 6], "method": "ls"}
        >>> study = widebin.coverage(truth=[800, 600, 400, 200, 120, 80], toys=1000, level=0.9, **keys)
        >>> study.coverage.round(1)
        array([0.9, 0.9])

    Args:
        checkpoint: a file from which a study that was interrupted goes on
    """
    keeping = "--no-checkpoint" if checkpoint is None else f"--checkpoint={os.path.expanduser(checkpoint)}"
    return cast(CoverageResult, analyse(["coverage", keeping], analysis, jobs, progress, keys))


def compare(result: UnfoldResult | FilePath, predictions: Any) -> UnfoldResult:
    """Tests predictions against a result, and gives a new result that has them.

    Example:
        >>> compared = widebin.compare(result, {"NLO": [800, 600, 400, 200, 120, 80]})
        >>> round(compared.predictions[0].chi2)
        0

    Args:
        result: what `unfold` gave, or the path of its JSON
        predictions: a source, a list of sources or of {name, source, scale}, or a dictionary of them by name
    """
    with calling() as call:
        entries = analysis_keys(call, {"predictions": predictions}).get("predictions")
        if not entries:
            raise InputError("There is no prediction to compare with. Give at least one.")
        words = [f"--prediction={json.dumps(entry, ensure_ascii=False)}" for entry in entries]
        if isinstance(result, Stored):
            path, inputs = result._file_for(call), result._inputs
        else:
            path, inputs = path_of(result, "result"), []
        return cast(UnfoldResult, result_of(call.run(["compare", *words, "--", path], inputs=inputs)))


def load(path: FilePath) -> Result:
    """Opens a stored unfolding or coverage study, from this release or an earlier one.

    Example:
        >>> result.save("result.json")
        >>> widebin.load("result.json").estimate.round()
        array([1800.,  400.])

    Args:
        path: the file that `save` or --out wrote
    """
    with calling() as call:
        return result_of(call.run(["show", "--", path_of(path, "path")]))


def analyse(
    words: list[str], analysis: FilePath | None, jobs: int | None, progress: Progress, keys: Mapping[str, Any]
) -> Result:
    threads = [] if jobs is None else [f"--jobs={jobs}"]
    file = [] if analysis is None else ["--", path_of(analysis, "analysis")]
    with calling() as call:
        answer = call.run([*words, *threads, *file], keys=analysis_keys(call, keys), progress=progress)
    return result_of(answer)


def path_of(value: object, name: str) -> str:
    if isinstance(value, (str, os.PathLike)):
        return str(os.path.expanduser(value))
    advice = " Give inputs by keyword, as in data=…, response=…" if name == "analysis" else ""
    raise InputError(f"{name} must be the path of a file, not a {type(value).__name__}.{advice}")


def result_of(answer: Mapping[str, Any]) -> Result:
    stored = json.loads(answer["fields"])
    kinds = {"widebin-coverage": CoverageResult, "widebin-measurements": MeasurementsResult}
    result = cast(Result, kinds.get(stored["format"], UnfoldResult)(answer, stored))
    for warning in result.warnings:
        warn(warning.code, warning.severity, respelled(warning.message))
    return result
