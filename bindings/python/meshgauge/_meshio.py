"""meshio's meshes as VTK cells."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells, MeshArrays, VtkType, coordinates, node_rows, of_vtk_type


class Shape(NamedTuple):
    """The VTK types of one shape of cell."""

    by_node_count: dict[int, VtkType]
    # The type for any other number of nodes. A Bézier cell is measured at its corners.
    otherwise: VtkType


# The key is a part of meshio's name for a type, and the first that matches counts.
SHAPES = {
    "vertex": Shape({}, VtkType.POLY_VERTEX),
    "line": Shape({}, VtkType.POLY_LINE),
    "curve": Shape({}, VtkType.POLY_LINE),
    "polygon": Shape({}, VtkType.POLYGON),
    "pixel": Shape({}, VtkType.PIXEL),
    "prism": Shape({}, VtkType.POLYHEDRON),
    "triangle": Shape({3: VtkType.TRIANGLE, 6: VtkType.QUADRATIC_TRIANGLE}, VtkType.BEZIER_TRIANGLE),
    "quad": Shape(
        {4: VtkType.QUAD, 8: VtkType.QUADRATIC_QUAD, 9: VtkType.BIQUADRATIC_QUAD}, VtkType.BEZIER_QUADRILATERAL
    ),
    "tetra": Shape({4: VtkType.TETRA, 10: VtkType.QUADRATIC_TETRA}, VtkType.BEZIER_TETRAHEDRON),
    "hexahedron": Shape(
        {8: VtkType.HEXAHEDRON, 20: VtkType.QUADRATIC_HEXAHEDRON, 27: VtkType.TRIQUADRATIC_HEXAHEDRON},
        VtkType.BEZIER_HEXAHEDRON,
    ),
    "wedge": Shape(
        {6: VtkType.WEDGE, 15: VtkType.QUADRATIC_WEDGE, 18: VtkType.BIQUADRATIC_QUADRATIC_WEDGE}, VtkType.BEZIER_WEDGE
    ),
    "pyramid": Shape({5: VtkType.PYRAMID}, VtkType.BEZIER_PYRAMID),
}
# The quadratic types whose node order a Lagrange cell with as many nodes has too.
ORDERED_LIKE_LAGRANGE = {VtkType.QUADRATIC_TRIANGLE, VtkType.QUADRATIC_TETRA, VtkType.BIQUADRATIC_QUAD}


class ForeignOrder(NamedTuple):
    """A file format's order of nodes, which some of meshio's readers leave as it is."""

    format: str
    # The corners of the edges, in the order of VTK's mid-side nodes.
    edges: list[tuple[int, int]]
    # The position in the format's order of each of VTK's nodes.
    permutation: list[int]


HEX_EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
WEDGE_EDGES = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]
EXODUS_HEX20 = [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]
FOREIGN_ORDERS = {
    "hexahedron20": ForeignOrder("Exodus", HEX_EDGES, EXODUS_HEX20),
    "hexahedron27": ForeignOrder("Exodus", HEX_EDGES, [*EXODUS_HEX20, 23, 24, 25, 26, 21, 22, 20]),
    "wedge15": ForeignOrder("Exodus", WEDGE_EDGES, [*range(9), 12, 13, 14, 9, 10, 11]),
    "wedge18": ForeignOrder("Gmsh", WEDGE_EDGES, [*range(7), 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16]),
}
# The most cells of a block that are looked at to tell its order.
SAMPLE_SIZE = 64


def from_meshio(mesh: Any, warnings: list[str]) -> MeshArrays:
    """Adds to `warnings` if it changes the order of any nodes."""
    points = coordinates(mesh.points)
    return MeshArrays(points, [_block_cells(points, block, warnings) for block in mesh.cells if len(block.data)])


def _block_cells(points: NDArray[Any], block: Any, warnings: list[str]) -> Cells:
    if block.type.startswith("polyhedron"):
        # Polyhedra are only counted, so their nodes are left out.
        return of_vtk_type(VtkType.POLYHEDRON, np.empty((len(block.data), 0), np.int64))
    rows = node_rows(block.data)
    order = FOREIGN_ORDERS.get(block.type)
    if order is not None and _is_in_order(order, points, rows):
        warnings.append(
            f"the mid-side nodes of the {block.type} cells lie in the order of {order.format}, and were read so"
        )
        rows = np.ascontiguousarray(rows[:, order.permutation])
    return of_vtk_type(_vtk_type(block.type.lower(), rows.shape[1]), rows)


def _vtk_type(name: str, node_count: int) -> VtkType:
    for part, shape in SHAPES.items():
        if part not in name:
            continue
        vtk_type = shape.by_node_count.get(node_count, shape.otherwise)
        has_other_nodes = "bezier" in name or ("lagrange" in name and vtk_type not in ORDERED_LIKE_LAGRANGE)
        return shape.otherwise if has_other_nodes else vtk_type
    return VtkType.EMPTY


def _is_in_order(order: ForeignOrder, points: NDArray[Any], rows: NDArray[Any]) -> bool:
    """Whether the permutation brings the mid-side nodes of most cells twice as near to the middles of their edges."""
    sample = rows[:: len(rows) // SAMPLE_SIZE + 1]
    if rows.shape[1] != len(order.permutation) or sample.min() < 0 or sample.max() >= len(points):
        # The native module says what is wrong with such cells.
        return False
    as_given = _mid_side_offsets(points, sample, order.edges)
    permuted = _mid_side_offsets(points, sample[:, order.permutation], order.edges)
    return bool(np.mean(2 * permuted < as_given) > 0.5)


def _mid_side_offsets(points: NDArray[Any], rows: NDArray[Any], edges: list[tuple[int, int]]) -> NDArray[Any]:
    """For each cell in VTK's order, the sum of the distances from its mid-side nodes to the middles of their edges."""
    corner_count = np.max(edges) + 1
    middles = points[rows[:, edges]].mean(axis=2)
    mid_side_nodes = points[rows[:, corner_count : corner_count + len(edges)]]
    return np.linalg.norm(mid_side_nodes - middles, axis=2).sum(axis=1)
