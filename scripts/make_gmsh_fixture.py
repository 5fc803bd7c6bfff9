"""Writes distorted elements of each type with Gmsh's bounds of their Jacobian determinant, and their sizes.

Needs `pip install gmsh vtk numpy`. It replaces tests/metrics/fixtures/gmsh.json.
"""

import json
from typing import Any

import gmsh  # type: ignore[import-untyped]
import numpy as np
from make_file_fixtures import CELLS
from make_vtk_fixture import FIXTURE, Floats

TYPES = {
    "tri3": 2,
    "quad4": 3,
    "tet4": 4,
    "hex8": 5,
    "wedge6": 6,
    "pyramid5": 7,
    "tri6": 9,
    "quad9": 10,
    "tet10": 11,
    "hex27": 12,
    "wedge18": 13,
    "quad8": 16,
    "hex20": 17,
    "wedge15": 18,
}
# The axes along which Gmsh's reference element runs from -1, not from 0.
CENTERED = {"tri": [], "quad": [0, 1], "tet": [], "pyramid": [0, 1], "wedge": [2], "hex": [0, 1, 2]}


def reference_nodes(name: str) -> Floats:
    """In Gmsh's order, scaled to unit edges along the axes."""
    _, dimension, _, count, coordinates, _ = gmsh.model.mesh.getElementProperties(TYPES[name])
    nodes = np.zeros((count, 3))
    nodes[:, :dimension] = np.reshape(coordinates, (count, dimension))
    axes = CENTERED[name.rstrip("0123456789")]
    nodes[:, axes] = (nodes[:, axes] + 1) / 2
    return nodes


def vtk_order(name: str, nodes: Floats) -> list[int]:
    if name == "pyramid5":
        return list(range(5))
    places = np.reshape(CELLS[name]().GetParametricCoords(), (-1, 3))
    return [int(np.argmin(np.linalg.norm(nodes - place, axis=1))) for place in places]


def table(name: str, random: np.random.Generator) -> dict[str, Any]:
    kind, ideal = TYPES[name], reference_nodes(name)
    _, dimension, order, count, _, corners = gmsh.model.mesh.getElementProperties(kind)
    amounts = np.repeat([0.02, 0.06, 0.11, 0.17] if order == 2 else [0.1, 0.2, 0.3, 0.6], 4)
    elements = ideal + random.uniform(-1, 1, (len(amounts), count, 3)) * amounts[:, None, None]
    if dimension == 2:
        # Every other surface element is planar, and the rest bulge.
        elements[::2, :, 2] = 0
        elements[:, :corners, 2] = 0
    elements = np.round(elements, 3)

    gmsh.clear()
    entity = gmsh.model.addDiscreteEntity(dimension)
    nodes, tags = range(1, len(elements) * count + 1), range(1, len(elements) + 1)
    gmsh.model.mesh.addNodes(dimension, entity, nodes, elements.ravel())
    gmsh.model.mesh.addElementsByType(entity, kind, tags, nodes)
    points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "CompositeGauss21")
    determinants = np.reshape(gmsh.model.mesh.getJacobians(kind, points)[1], (len(elements), -1))
    scale = 2 ** len(CENTERED[name.rstrip("0123456789")])
    columns = {
        "least": gmsh.model.mesh.getElementQualities(tags, "minDetJac") * scale,
        "greatest": gmsh.model.mesh.getElementQualities(tags, "maxDetJac") * scale,
        "size": determinants @ weights,
    }
    rounded = {key: [float(f"{value:.12g}") for value in column] for key, column in columns.items()}
    return {"nodes": elements[:, vtk_order(name, ideal)].tolist(), **rounded}


def main() -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    random = np.random.default_rng(13)
    types = ",\n".join(f'"{name}":{json.dumps(table(name, random), separators=(",", ":"))}' for name in TYPES)
    FIXTURE.with_name("gmsh.json").write_text(f'{{"gmsh":"{gmsh.__version__}","types":{{\n{types}\n}}}}\n')


if __name__ == "__main__":
    main()
