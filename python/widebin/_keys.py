"""Turns keyword arguments into the keys of an analysis. The command checks them."""

from __future__ import annotations

import math
import os
import re
from typing import Any, Mapping

import numpy as np

from ._arrays import Floats, columns_of, floats_of, write_events
from ._call import Call
from ._errors import InputError, warn
from ._histograms import histogram_of
from ._spelling import camel, snake

EDGE_KEYS = {"bins", "bendScale", "fineBins", "recoBins", "truthEdges", "recoEdges"}
# A dictionary under one of these has the user's names of axes for keys.
BY_AXIS = EDGE_KEYS | {"truth", "reco", "values", "shape", "ratioSlope", "variable", "unit"}
# These make {values: …} a histogram that is written out, which can refer to no file.
HISTOGRAM_KEYS = {"edges", "xEdges", "yEdges", "axes", "variances", "flow"}
COUNTED_KEYS = {"data", "response", "generated", "reconstructed"}
SAMPLE_KEYS = {"source", "scale", "divideBy", "divide_by"}
# What an entry of these lists is called where it has neither a name nor a path.
UNNAMED = {"predictions": "model", "backgrounds": "background"}
# The provenance shows a list up to this length, and has the checksum of a longer one.
LONGEST_LIST = 200


def analysis_keys(call: Call, given: Mapping[str, Any]) -> dict[str, Any]:
    return keyed(call, given, "", in_place=False)


def keyed(call: Call, given: Mapping[Any, Any], where: str, in_place: bool) -> dict[str, Any]:
    keys = {camel(str(key)): value for key, value in given.items() if value is not None}
    if len(keys) < sum(value is not None for value in given.values()):
        raise InputError(f"{where or 'The call'} has one key in two spellings. Leave one out.")
    call.given_keys.update(camel(str(key)) for key in given if "_" in str(key))
    in_place = in_place or ("values" in keys and not HISTOGRAM_KEYS.isdisjoint(keys))
    result = {}
    for key, value in keys.items():
        inner = f"{where}.{snake(key)}".lstrip(".")
        if key in ("from", "truthFrom"):
            result[key] = tables(call, value, inner)
        elif key == "measurements" and isinstance(value, Mapping):
            parts = value.items()
            result[key] = {str(name): converted(call, part, "", f"{inner}.{name}") for name, part in parts}
        elif key == "derived" and isinstance(value, Mapping):
            result[key] = [{"name": str(name), "value": formula} for name, formula in value.items()]
        elif key in UNNAMED:
            # One name is one nuisance, so a channel's backgrounds are named after it, and a
            # measurement's get no name.
            is_shared = key == "backgrounds" and (where.startswith("measurements.") or "measurements" in keys)
            suffix = f" of {keys.get('name')}" if where.startswith("channels[") else ""
            named = entries(value, None if is_shared else UNNAMED[key], suffix)
            result[key] = converted(call, named, key, inner)
        else:
            # The truth of a study is a histogram, and that of events is by axis.
            role = "" if key == "truth" and re.fullmatch(r"(measurements\.[^.]+)?", where) else key
            result[key] = converted(call, value, role, inner, in_place or key in {*EDGE_KEYS, "ratioBend"})
            if "from" in keys and stands_in(call, result[key]):
                raise InputError(
                    f"{inner} is an array, but beside from it must be an expression in the columns. "
                    "Add it to the data frame, and give its name."
                )
    return result


def stands_in(call: Call, value: Any) -> bool:
    return isinstance(value, str) and value in call.stand_ins


