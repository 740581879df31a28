# Written by "npm run python:keywords". Do not edit.
# mypy: disable-error-code="empty-body"

from __future__ import annotations

from typing import Literal, Sequence

from . import _api
from ._progress import Progress
from ._results import CoverageResult, FilePath
from ._typing import Keys, Numbers, Source, run_by


@run_by(_api.coverage)
def coverage(
    analysis: FilePath | None = None,
    *,
    data: Source = None,
    expected: bool | None = None,
    response: Source = None,
    events: Source = None,
    generated: Source = None,
    reconstructed: Source = None,
    response_kind: Literal["counts", "probabilities", "percent", "absolute"] | str | None = None,
    efficiency: Source = None,
    acceptance: Source = None,
    simulated_events: float | None = None,
    truth_axis: Literal["x", "y", "rows", "columns"] | str | None = None,
    truth_edges: Source = None,
    reco_edges: Source = None,
    truth_binning: Source = None,
    reco_binning: Source = None,
    fine_bins: Source = None,
    reco_bins: Source = None,
    interpolate: int | None = None,
    channels: Sequence[Keys] | None = None,
    out_of_range: Literal["unfold", "fakes"] | str | None = None,
    bins: Source = None,
    functionals: Source = None,
    shape: Literal["nonnegative", "decreasing", "increasing", "convex", "concave", "none"]
    | str
    | Sequence[str]
    | Keys
    | None = None,
    ratio_slope: float | Keys | None = None,
    ratio_bend: float | str | Numbers | None = None,
    bend_scale: Source = None,
    constraints: Keys | None = None,
    method: Literal["po", "osb", "ssb", "ls", "po-poisson", "minimax", "tikhonov", "dagostini", "bias-aware"]
    | str
    | Sequence[str]
    | None = None,
    level: float | str | None = None,
    simultaneous: bool | None = None,
    prior: Source = None,
    variance: Source = None,
    covariance: Source = None,
    replicas: Source = None,
    simulation_noise: bool | None = None,
    fakes: Literal["local", "total", "fixed"] | str | None = None,
    fakes_uncertainty: float | str | None = None,
    backgrounds: Source = None,
    systematics: Sequence[Keys] | None = None,
    profile: bool | None = None,
    normalize: bool | str | None = None,
    predictions: Source = None,
    density: bool | None = None,
    luminosity: float | None = None,
    luminosity_unit: str | None = None,
    clip: bool | None = None,
    tau: float | None = None,
    penalty: Literal["curvature", "size"] | str | None = None,
    iterations: int | None = None,
    diagnostics: bool | None = None,
    title: str | float | None = None,
    variable: str | float | Keys | None = None,
    unit: str | float | Keys | None = None,
    figure: Keys | None = None,
    truth: Source = None,
    scale_truth: bool | None = None,
    true_response: Source = None,
    true_generated: Source = None,
    true_reconstructed: Source = None,
    true_fakes: Source = None,
    true_outside: Source = None,
    toys: int | None = None,
    seed: int | None = None,
    noise: Literal["poisson", "gaussian"] | str | None = None,
    samples: Source = None,
    keep_toys: bool | None = None,
    redraw_response: bool | None = None,
    adversarial: int | None = None,
    measurements: Keys | None = None,
    independent: bool | None = None,
    derived: Keys | Sequence[Keys] | None = None,
    jobs: int | None = None,
    progress: Progress = None,
    checkpoint: FilePath | None = None,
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
        truth: the true spectrum of the toys, in the fine bins (default: the prior); or worst, the hardest one
            for each bin that ratio_bend allows
        scale_truth: scale truth so that it predicts the data's total
        true_response: the response that makes the data (default: response)
        true_generated: the truth histogram that goes with a true_response of counts
        true_reconstructed: the reco histogram that goes with true_response, for its fakes
        true_fakes: how the toys' fakes scale (local, total or fixed), or their expected counts (default: as
            fakes)
        true_outside: scale the toys' events from below and from above the truth axis by these two factors
            (default 1,1)
        toys: how many pseudo-experiments (default 1000)
        seed: the seed of the pseudo-experiments (default 1)
        noise: poisson (default), or gaussian with the given variance or covariance
        samples: recorded pseudo-experiments, one a row, in place of drawing them
        keep_toys: also give each toy's estimates and intervals
        redraw_response: draw a new simulation of the same size for each toy
        adversarial: a stress test: try this many wrong simulations that fit the data as well as the truth
            does, and unfold with the worst
    """
