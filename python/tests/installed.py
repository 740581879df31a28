"""Run by the Python of a fresh environment. It compares the installed package with the checkout's command."""

import sys
from pathlib import Path

import matplotlib.image
from libraries import Boost, PyRoot, Uproot
from sample import HISTOGRAMS, SETTINGS, arrays_and_command, assert_same, command, write_analysis

import widebin

assert Path(widebin.__file__).is_relative_to(sys.prefix)

arrays, expected = arrays_and_command()
assert_same(widebin.unfold(**arrays, **SETTINGS), expected)

expected = command("unfold", write_analysis(Path.cwd()))
for library in (Boost, Uproot, PyRoot):
    result = widebin.unfold(**{key: library(*one) for key, one in HISTOGRAMS.items()}, **SETTINGS)
    assert_same(result, expected)

# These load the fonts, the WebAssembly, the patterns of files and the threads.
result.save("plot.pdf")
assert Path("plot.pdf").read_bytes().startswith(b"%PDF")
result.save("plot.png")
assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
assert widebin.coverage("analysis.json", data="dat*.json", toys=200, jobs=2).coverage.min() > 0.85

matplotlib.use("agg")
ax = result.plot(color="lime")
assert list(ax.containers[0].lines[0].get_ydata()) == list(result.estimate / [2, 2, 4])
ax.figure.savefig("drawn.png")
assert (matplotlib.image.imread("drawn.png") == [0, 1, 0, 1]).all(axis=2).sum() > 100
