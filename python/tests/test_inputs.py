import tempfile
import warnings

import numpy as np
import pandas as pd
import pytest
import sample
from libraries import Boost, Kind, Plain, PyRoot, inner
from sample import HISTOGRAMS, RECO, SETTINGS, TRUTH, assert_same, command, write_analysis

import widebin
from widebin._arrays import column_of
from widebin._call import calling
from widebin._histograms import histogram_of
from widebin._keys import analysis_keys


def keys_of(**given):
    with calling() as call:
        return analysis_keys(call, given)


@pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
def test_a_single_flow_bin_goes_where_the_traits_say(tmp_path):
    def without_underflow(contents):
        return None if contents is None else np.pad(contents[(slice(1, None),) * contents.ndim], (1, 0))

    cut = {key: (without_underflow(c), e, without_underflow(s)) for key, (c, e, s) in HISTOGRAMS.items()}
    found = widebin.unfold(**{key: Boost(*one, underflow=False) for key, one in cut.items()}, **SETTINGS)
    assert_same(found, command("unfold", write_analysis(tmp_path, cut)))
    [axis] = histogram_of(Boost(*HISTOGRAMS["data"], overflow=False), "data").axes
    assert (axis.underflow, axis.overflow) == (True, False)


def test_the_bare_protocol_and_numpy_give_the_inner_bins():
    contents, edges, _ = HISTOGRAMS["response"]
    for source in (Plain(contents, edges), (inner(contents), *edges), (inner(contents), edges)):
        read = histogram_of(source, "response")
        assert np.array_equal(read.values, inner(contents)) and read.variances is None
        assert [list(axis.edges) for axis in read.axes] == [list(RECO), list(TRUTH)]
        assert not any(axis.underflow or axis.overflow for axis in read.axes)


def test_integer_axes_have_edges_and_categories_have_labels():
    source = Boost(np.ones(5), [range(4)])
    source.axes[0].bins = [2, 3, 4]
    assert list(histogram_of(source, "data").axes[0].edges) == [2, 3, 4, 5]
    source.axes[0].bins = ["ee", "em", "mm"]
    assert histogram_of(source, "data").axes[0].categories == ["ee", "em", "mm"]


def test_profiles_are_refused():
    mean, profile = Boost(*HISTOGRAMS["data"]), PyRoot(*HISTOGRAMS["data"])
    mean.kind, profile.ClassName = Kind.MEAN, lambda: "TProfile"
    for source in (mean, profile):
        with pytest.raises(widebin.InputError, match="data is a profile"):
            widebin.unfold(data=source)


def test_what_a_histogram_withholds_is_a_caution():
    weighted = Boost(*HISTOGRAMS["data"])
    weighted.variances = lambda flow: None
    with pytest.warns(widebin.CautionWarning, match="keeps no variances"):
        keys_of(data=weighted)
    with pytest.warns(widebin.CautionWarning, match="flow bins"):
        keys_of(data=Plain(*HISTOGRAMS["data"][:2], overflow=True))


def test_events_give_the_numbers_of_their_histograms(expected):
    frame = pd.DataFrame({"gen_pt": sample.truth, "file": sample.weight, "note": "text"})
    frame["recoPt"] = pd.array(sample.reco, dtype="Float64")
    grids = {"truth_edges": TRUTH, "reco_edges": RECO, "data": Boost(*HISTOGRAMS["data"]), **SETTINGS}
    named = {"from_": frame, "truth": "gen_pt", "reco": "recoPt", "weight": "file"}
    masked = np.ma.array(np.nan_to_num(sample.reco), mask=~sample.seen)
    for events in (named, {"truth": frame.gen_pt, "reco": masked, "weight": sample.weight}):
        found = widebin.unfold(events=events, **grids)
        assert_same(found, expected)
        assert tempfile.gettempdir() not in str(found.to_dict())


@pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
def test_names_of_axes_are_kept():
    random = np.random.RandomState(3)
    truth = {"jet_pt": random.uniform(0, 4, 40_000), "absY": random.uniform(0, 2, 40_000)}
    edges = {"jet_pt": np.linspace(0, 4, 9), "absY": [0, 1, 2]}
    data = Boost(np.pad(np.full((8, 2), 100.0), 1), list(edges.values()))
    data.axes[0].name, data.axes[1].name = edges
    found = widebin.unfold(
        events={"truth": truth, "reco": truth}, data=data, truth_edges=edges, reco_edges=edges,
        bins={"jet_pt": [0, 2, 4], "absY": [0, 1, 2]}, method="ls",
    )
    assert found.bins[1].ranges == {"jet_pt": [2, 4], "absY": [0, 1]}
    assert found.edges is None
    np.testing.assert_allclose(found.estimate, 400)


def test_nested_keys_are_respelled(tmp_path):
    assert keys_of(
        systematics=[{"name": "jet_scale", "up": {"reco_weight": "w_up"}}],
        truth={"source": tmp_path / "a.root:pt", "per_width": np.True_},
        bins=np.array([0, 1, np.inf]),
        title=None,
    ) == {
        "systematics": [{"name": "jet_scale", "up": {"recoWeight": "w_up"}}],
        "truth": {"source": f"{tmp_path}/a.root:pt", "perWidth": True},
        "bins": [0, 1, "inf"],
    }


def test_a_list_of_histograms_is_no_matrix():
    data = Boost(*HISTOGRAMS["data"])
    assert keys_of(data={"sum": [data, data]}) == {"data": {"sum": ["<data.sum[0]>", "<data.sum[1]>"]}}


@pytest.mark.parametrize(
    "keys, message",
    [
        ({"ratio_bnd": 0.1}, "ratio_bnd.*ratio_bend"),
        ({"data": "absent.root:pt"}, "absent.root"),
        ({"data": np.append(np.ones(15), np.nan)}, "<data>"),
        ({"data": pd.DataFrame({"pt": [1.0]})}, "data is a table"),
        ({"data": {"from": {"pt": np.ones(300)}, "values": np.ones(300)}}, "must be an expression"),
        ({"data": object()}, "cannot be read"),
        ({"jobs": 0}, "whole number"),
    ],
)
def test_mistakes_are_named(analysis, keys, message):
    with pytest.raises(widebin.InputError, match=message):
        widebin.unfold(analysis, **keys)


def test_histogramdd_of_one_dimension_keeps_its_edges_and_an_open_bin():
    read = histogram_of(np.histogramdd([0.5, 1.5, 9.0], bins=[[0, 1, np.inf]]), "data")
    assert list(read.values) == [1, 2] and list(read.axes[0].edges) == [0, 1, np.inf]


def test_metadata_that_was_never_set_is_not_asked_for():
    class Wary(Plain):
        def __getattr__(self, name):
            if name == "metadata":
                warnings.warn(".metadata was not set", FutureWarning)
            raise AttributeError(name)

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert histogram_of(Wary(np.ones(5), [range(4)]), "data").title == ""


def test_integers_beyond_53_bits_are_never_rounded():
    words = [2**64 - 1, 5]
    array = np.array(words, dtype="u8")
    for column in (words, array, pd.Series(array, dtype="UInt64")):
        assert column_of(column, "word").tolist() == words
    with pytest.warns(widebin.WidebinWarning, match="would be rounded"):
        assert column_of([2**53 + 1, None], "word") is None


@pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
def test_an_empty_frame_among_many_adds_nothing():
    frames = [pd.DataFrame(columns=["pt"]), pd.DataFrame({"pt": [0.5] * 30 + [1.5] * 20})]
    keys = dict(response=[[1, 0], [0, 1]], reco_edges=[0, 1, 2], truth_edges=[0, 1, 2], bins="all")
    found = widebin.unfold(data={"from": frames, "values": "pt"}, **keys)
    assert found.estimate == pytest.approx([30, 20])
