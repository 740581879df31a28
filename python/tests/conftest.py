import os

import pytest
from sample import command, write_analysis

import widebin


@pytest.fixture(scope="session")
def analysis(tmp_path_factory):
    return write_analysis(tmp_path_factory.mktemp("analysis"))


@pytest.fixture(scope="session")
def expected(analysis):
    return command("unfold", analysis)


@pytest.fixture(scope="session")
def result(analysis):
    return widebin.unfold(analysis)


@pytest.hookimpl(hookwrapper=True)
def pytest_pyfunc_call():
    """pytest names each test in the environment, and a change of that starts Node again."""
    name = os.environ.pop("PYTEST_CURRENT_TEST")
    yield
    os.environ["PYTEST_CURRENT_TEST"] = name
