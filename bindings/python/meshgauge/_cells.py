"""NumPy points and cells in the layouts that the native module reads."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidMeshError

# meshio's names, beside our own.
FAMILIES = {"triangle": "tri", "tetra": "tet", "hexahedron": "hex"}
# By the number of nodes, for cells that come without a name.
IN_THE_PLANE = {3: "tri", 6: "tri", 4: "quad", 8: "quad", 9: "quad"}
IN_SPACE = {3: "tri", 5: "pyramid", 8: "hex", 9: "quad", 10: "tet", 15: "wedge", 18: "wedge", 20: "hex", 27: "hex"}


class Cells(NamedTuple):
    """Consecutive cells. The layout is a family and a number of nodes, or VTK's types and offsets."""

    connectivity: NDArray[Any]
    layout: tuple[str, int] | tuple[NDArray[Any], NDArray[Any]]
    ids: NDArray[Any] | None = None
    ghosts: NDArray[Any] | None = None


def _usable(array: NDArray[Any], as_they_are: tuple[str, ...]) -> NDArray[Any]:
    """Copies only an array that is strided, misaligned, or of another type; it then gets the first type."""
    code = array.dtype.str[1:]
    return np.require(array, np.dtype(code if code in as_they_are else as_they_are[0]), ["C", "A", "E"])


def integers(values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise InvalidMeshError(f"node numbers must be integers, not {array.dtype}")
    return _usable(array, ("i8", "i4", "u8", "u4", "u1"))


def coordinates(points: ArrayLike) -> NDArray[Any]:
    array = np.asarray(points)
    if array.ndim != 2 or array.shape[1] not in (2, 3) or array.dtype.kind not in "fiu":
        raise InvalidMeshError(f"points must be rows of 2 or 3 numbers, not {array.dtype} of shape {array.shape}")
    return _usable(array, ("f8", "f4"))


def rows(cells: ArrayLike) -> NDArray[Any]:
    array = integers(cells)
    if array.ndim != 2:
        raise InvalidMeshError(f"cells must be a row of node numbers for each element, not of shape {array.shape}")
    return array


def even_offsets(count: int, nodes_each: int) -> NDArray[Any]:
    offsets = np.arange(count + 1)
    offsets *= nodes_each
    return offsets


def of_vtk_type(code: int, cells: NDArray[Any]) -> Cells:
    return Cells(cells, (np.full(len(cells), code, np.uint8), even_offsets(*cells.shape)))


def from_numpy(points: ArrayLike, cells: Any) -> tuple[NDArray[Any], list[Cells]]:
    """`cells` is an array, a dictionary of them by family, or a list of (family, array) pairs."""
    points = coordinates(points)
    if isinstance(cells, Mapping):
        return points, [_named(name, block) for name, block in cells.items()]
    if isinstance(cells, list | tuple) and all(
        isinstance(pair, list | tuple) and isinstance(pair[0], str) for pair in cells
    ):
        return points, [_named(name, block) for name, block in cells]
    cells = rows(cells)
    family = (IN_THE_PLANE if points.shape[1] == 2 else IN_SPACE).get(cells.shape[1])
    if family is None:
        raise InvalidMeshError(
            f"name the family of cells with {cells.shape[1]} nodes, as in (points, {{'tet': cells}})"
        )
    return points, [_named(family, cells)]


def _named(name: object, cells: ArrayLike) -> Cells:
    if not isinstance(name, str):
        raise InvalidMeshError(f"cells are named by their family, such as 'hex', not by {name!r}")
    cells, family = rows(cells), name.rstrip("0123456789")
    if name.removeprefix(family) not in ("", str(cells.shape[1])):
        raise InvalidMeshError(f"a {name} cannot have {cells.shape[1]} nodes")
    return Cells(cells, (FAMILIES.get(family, family), cells.shape[1]))
