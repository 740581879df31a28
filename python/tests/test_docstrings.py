import doctest
import inspect
import re

import matplotlib
import pytest

import widebin

EXPORTED = [getattr(widebin, name) for name in widebin.__all__]
METHODS = [member for one in EXPORTED if inspect.isclass(one) for _, member in inspect.getmembers(one)]
FUNCTIONS = {
    one.__name__: one for one in EXPORTED + METHODS if inspect.isfunction(one) and one.__name__[0] != "_"
}


def explained_by(function):
    lines = re.findall(r"^    (\w[\w, ]*): \S", inspect.getdoc(function).partition("Args:")[2], re.M)
    return {name for line in lines for name in line.split(", ")}


def run_example(function, names):
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, function.__name__, None, 0)
    assert any(f"{function.__name__}(" in line.source for line in example.examples)
    assert doctest.DocTestRunner(verbose=False).run(example, clear_globs=False).failed == 0
    return example.globs


@pytest.fixture(scope="module")
def names():
    """The other examples go on from the `result` of unfold's."""
    matplotlib.use("agg")
    return run_example(widebin.unfold, {"widebin": widebin})


@pytest.mark.parametrize("name", FUNCTIONS)
def test_explains_each_parameter_with_an_example_that_is_right(name, names, tmp_path, monkeypatch):
    function = FUNCTIONS[name]
    explained = explained_by(function) | (explained_by(widebin.unfold) if name == "coverage" else set())
    assert explained == set(inspect.signature(function).parameters) - {"self"}
    monkeypatch.chdir(tmp_path)
    run_example(function, dict(names))