def converted(call: Call, value: Any, key: str, where: str, in_place: bool = False) -> Any:
    if isinstance(value, (np.generic, np.ndarray)) and value.ndim == 0:
        value = value.item()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, (str, bool, int, float)):
        return value
    if isinstance(value, Mapping) and key in BY_AXIS:
        parts = value.items()
        return {str(name): converted(call, part, "", f"{where}.{name}", in_place) for name, part in parts}
    if isinstance(value, Mapping):
        return keyed(call, value, where, in_place)
    histogram = histogram_of(value, where)
    if histogram:
        # Only boost-histogram has a storage_type, and it has no variances only once weights were used.
        if histogram.variances is None and hasattr(value, "storage_type") and key in COUNTED_KEYS:
            advice = "Its errors are taken from its contents, and may be too small. Use Weight storage."
            warn("variances-unknown", "caution", f"{where} was weighted, but keeps no variances. {advice}")
        histogram.write(call.stand_in(f"<{where}>", ".zip"))
        return f"<{where}>"
    columns = columns_of(value)
    if columns is not None and key == "events":
        return keyed(call, columns, where, in_place)
    if columns is not None:
        raise InputError(
            f'{where} is a table. For events, give {{"from": frame, "values": "COLUMN"}}. '
            "For bin contents, give one column, or frame.to_numpy() for a matrix."
        )
    is_list = isinstance(value, (list, tuple))
    array = floats_of(value) if not is_list or holds_numbers(value) else None
    if array is not None and array.ndim > 0:
        return array_source(call, array, where, in_place)
    if is_list or (isinstance(value, np.ndarray) and value.dtype.kind in "UO"):
        return [converted(call, part, key, f"{where}[{k}]", in_place) for k, part in enumerate(value)]
    raise InputError(
        f"{where} is a {type(value).__name__}, which cannot be read. "
        'Give an array of real numbers, a histogram, or a path such as "file.root:name".'
    )


def holds_numbers(value: Any) -> bool:
    """NumPy would also take a list of histograms for numbers, and drop their edges and flow bins."""
    if isinstance(value, (list, tuple)):
        return all(map(holds_numbers, value))
    if isinstance(value, np.ma.MaskedArray):
        return False
    return value is None or isinstance(value, (int, float, np.generic, np.ndarray))


def array_source(call: Call, array: Floats, where: str, in_place: bool) -> Any:
    if np.isfinite(array).all() and (in_place or (array.size <= LONGEST_LIST and array.ndim <= 2)):
        return array.tolist()
    if in_place:
        return np.where(np.isfinite(array), array.astype(object), array.astype(str)).tolist()
    # Beside from, universes without a file's ending would be an expression.
    name = f"<{where}>.npy" if where.endswith("universes") else f"<{where}>"
    np.save(call.stand_in(name, ".npy"), array)
    return name


def tables(call: Call, value: Any, where: str) -> Any:
    """What `from` takes: paths, frames, dictionaries of columns, and {source, scale, divide_by} of those."""
    if isinstance(value, (list, tuple)):
        return [tables(call, part, f"{where}[{k}]") for k, part in enumerate(value)]
    if isinstance(value, Mapping) and "source" in value and set(value) <= SAMPLE_KEYS:
        scale = keyed(call, {key: value[key] for key in value if key != "source"}, where, in_place=False)
        return {"source": tables(call, value["source"], where), **scale}
    columns = value if isinstance(value, Mapping) else columns_of(value)
    if columns is None:
        return converted(call, value, "from", where)
    write_events(call.stand_in(f"<{where}>", ".npz"), columns, where)
    return f"<{where}>"


def entries(value: Any, noun: str | None, suffix: str = "") -> list[Any]:
    """A list of {name, source, …}, also from bare sources or from a dictionary of them by name."""
    if isinstance(value, Mapping) and {"source", "sum", "values"}.isdisjoint(value):
        return [{**as_entry(source), "name": str(name)} for name, source in value.items()]
    is_one = not isinstance(value, (list, tuple)) or (len(value) > 0 and is_one_source(value))
    listed = [as_entry(one) for one in ([value] if is_one else value)]
    for number, entry in enumerate(listed, 1):
        if noun and not isinstance(entry["source"], (str, os.PathLike)):
            entry.setdefault("name", f"{noun} {number}{suffix}")
    return listed


def is_one_source(parts: list[Any] | tuple[Any, ...]) -> bool:
    return isinstance(parts[0], (int, float, np.number)) or histogram_of(parts, "") is not None


def as_entry(value: Any) -> dict[str, Any]:
    return dict(value) if isinstance(value, Mapping) and "source" in value else {"source": value}
