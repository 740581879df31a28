"""Confidence intervals for unfolded spectra that really cover."""

from ._api import compare, coverage, load, unfold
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
from ._record import Record
from ._results import CoverageResult, MeasurementsResult, Result, UnfoldResult

__version__ = "0.2.0"

__all__ = [
    "CautionWarning",
    "CoverageResult",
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
