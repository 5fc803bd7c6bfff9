"""The arrays of VTK's and PyVista's data sets."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells, coordinates, even_offsets, integers, of_vtk_type

POLY_VERTEX, POLY_LINE, STRIP, POLYGON, HEXAHEDRON = 2, 4, 6, 7, 12
HIDDEN_POINT, HIDDEN_CELL = 2, 32


def from_vtk(data: Any, *, ghosts: bool = True) -> tuple[NDArray[Any], list[Cells]]:
    """Without `ghosts`, cells that are hidden or belong to another piece are measured too."""
    if not data.IsA("vtkDataSet"):
        raise TypeError(f"a {type(data).__name__} is not one data set: evaluate each block, or combine them")
    if data.GetNumberOfCells() == 0:
        return np.zeros((data.GetNumberOfPoints(), 3)), []
    flags = _column(data.GetCellData().GetArray("vtkGhostType"))
    if data.IsA("vtkUnstructuredGrid"):
        points, parts = _points(data), [_cells(data.GetCells(), _cell_types(data))]
    elif data.IsA("vtkPolyData"):
        lists = {
            POLY_VERTEX: data.GetVerts(),
            POLY_LINE: data.GetLines(),
            POLYGON: data.GetPolys(),
            STRIP: data.GetStrips(),
        }
        points, parts = _points(data), [_cells(own, code) for code, own in lists.items() if own.GetNumberOfCells()]
    elif data.IsA("vtkExplicitStructuredGrid"):
        points, parts = _points(data), [_cells(data.GetCells(), HEXAHEDRON)]
    elif any(data.IsA(kind) for kind in ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid")):
        points, parts = _grid_points(data), [_grid_cells(data)]
        flags = _hide_blanked(data, parts[0], flags)
    else:
        raise TypeError(f"a {data.GetClassName()} cannot be read: cast it to an unstructured grid")
    ids = _column(data.GetCellData().GetArray("element_id"), data.GetCellData().GetGlobalIds())
    return coordinates(points), _labelled(parts, ids, flags if ghosts else None)


def _array(array: Any) -> NDArray[Any]:
    from vtkmodules.util.numpy_support import vtk_to_numpy

    return np.asarray(vtk_to_numpy(array))


def _column(*candidates: Any) -> NDArray[Any] | None:
    """The first of some arrays that exists and has one integer for each item."""
    arrays = (_array(array) for array in candidates if array is not None)
    return next((integers(array) for array in arrays if array.ndim == 1 and array.dtype.kind in "iu"), None)


def _points(data: Any) -> NDArray[Any]:
    return np.zeros((0, 3)) if data.GetPoints() is None else _array(data.GetPoints().GetData())


def _cell_types(grid: Any) -> NDArray[Any]:
    try:
        return _array(grid.GetCellTypes())
    except TypeError:  # Before VTK 9.6.
        return _array(grid.GetCellTypesArray())


def _cells(cells: Any, types: NDArray[Any] | int) -> Cells:
    if isinstance(types, int):
        types = np.full(cells.GetNumberOfCells(), types, np.uint8)
    connectivity = _array(cells.GetConnectivityArray())
    if hasattr(cells, "IsStorageFixedSize") and cells.IsStorageFixedSize():
        # Such cells store no offsets, and VTK would take three arrays to spell them out.
        offsets = even_offsets(len(types), cells.GetCellSize(0))
    else:
        offsets = _array(cells.GetOffsetsArray())
    return Cells(integers(connectivity), (integers(types), integers(offsets)))


def _labelled(parts: list[Cells], ids: NDArray[Any] | None, flags: NDArray[Any] | None) -> list[Cells]:
    """Gives each part its share of the arrays of all cells."""
    if len(parts) == 1:
        return [parts[0]._replace(ids=ids, ghosts=flags)]
    starts = np.cumsum([0] + [len(part.layout[0]) for part in parts])

    def share(array: NDArray[Any] | None, index: int) -> NDArray[Any] | None:
        return None if array is None else array[starts[index] : starts[index + 1]]

    return [part._replace(ids=share(ids, at), ghosts=share(flags, at)) for at, part in enumerate(parts)]


def _extent(grid: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """The first index and the number of nodes along each axis."""
    low, high = np.reshape(grid.GetExtent(), (3, 2)).T
    return low, high - low + 1


def _grid_points(grid: Any) -> NDArray[Any]:
    if grid.IsA("vtkStructuredGrid"):
        return _points(grid)
    if grid.IsA("vtkRectilinearGrid"):
        return _lattice([_array(getattr(grid, f"Get{axis}Coordinates")()) for axis in "XYZ"])
    steps = zip(*_extent(grid), grid.GetSpacing(), strict=True)
    along = _lattice([(first + np.arange(count)) * spacing for first, count, spacing in steps])
    return along @ np.reshape(grid.GetDirectionMatrix().GetData(), (3, 3)).T + grid.GetOrigin()


def _lattice(axes: list[NDArray[Any]]) -> NDArray[Any]:
    """Every combination, with x running fastest."""
    return np.stack(np.meshgrid(*axes[::-1], indexing="ij", copy=False)[::-1], axis=-1).reshape(-1, 3)


def _grid_cells(grid: Any) -> Cells:
    _, (nx, ny, nz) = _extent(grid)
    steps = [int(step) for step, count in zip((1, nx, nx * ny), (nx, ny, nz), strict=True) if count > 1]
    # A bit for each axis that is more than one node thick.
    corners = [0b000, 0b001, 0b011, 0b010, 0b100, 0b101, 0b111, 0b110][: 1 << len(steps)]
    offsets = [sum(step for axis, step in enumerate(steps) if corner >> axis & 1) for corner in corners]
    numbers = np.arange(nx * ny * nz, dtype=np.uint32).reshape(nz, ny, nx)
    first = numbers[: max(nz - 1, 1), : max(ny - 1, 1), : max(nx - 1, 1)].reshape(-1, 1)
    nodes = first + np.array(offsets, np.uint32)
    if len(steps) >= 2:
        return Cells(nodes, ("quad" if len(steps) == 2 else "hex", len(corners)))
    return of_vtk_type(POLY_LINE if steps else POLY_VERTEX, nodes)


def _hide_blanked(grid: Any, cells: Cells, flags: NDArray[Any] | None) -> NDArray[Any] | None:
    """In a structured grid, a cell with a hidden point is hidden."""
    of_points = _column(grid.GetPointData().GetArray("vtkGhostType"))
    if of_points is None:
        return flags
    hidden = np.where((of_points & HIDDEN_POINT)[cells.connectivity].any(axis=1), HIDDEN_CELL, 0)
    return hidden if flags is None else hidden | flags
