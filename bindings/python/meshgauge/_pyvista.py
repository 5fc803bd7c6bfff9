"""A stand-in for PyVista's `cell_quality`."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._evaluate import issue_warnings, run
from ._options import Options, Settings, names
from ._result import Result, Summary
from ._vtk import from_vtk

# PyVista's measures, in its order. They are the names of meshgauge's metrics too.
MEASURES = """
    area aspect_frobenius aspect_gamma aspect_ratio collapse_ratio condition diagonal dimension distortion jacobian
    max_angle max_aspect_frobenius max_edge_ratio med_aspect_frobenius min_angle oddy radius_ratio
    relative_size_squared scaled_jacobian shape shape_and_size shear shear_and_size skew stretch taper volume warpage
""".split()  # noqa: SIM905


def cell_quality(
    mesh: Any,
    quality_measure: str | Sequence[str] = "scaled_jacobian",
    *,
    null_value: float = -1.0,
    progress_bar: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Like `mesh.cell_quality(...)` of PyVista: returns a copy of the data set with a cell array for each measure.

    The copy of an unstructured grid has its own points and arrays, and shares the input's connectivity.

    Args:
        mesh: A data set or a `MultiBlock`, of PyVista or of VTK.
        quality_measure: One or more of PyVista's measures or meshgauge's metrics; "all" for all of PyVista's; or
            "all_valid" for those of them that some cell has.
        null_value: The value of a cell for which a measure is not defined.
        progress_bar: Shows the progress, with tqdm.
        options: Those of `evaluate`.
    """
    import pyvista

    # The installed VTK says which order its wedges have, and PyVista does not guess another.
    if _vtk_version() >= (9, 7):
        options.setdefault("wedge_order", "current")
    if isinstance(quality_measure, str) and quality_measure in ("all", "all_valid"):
        measures = MEASURES
    else:
        measures = [_native.cell_metric(name) for name in names(quality_measure)]
    settings = replace(Settings(**options), values=True)
    request = settings.request(measures)
    summaries: list[Summary] = []

    def measured_copy(data: Any) -> Any:
        arrays = from_vtk(data, ghosts=False)
        source = _native.Source.of_arrays(arrays.points, arrays.cells, settings.reading())
        reporting = _progress_bar() if progress_bar else contextlib.nullcontext(settings.progress)
        with _copying(data) as output, reporting as progress:
            result = run(source, request, replace(settings, progress=progress))
        summaries.append(result.summary)
        for measure in measures:
            if measure in result or quality_measure != "all_valid":
                output.cell_data[measure] = _cell_array(result, measure, data.n_cells, null_value)
        return output

    mesh = pyvista.wrap(mesh)
    if isinstance(mesh, pyvista.MultiBlock):
        output = mesh.generic_filter(measured_copy)
    else:
        output = measured_copy(mesh)
    for summary in summaries:
        issue_warnings(summary)
    return output


def _vtk_version() -> tuple[int, int]:
    from vtkmodules.vtkCommonCore import vtkVersion

    return vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()


def _cell_array(result: Result, measure: str, cell_count: int, null_value: float) -> NDArray[np.float64]:
    """The values of a measure, with the null value for each cell that has none."""
    if measure not in result:
        return np.full(cell_count, float(null_value))
    values = result[measure]
    # The summary tells whether there are gaps, which usually saves a pass over the values.
    families = result.summary["families"].values()
    measured_count = sum(family["count"] for family in families if measure in family["metrics"])
    if measured_count < cell_count:
        np.copyto(values, null_value, where=np.isnan(values))
    return values


@contextlib.contextmanager
def _copying(data: Any) -> Iterator[Any]:
    """A copy that is complete when the block ends.

    An unstructured grid shares its cells, as after a VTK filter: copying them takes as long as measuring them.
    """
    import pyvista

    if not data.IsA("vtkUnstructuredGrid") or data.n_points == 0:
        yield data.copy()
        return
    original = np.asarray(data.points)
    points = np.empty_like(original)
    # Another thread copies the points while the block measures the cells.
    with ThreadPoolExecutor(1) as executor:
        copied = executor.submit(np.copyto, points, original)
        output = data.copy(deep=False)
        output.GetPointData().DeepCopy(data.GetPointData())
        output.GetCellData().DeepCopy(data.GetCellData())
        output.GetFieldData().DeepCopy(data.GetFieldData())
        output.copy_meta_from(data, deep=True)
        yield output
        copied.result()
    output.SetPoints(pyvista.vtk_points(points, deep=False))


@contextlib.contextmanager
def _progress_bar() -> Iterator[Callable[[float], object]]:
    """A progress callback that moves a bar like PyVista's."""
    from tqdm import tqdm  # type: ignore[import-untyped]

    with tqdm(total=1.0, desc="Computing cell quality", bar_format="{l_bar}{bar}[{elapsed}<{remaining}]") as bar:
        yield lambda fraction: bar.update(fraction - bar.n)
