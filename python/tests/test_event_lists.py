import numpy as np
import pandas as pd
import pytest

import widebin

BINS = {"fine_bins": [0, 1, 2], "reco_bins": [0, 1, 2], "bins": "all", "method": "ls"}
pytestmark = pytest.mark.filterwarnings("ignore")


def test_two_frames_are_matched_scaled_and_varied():
    truth = pd.DataFrame({"event": np.arange(400), "pt": np.tile([0.5, 1.5], 200), "w": 2.0})
    reco = truth.iloc[199::-1]
    result = widebin.unfold(
        events={
            "from": {"source": reco, "scale": "8 * 100", "divide_by": truth.w.to_numpy()},
            "truth_from": truth,
            "match_by": ["event"],
            "truth": "pt",
            "reco": "pt",
            "weight": "w",
        },
        data={"from": [reco, reco.iloc[:0], pd.DataFrame()], "values": "pt"},
        systematics=[{"name": "cut", "up": {"reco_selection": "event >= 2"}}],
        **BINS,
    )
    assert np.allclose(result.estimate, [200, 200])
    at_reco = result.cut_flow[1]
    assert (at_reco.read.events, at_reco.absent.events, at_reco.used.weight) == (400, 200, 400)


def test_a_side_replaces_an_array():
    truth = np.tile([0.5, 1.5], 200)
    side = {"reco": np.where(np.arange(400) < 10, 3.0, truth)}
    result = widebin.unfold(
        events={"truth": truth, "reco": truth},
        data=[100, 100],
        systematics=[{"name": "shift", "up": side}],
        **BINS,
    )
    assert [flow.outside.events for flow in result.cut_flow] == [0, 0, 0, 10]
