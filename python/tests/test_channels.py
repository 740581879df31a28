import numpy as np
import pytest

import widebin


@pytest.mark.filterwarnings("ignore:There are fewer than three fine bins")
def test_channels_share_a_free_background_and_no_unnamed_one():
    def channel(name, luminosity, data):
        top = {"name": "top", "source": np.array([100.0, 50.0]), "uncertainty": "free"}
        other = {"source": np.array([10.0, 10.0]), "uncertainty": 0.1}
        response = {"response": 0.5 * np.eye(2), "response_kind": "probabilities", "truth_axis": "columns"}
        return dict(name=name, luminosity=luminosity, data=data, backgrounds=[top, other], **response)

    by_name = {"top": {"source": [1000.0], "uncertainty": "free"}}
    control = {"name": "emu", "data": [2000], "backgrounds": by_name}
    channels = [channel("ee", 1, [710, 310]), channel("mumu", 2, [1210, 510]), control]
    result = widebin.unfold(channels=channels, bins="all", method="ls")
    assert result.estimate == pytest.approx([1000, 400])
    pulls = {pull.name: pull.value for pull in result.pulls}
    assert pulls == pytest.approx({"top": 2, "background 2 of ee": 0, "background 2 of mumu": 0}, abs=1e-6)
