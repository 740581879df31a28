import json
import pickle
import warnings

import numpy as np
import pytest
from sample import CHECKOUT, assert_same, command

import widebin


def test_fields_are_arrays_in_snake_case(result, expected):
    assert_same(result, expected)
    method, stored = result.methods["bias-aware"], expected["methods"]["bias-aware"]
    assert np.array_equal(method.statistical_covariance, stored["statisticalCovariance"])
    assert method.bias.shape == (3,) and list(result.edges) == [1, 3, 5, 9]
    assert result.fit.p_value == expected["fit"]["pValue"]
    assert result.to_dict() == expected
    assert_same(pickle.loads(pickle.dumps(result)), expected)


@pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
def test_an_unseen_bin_is_unbounded():
    found = widebin.unfold(
        data=[100, 50], response=[[1, 0, 0], [0, 1, 0]], truth_axis="columns", bins="all", method="osb"
    )
    assert list(np.isposinf(found.upper)) == [False, False, True]
    assert list(found.status) == ["ok", "ok", "unbounded"] and found.covariance is None


def test_an_invalid_result_warns_at_the_callers_line(analysis):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = widebin.unfold(analysis, data=[2000, 0] * 8, title="<script>")
    assert [(one.message.code, one.message.severity) for one in caught] == [
        (one.code, one.severity) for one in found.warnings
    ]
    assert caught[0].category is widebin.InvalidWarning and caught[0].filename == __file__
    assert repr(found).startswith("Do not use")
    html = found._repr_html_()
    assert html.index('class="invalid"') < html.index("data:image/svg+xml") < html.index("<table")
    assert "<script>" not in html


def test_saves_what_the_command_writes(result, analysis, expected, tmp_path):
    ours, theirs = tmp_path / "ours", tmp_path / "theirs"
    options = [f"--out={theirs}/r.html", f"--out={theirs}/r.json", f"--hepdata={theirs}/hep"]
    command("unfold", analysis, *options)
    for name in ("r.html", "r.json", "hep"):
        result.save(ours / name)
    for name in ("r.html", "r.json", "hep/submission.yaml"):
        assert (ours / name).read_bytes() == (theirs / name).read_bytes()
    assert_same(widebin.load(ours / "r.json"), expected)


def test_a_figure_is_restyled_as_it_is_saved(result, tmp_path):
    result.save(tmp_path / "r.json", figure={"style": "publication", "y_label": "Muons"})
    assert json.loads((tmp_path / "r.json").read_bytes())["figure"]["yLabel"] == "Muons"
    result.save(tmp_path / "r.json", figure="publication")
    assert json.loads((tmp_path / "r.json").read_bytes())["figure"] == {"style": "publication"}


def test_saves_tables_in_percent(result, tmp_path):
    result.save(tmp_path / "plain.tex")
    result.save(tmp_path / "percent.tex", percent=True)
    assert "\\% +" not in (tmp_path / "plain.tex").read_text("utf-8")
    assert "\\% +" in (tmp_path / "percent.tex").read_text("utf-8")


def test_a_folder_may_have_a_dot_in_its_name(result, tmp_path):
    (tmp_path / "v1.0").mkdir()
    result.save(tmp_path / "v1.0")
    assert (tmp_path / "v1.0/submission.yaml").is_file()


@pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
def test_the_headline_has_intervals():
    counts = [100, 400]
    found = widebin.unfold(
        data=counts, variance=counts, response=np.eye(2), bins="all", method=["minimax", "ls"]
    )
    assert found.method == "ls"
    np.testing.assert_allclose(found.upper, [119.59964, 439.19928])


def test_an_input_is_not_written_over(result, analysis):
    with pytest.raises(widebin.InputError, match="is an input"):
        result.save(analysis.parent / "data.json")


def test_the_estimate_agrees_with_itself(result):
    models = {"same": result.estimate, "larger": 1.2 * result.estimate}
    with pytest.warns(widebin.NoteWarning, match="spread"):
        same, larger = widebin.compare(result, models).predictions
    assert (same.name, larger.name) == ("same", "larger")
    assert same.p_value > 0.9 and larger.p_value < 1e-6
    np.testing.assert_allclose(same.values, result.estimate)


def test_a_study_gives_the_commands_numbers(analysis):
    study = widebin.coverage(analysis, toys=20, seed=4, jobs=1)
    stored = command("coverage", analysis, "--toys=20", "--seed=4", "--jobs=1")
    assert list(study.coverage) == stored["methods"]["bias-aware"]["coverage"]
    assert list(study.mean_width) == stored["methods"]["bias-aware"]["meanWidth"]
    assert list(study.truth) == [one["truth"] for one in stored["bins"]]
    assert study.coverage_interval.shape == (3, 2) and study.undercovers.dtype == bool


@pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")
def test_a_study_keeps_its_toys_when_asked():
    counts = [[100, 400], [121, 361], [81, 441]]
    perfect = {"response": np.eye(2), "bins": "all", "method": "ls", "variance": [100, 400]}
    toys = widebin.coverage(**perfect, truth=[100, 400], samples=counts, keep_toys=True).per_toy
    np.testing.assert_allclose(toys.estimate, counts)
    np.testing.assert_allclose(toys.half_width, [[19.59964, 39.19928]] * 3)


def test_the_version_is_the_commands():
    assert f'"version": "{widebin.__version__}"' in (CHECKOUT / "package.json").read_text()
