import numpy as np
import pytest

import widebin

pytestmark = pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")


def perfect(data):
    return {"data": np.array(data), "variance": np.array(data), "response": np.eye(2)}


def test_measurements_keep_their_names_and_share_a_background(tmp_path):
    result = widebin.unfold(
        measurements={"run_one": perfect([400.0, 90.0]), "runTwo": perfect([120.0, 50.0])},
        derived={"the_ratio": "run_one / runTwo"},
        backgrounds=[{"name": "top", "source": [20, 10], "uncertainty": 0.5}],
        independent=True,
        response_kind="probabilities",
        truth_axis="columns",
        bins="all",
        method="ls",
    )
    assert isinstance(result, widebin.MeasurementsResult)
    assert list(result.measurements) == ["run_one", "runTwo"]
    np.testing.assert_allclose(result.covariance[:2, 2:], [[100, 50], [50, 25]])
    np.testing.assert_allclose(result.derived["the_ratio"].estimate, [3.8, 2])
    assert "the_ratio" in result._repr_html_()

    result.save(tmp_path / "all.json")
    result.derived["the_ratio"].save(tmp_path / "ratio.svg")
    np.testing.assert_array_equal(widebin.load(tmp_path / "all.json").covariance, result.covariance)
