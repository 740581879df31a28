import sys
from types import SimpleNamespace

import numpy as np
import pytest
from cycler import cycler
from matplotlib import rc_context
from matplotlib.figure import Figure

import widebin

pytestmark = pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
Z = 1.959964
COUNTS = np.array([[900.0, 400, 100], [1600, 625, 225]])


def perfect(counts, **keys):
    """The intervals are counts ± Z √counts."""
    size = np.size(counts)
    usual = {"response": np.eye(size), "truth_axis": "columns", "bins": "all", "method": "ls"}
    return widebin.unfold(data=np.ravel(counts), variance=np.ravel(counts), **{**usual, **keys})


def on_edges(counts, edges, **keys):
    return perfect(counts, truth_edges=edges, reco_edges=edges, **keys)


@pytest.fixture(scope="module")
def two_axes():
    return on_edges(COUNTS.T, {"y": [0, 1, 3], "pt": [10, 20, 40, 80]})


def bars_of(ax, number=0):
    points, _, (_, vertical) = ax.containers[number].lines
    return points, np.array([segment[:, 1] for segment in vertical.get_segments() if len(segment)])


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_draws_densities_and_ratios_in_the_users_style():
    result = on_edges([900, 400, 100], [0, 2, 6, np.inf], variable="p_{T}", unit="GeV")
    result = widebin.compare(result, {"NLO": [990, 400, 90]})
    with rc_context({"axes.prop_cycle": cycler(color="gmc"), "lines.markersize": 11, "axes.labelsize": 23}):
        ax, ratio = Figure().subplots(2)
        assert result.plot(ax, ratio_ax=ratio) is ax
    points, ends = bars_of(ax)
    np.testing.assert_allclose(points.get_xydata(), [[1, 450], [4, 100], [8, 25]])
    np.testing.assert_allclose(ends[0], [450 - 15 * Z, 450 + 15 * Z], 1e-6)
    np.testing.assert_allclose(ratio.lines[-1].get_ydata()[::2], [1.1, 1, 0.9])
    assert (points.get_color(), ax.lines[-1].get_color(), points.get_markersize()) == ("g", "m", 11)
    assert ax.yaxis.label.get_size() == 23 and ax.get_ylabel().endswith("[events/GeV]")
    assert ratio.get_xlabel() == r"p$_{\mathdefault{T}}$ [GeV]"
    assert [label.get_text() for label in ax.get_xticklabels()] == ["0", "2", "6", "∞"]
    assert legend_of(ax) == ["NLO", "Data (95% CL)"]


def test_chooses_log_axes_only_where_nothing_is_drawn_yet():
    result = on_edges([9000, 400, 100], [1, 10, 100, 1000])
    fresh, used = Figure().subplots(2)
    used.plot([1, 2])
    used.set_ylabel("Mine")
    result.plot(fresh)
    result.plot(used, per_width=False)
    assert (fresh.get_xscale(), fresh.get_yscale()) == ("log", "log")
    assert (used.get_xscale(), used.get_yscale(), used.get_ylabel()) == ("linear", "linear", "Mine")
    np.testing.assert_allclose(bars_of(fresh)[0].get_xdata(), 10 ** np.array([0.5, 1.5, 2.5]))
    np.testing.assert_allclose(bars_of(used)[0].get_ydata(), [9000, 400, 100])


def test_follows_the_figure_and_a_predictions_colour_and_band():
    figure = {"log_x": True, "y_range": [0, 9500], "ratio_range": [0.5, 1.5]}
    band = {"source": [9000, 400, 100], "up": [9900, 440, 110], "down": [7200, 320, 80]}
    predictions = [{"name": "NLO", "color": "#d55e00", **band}]
    result = on_edges([9000, 400, 100], [1, 2, 3, 4], figure=figure, predictions=predictions)
    ax, ratio, undivided = Figure().subplots(3)
    result.plot(ax, ratio_ax=ratio)
    assert (ax.get_xscale(), ratio.get_xscale(), ax.get_yscale()) == ("log", "log", "linear")
    assert (ax.get_ylim(), ratio.get_ylim()) == ((0, 9500), (0.5, 1.5))
    assert ax.lines[-1].get_color() == ratio.lines[-1].get_color() == "#d55e00"
    assert set(ratio.collections[-1].get_paths()[0].vertices[:, 1].round(6)) == {0.8, 1.1}
    result.plot(undivided, per_width=False, log_x=False)
    assert (undivided.get_xscale(), undivided.get_yscale()) == ("linear", "log")
    with pytest.raises(widebin.InputError, match="reaches zero"):
        result.plot(ax, log_y=True)


