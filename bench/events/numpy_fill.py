"""The baseline: zlib and NumPy fill the same histograms from the same baskets."""

import json
import struct
import sys
import time
import zlib

import numpy as np
from numpy.typing import NDArray

Column = NDArray[np.float64]
FIRST_RECORD = 400


def columns_in(path: str, wanted: list[str]) -> dict[str, Column]:
    baskets: dict[str, list[bytes]] = {name: [] for name in wanted}
    with open(path, "rb") as file:
        file.seek(FIRST_RECORD)
        while (head := file.read(64))[26:34] == b"\x07TBasket":
            size, key_length = struct.unpack_from(">i10xh", head)
            start = file.tell() - len(head)
            name = head[35:35 + head[34]].decode()
            if name in baskets:
                file.seek(start + key_length + 9)
                baskets[name].append(zlib.decompress(file.read(size - key_length - 9)))
            file.seek(start + size)
    return {name: np.frombuffer(b"".join(parts), ">f4").astype(float) for name, parts in baskets.items()}


def main() -> None:
    job = json.loads(sys.argv[1])
    fine, reco = np.array(job["fineBins"]), np.array(job["recoBins"])
    cells = (len(fine) + 1) * (len(reco) + 1)
    sums = np.zeros((1 + len(job["weights"]) + len(job["scales"]), 2, cells))
    start = time.perf_counter()
    for path in job["files"]:
        events = columns_in(path, ["gen", "rec", "eta", "w", *job["weights"]])
        passes = np.abs(events["eta"]) < 2.5
        rows = np.searchsorted(fine, events["gen"] / 1000, "right") * (len(reco) + 1)
        places = [
            rows + np.searchsorted(reco, events["rec"] * (scale / 1000), "right") * passes
            for scale in [1, *job["scales"]]
        ]
        fills = [(place, events["w"]) for place in places]
        fills += [(places[0], events["w"] * events[name]) for name in job["weights"]]
        for own, (place, weight) in zip(sums, fills):
            own[0] += np.bincount(place, weight, cells)
            own[1] += np.bincount(place, weight * weight, cells)
    print(json.dumps({"seconds": time.perf_counter() - start, "weight": sums[0, 0].sum()}))


main()
