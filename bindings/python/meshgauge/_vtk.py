"""The arrays of VTK's and PyVista's data sets."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import (
    Cells,
    MeshArrays,
    UniformLayout,
    VtkLayout,
    VtkType,
    coordinates,
    even_offsets,
    integers,
    of_vtk_type,
)

GHOST_ARRAY = "vtkGhostType"
# These are bits of that array, for points and for cells.
HIDDEN_POINT = 2
HIDDEN_CELL = 32
# These classes have no list of cells: their extent implies it.
STRUCTURED_CLASSES = ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid")
# The corners of a hex in VTK's order, as steps along three axes. The first four make a quad, and the first two a line.
CORNER_STEPS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


def from_vtk(data: Any, *, ghosts: bool = True) -> MeshArrays:
    """Without `ghosts`, cells that are hidden or belong to another piece are measured too."""
    if not data.IsA("vtkDataSet"):
        raise TypeError(f"a {type(data).__name__} is not one data set: evaluate each block, or combine them")
    if data.GetNumberOfCells() == 0:
        return MeshArrays(np.zeros((data.GetNumberOfPoints(), 3)), [])

    cell_data = data.GetCellData()
    flags = _first_integer_column(cell_data.GetArray(GHOST_ARRAY))
    if any(data.IsA(name) for name in STRUCTURED_CLASSES):
        points = _structured_points(data)
        parts = [_structured_cells(data)]
        flags = _hide_blanked_cells(data, parts[0], flags)
    else:
        parts = _listed_cells(data)
        points = _listed_points(data)
    ids = _first_integer_column(cell_data.GetArray("element_id"), cell_data.GetGlobalIds())
    return MeshArrays(coordinates(points), _labelled(parts, ids, flags if ghosts else None))


def _to_numpy(array: Any) -> NDArray[Any]:
    from vtkmodules.util.numpy_support import vtk_to_numpy

    return np.asarray(vtk_to_numpy(array))


def _first_integer_column(*candidates: Any) -> NDArray[Any] | None:
    """The first of some VTK arrays that exists and has one integer for each item."""
    for candidate in candidates:
        if candidate is None:
            continue
        array = _to_numpy(candidate)
        if array.ndim == 1 and array.dtype.kind in "iu":
            return integers(array)
    return None


def _labelled(parts: list[Cells], ids: NDArray[Any] | None, flags: NDArray[Any] | None) -> list[Cells]:
    """Gives each part its share of the arrays of all cells."""
    if len(parts) == 1:
        # The arrays stay whole, so that the native module refuses one of the wrong length.
        return [parts[0]._replace(ids=ids, ghosts=flags)]
    labelled = []
    start = 0
    for part in parts:
        share = slice(start, start + part.cell_count())
        own_ids = None if ids is None else ids[share]
        own_flags = None if flags is None else flags[share]
        labelled.append(part._replace(ids=own_ids, ghosts=own_flags))
        start = share.stop
    return labelled


def _listed_points(data: Any) -> NDArray[Any]:
    if data.GetPoints() is None:
        return np.zeros((0, 3))
    return _to_numpy(data.GetPoints().GetData())


def _listed_cells(data: Any) -> list[Cells]:
    if data.IsA("vtkUnstructuredGrid"):
        return [_of_cell_array(data.GetCells(), _cell_types(data))]
    if data.IsA("vtkExplicitStructuredGrid"):
        return [_of_cell_array(data.GetCells(), VtkType.HEXAHEDRON)]
    if data.IsA("vtkPolyData"):
        # VTK numbers the cells of the four lists in this order.
        lists = {
            VtkType.POLY_VERTEX: data.GetVerts(),
            VtkType.POLY_LINE: data.GetLines(),
            VtkType.POLYGON: data.GetPolys(),
            VtkType.TRIANGLE_STRIP: data.GetStrips(),
        }
        return [_of_cell_array(cells, vtk_type) for vtk_type, cells in lists.items() if cells.GetNumberOfCells()]
    raise TypeError(f"a {data.GetClassName()} cannot be read: cast it to an unstructured grid")


def _cell_types(grid: Any) -> NDArray[Any]:
    try:
        return _to_numpy(grid.GetCellTypes())
    except TypeError:
        # Before VTK 9.6, that method took an argument.
        return _to_numpy(grid.GetCellTypesArray())


def _of_cell_array(cells: Any, types: NDArray[Any] | VtkType) -> Cells:
    """The cells of a `vtkCellArray`, which have a type each or one type for all."""
    if isinstance(types, VtkType):
        types = np.full(cells.GetNumberOfCells(), types, np.uint8)
    connectivity = _to_numpy(cells.GetConnectivityArray())
    if hasattr(cells, "IsStorageFixedSize") and cells.IsStorageFixedSize():
        # Such cells store no offsets, and VTK would take three arrays to spell them out.
        offsets = even_offsets(len(types), cells.GetCellSize(0))
    else:
        offsets = _to_numpy(cells.GetOffsetsArray())
    return Cells(integers(connectivity), VtkLayout(integers(types), integers(offsets)))


def _axis_indices(grid: Any) -> list[range]:
    """The indices of the nodes along x, y and z."""
    return [range(first, last + 1) for first, last in np.reshape(grid.GetExtent(), (3, 2))]


def _structured_points(grid: Any) -> NDArray[Any]:
    if grid.IsA("vtkStructuredGrid"):
        return _listed_points(grid)
    if grid.IsA("vtkRectilinearGrid"):
        axes = [grid.GetXCoordinates(), grid.GetYCoordinates(), grid.GetZCoordinates()]
        return _lattice(*map(_to_numpy, axes))
    # An image has even steps along axes that may be turned.
    axes = [
        np.arange(indices.start, indices.stop) * spacing
        for indices, spacing in zip(_axis_indices(grid), grid.GetSpacing(), strict=True)
    ]
    directions = np.reshape(grid.GetDirectionMatrix().GetData(), (3, 3))
    return _lattice(*axes) @ directions.T + grid.GetOrigin()


def _lattice(xs: NDArray[Any], ys: NDArray[Any], zs: NDArray[Any]) -> NDArray[Any]:
    """Every combination of coordinates, with x running fastest."""
    z, y, x = np.meshgrid(zs, ys, xs, indexing="ij", copy=False)
    return np.stack([x, y, z], axis=-1).reshape(-1, 3)


def _structured_cells(grid: Any) -> Cells:
    """Hexes, or quads, lines or a vertex if the grid is only one node thick along some axes."""
    nx, ny, nz = map(len, _axis_indices(grid))
    # A stride is the difference between the numbers of neighbouring nodes along an axis that has several.
    strides = [stride for stride, count in [(1, nx), (nx, ny), (nx * ny, nz)] if count > 1]
    dimension = len(strides)
    corner_offsets = [np.dot(steps[:dimension], strides) for steps in CORNER_STEPS[: 2**dimension]]

    node_numbers = np.arange(nx * ny * nz, dtype=np.uint32).reshape(nz, ny, nx)
    first_corners = node_numbers[: max(nz - 1, 1), : max(ny - 1, 1), : max(nx - 1, 1)].reshape(-1, 1)
    rows = first_corners + np.array(corner_offsets, np.uint32)
    if dimension == 3:
        return Cells(rows, UniformLayout("hex", 8))
    if dimension == 2:
        return Cells(rows, UniformLayout("quad", 4))
    return of_vtk_type(VtkType.POLY_LINE if dimension == 1 else VtkType.POLY_VERTEX, rows)


def _hide_blanked_cells(grid: Any, cells: Cells, flags: NDArray[Any] | None) -> NDArray[Any] | None:
    """In a structured grid, a cell with a hidden point is hidden."""
    point_flags = _first_integer_column(grid.GetPointData().GetArray(GHOST_ARRAY))
    if point_flags is None:
        return flags
    has_hidden_point = (point_flags & HIDDEN_POINT)[cells.connectivity].any(axis=1)
    hidden = np.where(has_hidden_point, HIDDEN_CELL, 0)
    return hidden if flags is None else hidden | flags