def test_growing_bins_get_the_commands_log_axis():
    ax = on_edges([900, 400, 100], [100, 150, 250, 500]).plot(Figure().subplots())
    assert ax.get_xscale() == "log"


def test_shows_what_is_unbounded_or_invalid():
    unseen = perfect([100, 50], response=[[1, 0, 0], [0, 1, 0]], method="osb")
    ax = unseen.plot(Figure().subplots())
    assert [line.get_xdata()[0] for line in ax.lines if line.get_marker() == "^"] == [2.5]
    assert np.isnan(bars_of(ax)[0].get_ydata()[2]) and ax.get_ylim()[1] < 150
    assert np.isposinf(unseen.half_width[2])
    ax = perfect([10, 500, 9000], shape="decreasing", method="osb").plot(Figure().subplots())
    assert any(text.get_text().startswith("INVALID") for text in ax.texts)


def test_a_derived_ratio_is_not_divided_by_the_width():
    def one(counts):
        return {"data": counts, "response": np.eye(2), "truth_edges": [0, 5, 20], "reco_edges": [0, 5, 20]}

    measurements = {"a": one([400, 90]), "b": one([200, 180])}
    keys = {"independent": True, "bins": "all", "method": "ls"}
    ratio = widebin.unfold(measurements=measurements, derived={"r": "a / b"}, **keys).derived["r"]
    np.testing.assert_allclose(bars_of(ratio.plot(Figure().subplots()))[0].get_ydata(), [2, 0.5])


def test_slices_are_overlaid_or_side_by_side(two_axes):
    ax = two_axes.plot(Figure().subplots(), along="pt", spread=10)
    np.testing.assert_allclose(bars_of(ax, 1)[0].get_ydata(), 10 * COUNTS[1] / [10, 20, 40])
    assert legend_of(ax) == ["y 0–1", "y 1–3 (×10)"]
    axes = Figure().subplots(3)
    two_axes.plot(axes, along="y")
    np.testing.assert_allclose(bars_of(axes[2])[0].get_ydata(), COUNTS[:, 2] / [1, 2])
    assert axes[2].get_title() == "pt 40–80"
    with pytest.raises(widebin.InputError, match="3 Axes for 2 slices"):
        two_axes.plot(axes, along="pt")
    with pytest.raises(widebin.InputError, match="no axis eta"):
        two_axes.plot(axes, along="eta")


def test_the_grid_has_an_index_for_each_axis(two_axes):
    grid = two_axes.grid
    assert grid.axes == ["y", "pt"] and list(grid.edges["pt"]) == [10, 20, 40, 80]
    np.testing.assert_allclose(grid.estimate, COUNTS)
    np.testing.assert_allclose(grid.half_width, Z * np.sqrt(COUNTS), 1e-6)
    np.testing.assert_allclose(np.einsum("ijij->ij", grid.covariance), COUNTS)
    uneven = [{"y": [0, 1], "pt": [10, 80]}, {"y": [1, 3], "pt": [10, 20, 80]}]
    with pytest.raises(widebin.InputError, match="do not fill a grid"):
        on_edges(COUNTS.T, {"y": [0, 1, 3], "pt": [10, 20, 40, 80]}, bins=uneven).grid


class Hist:
    def __init__(self, *axes, storage):
        self.axes = axes
        self.cells = np.zeros([len(axis.edges) - 1 for axis in axes], storage)

    def view(self):
        return self.cells


def test_a_histogram_has_variances_only_from_a_covariance(two_axes, monkeypatch):
    monkeypatch.setitem(sys.modules, "hist", None)
    with pytest.raises(ImportError, match="pip install hist"):
        two_axes.to_hist()
    axis = SimpleNamespace(Variable=lambda edges, **keys: SimpleNamespace(edges=edges, **keys))
    storage = SimpleNamespace(Weight=lambda: [("value", float), ("variance", float)])
    monkeypatch.setitem(sys.modules, "hist", SimpleNamespace(Hist=Hist, axis=axis, storage=storage))
    histogram = two_axes.to_hist()
    assert [one.name for one in histogram.axes] == ["y", "pt"]
    for part in ("value", "variance"):
        np.testing.assert_allclose(histogram.view()[part], COUNTS)
    assert np.isnan(perfect([100, 50], method="osb").to_hist().view()["variance"]).all()
