"""NumPy points and cells in the layouts that the native module reads."""

import enum
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidMeshError

# meshio's names for the families whose names differ from ours.
FAMILY_ALIASES = {"triangle": "tri", "tetra": "tet", "hexahedron": "hex"}
# The family of cells that come without a name, by their number of nodes. In space, 4, 6 and 7 are left to the user.
FAMILY_IN_THE_PLANE = {3: "tri", 6: "tri", 4: "quad", 8: "quad", 9: "quad"}
FAMILY_IN_SPACE = {
    3: "tri",
    5: "pyramid",
    8: "hex",
    9: "quad",
    10: "tet",
    15: "wedge",
    18: "wedge",
    20: "hex",
    27: "hex",
}


class VtkType(enum.IntEnum):
    """VTK's numbers for the types of cell that this package names."""

    EMPTY = 0
    POLY_VERTEX = 2
    POLY_LINE = 4
    TRIANGLE = 5
    TRIANGLE_STRIP = 6
    POLYGON = 7
    PIXEL = 8
    QUAD = 9
    TETRA = 10
    HEXAHEDRON = 12
    WEDGE = 13
    PYRAMID = 14
    QUADRATIC_TRIANGLE = 22
    QUADRATIC_QUAD = 23
    QUADRATIC_TETRA = 24
    QUADRATIC_HEXAHEDRON = 25
    QUADRATIC_WEDGE = 26
    BIQUADRATIC_QUAD = 28
    TRIQUADRATIC_HEXAHEDRON = 29
    BIQUADRATIC_QUADRATIC_WEDGE = 32
    POLYHEDRON = 42
    BEZIER_TRIANGLE = 76
    BEZIER_QUADRILATERAL = 77
    BEZIER_TETRAHEDRON = 78
    BEZIER_HEXAHEDRON = 79
    BEZIER_WEDGE = 80
    BEZIER_PYRAMID = 81


class UniformLayout(NamedTuple):
    """Cells of one family that all have the same number of nodes."""

    family: str
    nodes_each: int


class VtkLayout(NamedTuple):
    """Cells of any types: each one's `VtkType`, and where its nodes start. A last offset ends the last cell."""

    types: NDArray[Any]
    offsets: NDArray[Any]


class Cells(NamedTuple):
    """Consecutive cells, with an id and VTK's ghost flags for each if the mesh has those."""

    connectivity: NDArray[Any]
    layout: UniformLayout | VtkLayout
    ids: NDArray[Any] | None = None
    ghosts: NDArray[Any] | None = None

    def cell_count(self) -> int:
        if isinstance(self.layout, VtkLayout):
            return len(self.layout.types)
        return len(self.connectivity)


class MeshArrays(NamedTuple):
    """A whole mesh, in arrays that the native module can borrow."""

    points: NDArray[Any]
    cells: list[Cells]


def _borrowable(array: NDArray[Any], accepted_types: tuple[str, ...]) -> NDArray[Any]:
    """Copies only an array that is strided, misaligned, or of another type; it then gets the first accepted type."""
    kind_and_size = array.dtype.str[1:]
    wanted_type = kind_and_size if kind_and_size in accepted_types else accepted_types[0]
    return np.require(array, np.dtype(wanted_type), ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


def integers(values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise InvalidMeshError(f"node numbers must be integers, not {array.dtype}")
    return _borrowable(array, ("i8", "i4", "u8", "u4", "u1"))


def coordinates(points: ArrayLike) -> NDArray[Any]:
    array = np.asarray(points)
    if array.ndim != 2 or array.shape[1] not in (2, 3) or array.dtype.kind not in "fiu":
        raise InvalidMeshError(f"points must be rows of 2 or 3 numbers, not {array.dtype} of shape {array.shape}")
    return _borrowable(array, ("f8", "f4"))


def node_rows(cells: ArrayLike) -> NDArray[Any]:
    """An array with a row of node numbers for each cell."""
    array = integers(cells)
    if array.ndim != 2:
        raise InvalidMeshError(f"cells must be a row of node numbers for each element, not of shape {array.shape}")
    return array


def even_offsets(cell_count: int, nodes_each: int) -> NDArray[Any]:
    offsets = np.arange(cell_count + 1)
    # Multiplying in place saves a second array.
    offsets *= nodes_each
    return offsets


def of_vtk_type(vtk_type: VtkType, rows: NDArray[Any]) -> Cells:
    cell_count, nodes_each = rows.shape
    types = np.full(cell_count, vtk_type, np.uint8)
    return Cells(rows, VtkLayout(types, even_offsets(cell_count, nodes_each)))


def from_numpy(points: ArrayLike, cells: Any) -> MeshArrays:
    """`cells` is an array, a dictionary of them by family, or a list of (family, array) pairs."""
    points = coordinates(points)
    if isinstance(cells, Mapping):
        blocks = list(cells.items())
    elif isinstance(cells, list | tuple) and all(map(_is_named_block, cells)):
        blocks = list(cells)
    else:
        rows = node_rows(cells)
        blocks = [(_family_by_size(rows.shape[1], dimension=points.shape[1]), rows)]
    return MeshArrays(points, [_of_family(name, block) for name, block in blocks])


def _is_named_block(item: object) -> bool:
    return isinstance(item, list | tuple) and len(item) == 2 and isinstance(item[0], str)


def _family_by_size(nodes_each: int, dimension: int) -> str:
    families = FAMILY_IN_THE_PLANE if dimension == 2 else FAMILY_IN_SPACE
    if nodes_each not in families:
        raise InvalidMeshError(f"name the family of cells with {nodes_each} nodes, as in (points, {{'tet': cells}})")
    return families[nodes_each]


def _of_family(name: object, cells: ArrayLike) -> Cells:
    """The name may end in the number of nodes, as in "tetra10"."""
    if not isinstance(name, str):
        raise InvalidMeshError(f"cells are named by their family, such as 'hex', not by {name!r}")
    rows = node_rows(cells)
    nodes_each = rows.shape[1]
    family = name.rstrip("0123456789")
    if name not in (family, f"{family}{nodes_each}"):
        raise InvalidMeshError(f"a {name} cannot have {nodes_each} nodes")
    return Cells(rows, UniformLayout(FAMILY_ALIASES.get(family, family), nodes_each))
