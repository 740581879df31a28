import multiprocessing
import os
import select
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from sample import CHECKOUT

import widebin
from widebin import _session

pytestmark = pytest.mark.filterwarnings("ignore::widebin.WidebinWarning")


def estimate(data):
    """A perfect detector, so the estimate is the data."""
    found = widebin.unfold(data=data, response=np.eye(2), bins="all", method="ls")
    return list(found.estimate.round(6))


def node():
    [session] = _session.idle
    return session.process.pid


def test_one_process_sees_each_folder_and_file_afresh(tmp_path, monkeypatch):
    estimate([100, 200])
    first = node()
    for folder, count in (("a", 300), ("b", 400), ("b", 500)):
        (tmp_path / folder).mkdir(exist_ok=True)
        monkeypatch.chdir(tmp_path / folder)
        with open("data.csv", "w") as file:
            file.write(f"{count}\n200\n")
        os.utime("data.csv", (0, 0))
        assert estimate("data.csv") == [count, 200]
    with pytest.raises(widebin.InputError, match="other.csv does not exist"):
        estimate("other.csv")
    with pytest.raises(widebin.InputError, match="no analysis"):
        widebin.unfold()
    assert node() == first


def test_it_is_replaced_when_dead_large_or_out_of_date(tmp_path, monkeypatch):
    estimate([100, 200])
    os.kill(node(), signal.SIGKILL)
    assert estimate([300, 200]) == [300, 200]

    (tmp_path / "data.csv").write_text("700\n200\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(_session, "MOST_BYTES_KEPT", 1)
    assert estimate("~/data.csv") == [700, 200]
    assert not _session.running


def test_a_crash_is_an_error_of_that_call_alone(analysis):
    def crash(line):
        [session] = _session.running
        os.kill(session.process.pid, signal.SIGKILL)

    with pytest.raises(widebin.WidebinError, match="stopped with status -9"):
        widebin.coverage(analysis, toys=10**7, jobs=1, progress=crash)
    assert estimate([100, 200]) == [100, 200]


def test_threads_get_their_own_answers():
    counts = [[100 + k, 200] for k in range(8)]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(estimate, counts)) == counts
    assert len(_session.running) == 1


def in_child(data):
    return estimate(data), node()


def test_a_forked_child_has_a_process_of_its_own():
    estimate([100, 200])
    parents = node()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        found, own = pool.apply(in_child, ([300, 200],))
    assert found == [300, 200] and own != parents
    assert estimate([400, 200]) == [400, 200] and node() == parents


KILLED = """
import os, signal, sys, widebin
from widebin._session import running

def fork(line):
    if os.fork() == 0:
        sys.stdin.read()
        os._exit(0)
    print(next(iter(running)).process.pid, flush=True)
    signal.pause()

widebin.coverage(sys.argv[1], toys=10**8, jobs=1, progress=fork)
"""


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="needs Linux")
def test_a_busy_process_ends_with_a_killed_program_whose_child_lives_on(analysis, tmp_path):
    words = [sys.executable, "-c", KILLED, analysis]
    options = {"cwd": CHECKOUT / "python", "env": {**os.environ, "TMPDIR": str(tmp_path)}}
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options) as user:
        watched = os.pidfd_open(int(user.stdout.readline()))
        user.kill()
        assert select.select([watched], [], [], 20)[0]
    os.close(watched)
