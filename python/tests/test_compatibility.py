import inspect
from operator import attrgetter

import pytest
from sample import CHECKOUT

import widebin

PINNED = (CHECKOUT / "test/compatibility/samples/0.3.0/python.txt").read_text().splitlines()


@pytest.mark.parametrize("line", PINNED, ids=lambda line: line.partition(":")[0])
def test_keeps_the_names_and_parameters_of_0_3_0(line):
    name, _, then = line.partition(":")
    found = widebin if name == "widebin" else attrgetter(name)(widebin)
    now = inspect.signature(found).parameters if inspect.isfunction(found) else dir(found)
    assert set(then.split()) - set(now) == set()
