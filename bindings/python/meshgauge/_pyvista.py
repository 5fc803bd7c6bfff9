"""A stand-in for PyVista's `cell_quality`."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from . import _native
from ._evaluate import run, warn
from ._options import Options, Settings, names
from ._result import Summary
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
    from vtkmodules.vtkCommonCore import vtkVersion

    # The installed VTK says which order its wedges have, and PyVista does not guess another.
    if (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) >= (9, 7):
        options.setdefault("wedge_order", "current")
    everything = isinstance(quality_measure, str) and quality_measure in ("all", "all_valid")
    measures = MEASURES if everything else [_native.cell_metric(name) for name in names(quality_measure)]
    settings, summaries = replace(Settings(**options), values=True), list[Summary]()
    request = settings.request(measures)

    def with_arrays(data: Any) -> Any:
        source = _native.Source.of_arrays(*from_vtk(data, ghosts=False), settings.reading())
        bar = _bar() if progress_bar else contextlib.nullcontext(settings.progress)
        with _copying(data) as output, bar as progress:
            result = run(source, request, replace(settings, progress=progress))
        summaries.append(result.summary)
        for measure in measures:
            if measure in result:
                if _has_gaps(result.summary, measure, data.n_cells):
                    np.copyto(result[measure], null_value, where=np.isnan(result[measure]))
                output.cell_data[measure] = result[measure]
            elif quality_measure != "all_valid":
                output.cell_data[measure] = np.full(data.n_cells, float(null_value))
        return output

    mesh = pyvista.wrap(mesh)
    output = mesh.generic_filter(with_arrays) if isinstance(mesh, pyvista.MultiBlock) else with_arrays(mesh)
    for summary in summaries:
        warn(summary)
    return output


def _has_gaps(summary: Summary, measure: str, cells: int) -> bool:
    """Whether some cell has no value of a measure."""
    return bool(sum(family["count"] for family in summary["families"].values() if measure in family["metrics"]) < cells)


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
    with ThreadPoolExecutor(1) as helper:
        filled = helper.submit(np.copyto, points, original)
        output = data.copy(deep=False)
        for part in ("GetPointData", "GetCellData", "GetFieldData"):
            getattr(output, part)().DeepCopy(getattr(data, part)())
        output.copy_meta_from(data, deep=True)
        yield output
        filled.result()
    output.SetPoints(pyvista.vtk_points(points, deep=False))


@contextlib.contextmanager
def _bar() -> Iterator[Callable[[float], object]]:
    from tqdm import tqdm  # type: ignore[import-untyped]

    with tqdm(total=1.0, desc="Computing cell quality", bar_format="{l_bar}{bar}[{elapsed}<{remaining}]") as bar:
        yield lambda fraction: bar.update(fraction - bar.n)
