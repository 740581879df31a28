"""A user's script, for mypy --strict. That also fails on an `ignore` that is not needed."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import widebin


def relative_widths(result: widebin.UnfoldResult) -> NDArray[np.float64]:
    return result.grid.half_width / result.grid.estimate


for method in ("po", "bias-aware"):
    result = widebin.unfold(
        Path("analysis.yaml"),
        data=np.ones(4),
        bins=[0, 2, 4],
        ratio_bend=[0.1, "20%"],
        level="1sigma",
        method=method,
        systematics=[{"name": "luminosity", "normalization": 0.02}],
    )
    result.plot(log_y=True, color="black").set_title("Jets")
    result.save("plot.pdf", figure={"label": "CMS", "y_range": (1, 100)})
    print(relative_widths(widebin.compare(result, {"NLO": "nlo.csv"})), result.to_hist(), result.fit.p_value)

lowest: float = widebin.coverage("analysis.yaml", toys=100, seed=3).coverage.min()

widebin.unfold(ratio_bent=0.1)  # type: ignore[call-arg]
widebin.unfold(toys=100)  # type: ignore[call-arg]
widebin.coverage(toys="many")  # type: ignore[arg-type]
