"""Tells whether a finite-element or CFD mesh is fit to solve on, and where it is not."""

from ._errors import (
    BadFileError,
    DeviceError,
    Error,
    InvalidMeshError,
    InvalidRequestError,
    InvalidSummaryError,
    MeshWarning,
)
from ._evaluate import evaluate, survey
from ._native import UNBOUNDED, Survey, __version__
from ._options import Options, Tmop
from ._pyvista import cell_quality
from ._result import Result, Status, Summary

__all__ = [
    "UNBOUNDED",
    "BadFileError",
    "DeviceError",
    "Error",
    "InvalidMeshError",
    "InvalidRequestError",
    "InvalidSummaryError",
    "MeshWarning",
    "Options",
    "Result",
    "Status",
    "Summary",
    "Survey",
    "Tmop",
    "__version__",
    "cell_quality",
    "evaluate",
    "survey",
]
