"""Evaluates or surveys any kind of mesh in this process."""

import os
import time
import warnings
from collections.abc import Iterable
from typing import Any, TypeGuard, Unpack

import numpy as np

from . import _native
from ._cells import from_numpy
from ._errors import InvalidRequestError, MeshWarning
from ._meshio import from_meshio
from ._options import Options, Settings
from ._result import Result, Summary, distinct
from ._vtk import from_vtk

Path = str | os.PathLike[str]


def evaluate(mesh: Any, metrics: str | Iterable[str] = "default", **options: Unpack[Options]) -> Result:
    """Evaluates metrics for every element of a mesh.

    Args:
        mesh: A path; a list of paths, which are the pieces of one mesh; a PyVista or VTK data set; a meshio mesh; or
            NumPy arrays as `(points, {"hex": cells, ...})`. It must not change during the call.
        metrics: Names, or the groups "default", "verdict", "tmop", "all" and "truncation".
        backend: "auto", "gpu", "cpu" or "reference".
        precision: The arithmetic of the shaders: "f32" or "f64".
        adapter: A part of the name of the GPU to use.
        threads: The number of threads; the default is one for each core.
        memory_limit: The bytes that a file's arrays, or the batches, may take.
        require: Requirements, such as "valid" or "scaled_jacobian>=0.2@99%", which decide `Result.passed`.
        worst: How many worst elements the summary keeps for each metric; the default is 10.
        values: False leaves out the arrays, and keeps only the summary.
        reference_size: The area or volume that size metrics compare with, in place of the mean.
        normal: The direction along which triangles and quads must be positive.
        tmop: The parameters of the TMOP metrics.
        survey: The merged surveys of all pieces of the mesh of which this is one.
        format: The file's format, in place of detecting it.
        wedge_order: "auto", "current" (VTK 9.7, Gmsh) or "legacy" (earlier VTK).
        reduce_collapsed: Measures an element whose repeated nodes make it a simpler one as that element.
        progress: Called now and then with the share that is done, from 0 to 1. An exception from it ends the call.
    """
    settings = Settings(**options)
    request = settings.request(metrics)

    conversion_warnings: list[str] = []
    start = time.perf_counter()
    source = source_of(mesh, settings, conversion_warnings)
    seconds_to_open = time.perf_counter() - start

    result = run(source, request, settings)
    summary = result.summary
    summary["file"] = os.fspath(mesh) if is_path(mesh) else None
    summary["seconds"]["read"] += seconds_to_open
    summary["warnings"] = distinct(conversion_warnings) + summary["warnings"]
    issue_warnings(summary)
    return result


def survey(mesh: Any, **options: Unpack[Options]) -> _native.Survey:
    """Takes the mean sizes and the orientation of one piece of a mesh. The arguments are those of `evaluate`."""
    settings = Settings(**options)
    source = source_of(mesh, settings, conversion_warnings=[])
    return settings.evaluator().survey(source, settings.threads)


def run(source: _native.Source, request: _native.Request, settings: Settings) -> Result:
    evaluation = settings.evaluator().evaluate(source, request, settings.threads, settings.progress)
    values = {name: np.asarray(column) for name, column in evaluation.columns}
    status = None if evaluation.statuses is None else np.asarray(evaluation.statuses)
    return Result(Summary(evaluation.statistics, evaluation.report), values, status)


def issue_warnings(summary: Summary) -> None:
    """Call this straight from a public function, so that each warning points at the user's line."""
    for warning in summary["warnings"]:
        warnings.warn(warning, MeshWarning, stacklevel=3)


def is_path(mesh: object) -> TypeGuard[Path]:
    return isinstance(mesh, str | os.PathLike)


def source_of(mesh: Any, settings: Settings, conversion_warnings: list[str]) -> _native.Source:
    """Tells the kinds of mesh apart without importing VTK or meshio, which the user may not have."""
    if is_path(mesh):
        return _native.Source.of_file(mesh, settings.reading(), settings.threads)
    if isinstance(mesh, list | tuple) and all(map(is_path, mesh)):
        return _native.Source.of_files(mesh, settings.reading())

    is_vtk = hasattr(mesh, "IsA")
    # Asking the mesh itself for this property would copy its cells.
    is_meshio = hasattr(type(mesh), "cells_dict")
    if is_vtk:
        arrays = from_vtk(mesh)
    elif is_meshio:
        arrays = from_meshio(mesh, conversion_warnings)
    elif isinstance(mesh, list | tuple) and len(mesh) == 2:
        if settings.wedge_order == "legacy":
            raise InvalidRequestError("NumPy wedges must be in the current order: pass cells[:, [0, 2, 1, 3, 5, 4]]")
        points, cells = mesh
        arrays = from_numpy(points, cells)
    else:
        kinds = "a path, a list of paths, a PyVista or VTK data set, a meshio mesh, or (points, cells)"
        raise TypeError(f"a mesh is {kinds}, not a {type(mesh).__name__}")
    return _native.Source.of_arrays(arrays.points, arrays.cells, settings.reading())
