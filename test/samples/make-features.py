"""Writes features.h5, with the features of HDF5 that are easy to misread. Needs h5py, pandas and tables."""

import os
import tempfile
import warnings
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

warnings.simplefilter("ignore")
target = Path(__file__).parent.resolve() / "features.h5"
WORDS = np.array([2**64 - 1, 2**53 + 1, 5], dtype="u8")


def write_frames() -> None:
    plain = pd.DataFrame({"η": [1.5, 2.5, 3.5], "é": [4.0, 5.0, 6.0]})
    plain["when"] = pd.to_datetime(["2020", "2021", "2022"])
    frame = plain.assign(njet=pd.Categorical([3, None, 1], categories=[3, 2, 1]), kind=pd.Categorical(list("aba")))
    plain.to_hdf("a.h5", key="fixed")
    plain[:0].to_hdf("a.h5", key="empty")
    plain.to_hdf("a.h5", key="blosc", complib="blosc", complevel=1)
    frame.to_hdf("a.h5", key="blocks", format="table", index=False)
    frame.to_hdf("a.h5", key="columns", format="table", index=False, data_columns=True)


def write_datasets(file: h5py.File) -> None:
    file["plain/x"] = [1.0, 2.0, 3.0]
    file["plain/word"] = WORDS
    for name, source in [("here", "."), ("elsewhere", "part.h5")]:
        layout = h5py.VirtualLayout((3,), "f8")
        layout[:] = h5py.VirtualSource(source, "plain/x", (3,))
        file.create_virtual_dataset(f"plain/{name}", layout)
    file["link"] = h5py.ExternalLink("part.h5", "/plain")
    file["broken"] = h5py.SoftLink("/gone")
    file.create_dataset("external", (3,), "f8", external=[("raw.bin", 0, 24)])
    file.create_dataset("flavour", data=[5, -4], dtype=h5py.enum_dtype({"b": 5, "cbar": -4}, "i2"))
    file.create_dataset("factor", data=[1, 2], dtype=h5py.enum_dtype({"2": 1, "4": 2}, "u1"))
    file.create_dataset("jagged", (2,), h5py.vlen_dtype("f4"))
    file.create_dataset("partial", (3,), "f8", chunks=(1,), fillvalue=7)[0] = 1
    file.create_dataset("masked", data=[1, -99], dtype="i8").attrs["_FillValue"] = np.array([-99])
    file.create_dataset("packed", data=[1, 2], dtype="i2").attrs["scale_factor"] = 0.1
    file.create_dataset("offset", data=[1000, 1003], dtype="i4", scaleoffset=0)
    file.create_dataset("szip", data=np.arange(64) % 2, dtype="i4", compression="szip")
    file.create_dataset("wide/x", (1, 120_000_000), "f8", chunks=(1, 1000))


def write_histogram(group: h5py.Group) -> None:
    """In the layout of uhi.io.hdf5."""
    group.attrs["uhi_schema"] = 1
    x, y = (group.create_group(f"ref_axes/axis_{k}") for k in range(2))
    x.attrs.update(type="regular", lower=0.0, upper=4.0, bins=2, underflow=False, overflow=False, circular=False)
    x.create_group("metadata").attrs["label"] = "η"
    y.attrs.update(type="variable", underflow=False, overflow=True, circular=False)
    y["edges"] = [0.0, 1.0, 3.0]
    group.create_dataset("axes", data=[x.ref, y.ref], dtype=h5py.ref_dtype)
    group.create_group("storage").attrs["type"] = "weighted"
    group["storage/values"] = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]
    group["storage/variances"] = [[0.5, 1.0, 1.5], [2.0, 2.5, 3.0]]


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    write_frames()
    # PyTables sets large chunks aside, so its tables are copied without them.
    with h5py.File("a.h5") as frames, h5py.File(target, "w") as file:
        for key in frames:
            if key not in ("blocks", "columns"):
                frames.copy(key, file)

        def copy(name: str, item: h5py.HLObject) -> None:
            if name.split("/")[0] in ("blocks", "columns") and "_i_" not in name:
                is_group = isinstance(item, h5py.Group)
                new = file.create_group(name) if is_group else file.create_dataset(name, data=item[()])
                new.attrs.update(item.attrs)

        frames.visititems(copy)
        write_datasets(file)
        write_histogram(file.create_group("uhi"))
