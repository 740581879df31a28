"""The fields of a result, in snake case and with NumPy arrays."""

from __future__ import annotations

from typing import Any, Iterator, Mapping

import numpy as np

from ._spelling import camel, snake


class Record:
    """Fields that can be read as attributes or by name. It has no methods, since a field may be `values`."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        vars(self).update(fields)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"There is no {name} here. The fields are {', '.join(self)}.")

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __iter__(self) -> Iterator[str]:
        return (name for name in vars(self) if not name.startswith("_"))

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={self[name]!r}' for name in self)})"


def fields_of(stored: Mapping[str, Any]) -> dict[str, Any]:
    fields = {snake(key): field_of(key, value) for key, value in stored.items()}
    for key in ("intervals", "widths"):
        fields.update(columns_of(stored.get(key, [])))
    return fields


def columns_of(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """An array over the bins for each part of their intervals."""
    parts = ("estimate", "lower", "upper", "status", "at_least", "at_most")
    present = [part for part in parts if rows and camel(part) in rows[0]]
    columns: dict[str, Any] = {
        part: np.array([row[camel(part)] for row in rows], dtype=str if part == "status" else np.float64)
        for part in present
    }
    if "upper" in columns:
        columns["half_width"] = (columns["upper"] - columns["lower"]) / 2
    return columns


def field_of(key: str, value: Any) -> Any:
    if key == "methods":
        return {name: Record(fields_of(method)) for name, method in value.items()}
    if key == "perToy":
        by_bin = [columns_of(toys) for toys in value]
        return Record({part: np.stack([one[part] for one in by_bin], axis=1) for part in by_bin[0]})
    # These hold the user's own names.
    if key in ("ranges", "categories", "analysis", "written", "scaleBins"):
        return value
    if isinstance(value, dict):
        return Record(fields_of(value))
    if not isinstance(value, list):
        return value
    if value and all(item is None or isinstance(item, (int, float)) for item in value):
        return np.array(value, dtype=bool if isinstance(value[0], bool) else np.float64)
    items = [field_of("", item) for item in value]
    is_matrix = all(isinstance(item, np.ndarray) and item.shape == items[0].shape for item in items)
    return np.array(items) if items and is_matrix else items
