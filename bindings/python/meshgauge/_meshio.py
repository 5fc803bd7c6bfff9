"""meshio's meshes as VTK cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells, coordinates, of_vtk_type, rows

POLYHEDRON, OTHER = 42, 0
# By a part of the name: VTK's type for each number of nodes, and its Bézier type, which is measured at its corners.
TYPES: dict[str, tuple[dict[int, int], int]] = {
    "vertex": ({}, 2),
    "line": ({}, 4),
    "curve": ({}, 4),
    "polygon": ({}, 7),
    "pixel": ({}, 8),
    "prism": ({}, POLYHEDRON),
    "triangle": ({3: 5, 6: 22}, 76),
    "quad": ({4: 9, 8: 23, 9: 28}, 77),
    "tetra": ({4: 10, 10: 24}, 78),
    "hexahedron": ({8: 12, 20: 25, 27: 29}, 79),
    "wedge": ({6: 13, 15: 26, 18: 32}, 80),
    "pyramid": ({5: 14}, 81),
}
# Lagrange cells that have the node order of a quadratic one.
LAGRANGE = {22, 24, 28}

HEX_EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
WEDGE_EDGES = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]
EXODUS_HEX = [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]
# Orders that some of meshio's readers leave as the file has them: the edges in VTK's order, the format, and the
# permutation into VTK's order.
FOREIGN = {
    "hexahedron20": (HEX_EDGES, "Exodus", EXODUS_HEX),
    "hexahedron27": (HEX_EDGES, "Exodus", [*EXODUS_HEX, 23, 24, 25, 26, 21, 22, 20]),
    "wedge15": (WEDGE_EDGES, "Exodus", [*range(9), 12, 13, 14, 9, 10, 11]),
    "wedge18": (WEDGE_EDGES, "Gmsh", [*range(7), 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16]),
}


def from_meshio(mesh: Any, warnings: list[str]) -> tuple[NDArray[Any], list[Cells]]:
    points = coordinates(mesh.points)
    return points, [_block(points, block, warnings) for block in mesh.cells if len(block.data)]


def _block(points: NDArray[Any], block: Any, warnings: list[str]) -> Cells:
    if block.type.startswith("polyhedron"):
        nodes, code = np.empty((len(block.data), 0), np.int64), POLYHEDRON
    else:
        nodes = _in_vtk_order(points, block.type, rows(block.data), warnings)
        code = _vtk_type(block.type.lower(), nodes.shape[1])
    return of_vtk_type(code, nodes)


def _vtk_type(name: str, node_count: int) -> int:
    exact, general = next((types for part, types in TYPES.items() if part in name), ({}, OTHER))
    code = exact.get(node_count, general)
    return general if "bezier" in name or ("lagrange" in name and code not in LAGRANGE) else code


def _in_vtk_order(points: NDArray[Any], name: str, nodes: NDArray[Any], warnings: list[str]) -> NDArray[Any]:
    """Takes the order in which the mid-side nodes of a sample lie far nearer to the middles of their edges."""
    if name not in FOREIGN:
        return nodes
    edges, origin, order = FOREIGN[name]
    sample = nodes[:: len(nodes) // 64 + 1]
    if nodes.shape[1] != len(order) or sample.min() < 0 or sample.max() >= len(points):
        return nodes
    middles, corners = points[sample[:, edges]].mean(axis=2), np.max(edges) + 1

    def misfit(cells: NDArray[Any]) -> NDArray[Any]:
        return np.linalg.norm(points[cells[:, corners : corners + len(edges)]] - middles, axis=2).sum(axis=1)

    if np.mean(2 * misfit(sample[:, order]) < misfit(sample)) <= 0.5:
        return nodes
    warnings.append(f"the mid-side nodes of the {name} cells lie in the order of {origin}, and were read so")
    return np.ascontiguousarray(nodes[:, order])
