# Written by "npm run python:keywords". Do not edit.
# mypy: disable-error-code="empty-body"

from __future__ import annotations

from typing import Literal, Sequence

from . import _api
from ._progress import Progress
from ._results import FilePath, UnfoldResult
from ._typing import Keys, Numbers, Source, run_by


@run_by(_api.unfold)
def unfold(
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
    measurements: Keys | None = None,
    independent: bool | None = None,
    derived: Keys | Sequence[Keys] | None = None,
    jobs: int | None = None,
    progress: Progress = None,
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
        data: the observed histogram
        expected: read no data, and unfold the counts that the simulation predicts
        response: migration counts or probabilities, or a RooUnfoldResponse
        events: {from, truth, reco, weight, …}: the simulated events, in place of response
        generated: the simulation's truth histogram, misses included
        reconstructed: the simulation's reco histogram, fakes included
        response_kind: counts, probabilities, percent, or absolute for a matrix to be used as it is
        efficiency: the efficiency of each truth bin, beside a response of reconstructed events only
        acceptance: the share of each reco bin's signal that is no fake, in place of reconstructed
        simulated_events: how many events a scaled response with no errors was filled with
        truth_axis: where the response has truth: x, y, rows or columns
        truth_edges: truth edges, for inputs that carry none
        reco_edges: reco edges, for inputs that carry none
        truth_binning: a TUnfoldBinning, which gives the truth bins their axes
        reco_binning: a TUnfoldBinning, which gives the reco bins their axes
        fine_bins: the truth bins to unfold in, as edges or a count (default: those of the response)
        reco_bins: merge the reco bins to these edges, or to this many
        interpolate: split each truth bin of a coarse response into this many
        channels: a list of {name, data, response, luminosity, …} that see one spectrum; one with no response
            is a control region
        out_of_range: events from outside the truth axis: unfold (default) or fakes
        bins: the wide bins to report, each a sum of fine bins: edges, a count, all or auto (default)
        functionals: report weighted sums of the fine bins in place of bins: one row of weights for each
        shape: any of nonnegative, decreasing, increasing, convex, concave, none
        ratio_slope: assume that ln(truth / prior) changes by at most this much per unit
        ratio_bend: assume that truth / simulation strays from a straight line by at most this much over a
            wide bin to either side, such as 10%
        bend_scale: the bins over which ratio_bend is measured (default: bins)
        constraints: {A, b}: also assume A λ ≤ b, where λ lists the true counts of the fine bins
        method: one or more of po (prior-optimised), osb (one-at-a-time strict bounds), ssb (simultaneous
            strict bounds), bias-aware (needs ratio_bend), po-poisson (po for few events), ls (least squares),
            and for comparison minimax, tikhonov and dagostini. The default is po,osb, or bias-aware with
            ratio_bend
        level: the confidence level: 0.95 (default), 95% or 1sigma
        simultaneous: the level holds for all bins at once
        prior: a guess at the true counts of the fine bins, {formula} or flat (default: the simulation). It
            tunes the width of po, and is the reference of ratio_bend and ratio_slope
        variance: the data's squared errors, in place of Poisson errors
        covariance: the data's covariance, in place of Poisson errors
        replicas: bootstrap replicas of the data, one a row, for their errors and correlations
        simulation_noise: carry the simulation's statistical error (default for counts)
        fakes: how the fakes scale to the data: local, with the signal in their reco bin (default); total,
            with all the data; or fixed
        fakes_uncertainty: the relative uncertainty of the fakes' normalisation
        backgrounds: a list of {name, source, scale, uncertainty}; the uncertainty may be free
        systematics: a list of {name, group}, each with up and down, a covariance, universes or a
            normalization
        profile: let the data constrain the systematics and the backgrounds' sizes, in every form
        normalize: report fractions of the total; or along an axis, within each slice of the others
        predictions: a list of {name, source, scale, up, down, color}: truth spectra in the result's units, to
            draw and to test
        density: divide by each bin's width, area or volume
        luminosity: divide by this luminosity
        luminosity_unit: its unit, such as fb^-1, which makes the result a cross section
        clip: cut the intervals of po to the allowed values, such as at zero (default)
        tau: the strength of tikhonov (default: the most likely for the data)
        penalty: what tikhonov penalises: curvature (default) or size
        iterations: the iterations of dagostini (default 4)
        diagnostics: work out efficiency, purity and what makes up each width (default)
        title: the title of tables and plots
        variable: the name of the truth axis
        unit: the unit of the truth axis
        figure: how plots look: {style: annotated or publication, label, conditions, y_label}, and the keys of
            the options under Figure
        measurements: several analyses by name, each a file or its keys, to unfold with their correlations
        independent: no event is in the data of two measurements
        derived: a list of {name, value}: sums of measurements, or ratios of sums, bin by bin
    """
