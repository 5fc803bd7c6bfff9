"""Tells whether a finite-element or CFD mesh is fit to solve on, and where it is not.

`evaluate` takes a mesh of any kind and returns a `Result`: each metric's values, and a `Summary` of them.
`cell_quality` stands in for PyVista's method, and `meshgauge.dask` spreads the pieces of a mesh over a cluster.
"""

# `_evaluate` turns a mesh into arrays with `_cells`, `_vtk` or `_meshio`, and the keyword arguments into `Settings`
# (`_options`). The work is done by `_native`, which is written in Rust.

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
