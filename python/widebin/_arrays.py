"""Arrays and tables of events, as NumPy's files."""

from __future__ import annotations

import json
import zipfile
from pathlib import Path
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn

Floats = NDArray[np.float64]


def floats_of(value: Any) -> Floats | None:
    """What is masked or missing becomes NaN. None where it is not a regular array of real numbers."""
    try:
        if hasattr(value, "isna") and hasattr(value, "astype") and value.dtype.kind in "biuf":
            value = value.astype("float64")
        array = value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
        is_text = array.dtype.kind == "O" and any(isinstance(item, str) for item in array.flat)
        if is_text or array.dtype.kind not in "biufO":
            return None
        floats = array.astype(np.float64, copy=False)
        return np.asarray(floats.filled(np.nan) if hasattr(floats, "filled") else floats, np.float64, "C")
    except (TypeError, ValueError):
        return None


def columns_of(table: Any) -> dict[str, Any] | None:
    """Of a data frame or a structured array. None for anything else."""
    names = getattr(getattr(table, "dtype", None), "names", None) or getattr(table, "columns", None)
    if names is None:
        return None
    columns = {str(name): table[name] for name in names}
    if len(columns) < len(names):
        raise InputError("Two columns of a data frame have the same name. Rename or drop one.")
    return columns


def column_of(value: Any, where: str) -> NDArray[Any] | None:
    """Integers stay integers where floats would round them, as they would trigger words and event numbers."""
    floats = floats_of(value)
    if floats is None or floats.ndim != 1 or not np.any(np.abs(floats) >= 2.0**53):
        return floats
    present = ~np.isnan(floats)
    if present.all() and isinstance(getattr(value, "dtype", None), np.dtype) and value.dtype.kind != "O":
        return np.asarray(value) if value.dtype.kind in "iu" else floats
    items = np.asarray(value, dtype=object)[present]
    if not all(isinstance(item, (int, np.integer)) for item in items):
        return floats
    whole = [int(item) for item in items]
    kind = np.int64 if min(whole) < 0 else np.uint64
    if present.all() and np.iinfo(kind).min <= min(whole) and max(whole) <= np.iinfo(kind).max:
        return np.array(whole, dtype=kind)
    if all(int(rounded) == exact for rounded, exact in zip(floats[present], whole)):
        return floats
    # No error, as the analysis may not use this column.
    cause = "has integers beyond 2^53 beside missing values or beyond 64 bits, which would be rounded"
    advice = "Fill it in, or give a Parquet file."
    warn("column-left-out", "caution", f"{where} {cause}, so it is left out. {advice}")
    return None


def write_events(path: Path, columns: Mapping[str, Any], where: str) -> None:
    """Columns of text, dates or lists are left out, as no expression could use them."""
    arrays = {f"{name}.npy": column_of(column, f"{where}.{name}") for name, column in columns.items()}
    usable = {name: array for name, array in arrays.items() if array is not None and array.ndim == 1}
    if not usable and any(len(column) for column in columns.values() if hasattr(column, "__len__")):
        raise InputError(f"{where} has no column with one number for each event.")
    if len({len(array) for array in usable.values()}) > 1:
        raise InputError(f"The columns of {where} differ in length. Give each one entry for each event.")
    write_zip(path, usable)


def write_zip(path: Path, members: Mapping[str, Any]) -> None:
    """Arrays go in as npy, and the rest as JSON. It holds no date, so equal inputs have equal checksums."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            with archive.open(zipfile.ZipInfo(name), "w") as member:
                if isinstance(content, np.ndarray):
                    np.save(member, content, allow_pickle=False)
                else:
                    member.write(json.dumps(content).encode())
