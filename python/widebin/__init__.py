"""Confidence intervals for unfolded spectra that really cover."""

from ._api import compare, load
from ._coverage import coverage
from ._errors import (
    CautionWarning,
    InputError,
    InvalidWarning,
    NodeNotFoundError,
    NoteWarning,
    SolverError,
    WidebinError,
    WidebinWarning,
    WriteError,
)
from ._grid import Grid
from ._record import Record
from ._results import CoverageResult, MeasurementsResult, Result, UnfoldResult
from ._unfold import unfold

__version__ = "0.3.0"

__all__ = [
    "CautionWarning",
    "CoverageResult",
    "Grid",
    "InputError",
    "InvalidWarning",
    "MeasurementsResult",
    "NodeNotFoundError",
    "NoteWarning",
    "Record",
    "Result",
    "SolverError",
    "UnfoldResult",
    "WidebinError",
    "WidebinWarning",
    "WriteError",
    "compare",
    "coverage",
    "load",
    "unfold",
]
