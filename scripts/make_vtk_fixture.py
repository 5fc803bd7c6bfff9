"""Writes random elements of each family with the Verdict values that VTK gives them.

Needs `pip install vtk numpy`. It replaces tests/metrics/fixtures/vtk.json. Where meshgauge differs
from VTK on purpose (docs/differences.md), the value is left out, or taken from a renumbering of the
element on which VTK is right.
"""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np
import vtk  # type: ignore[import-untyped]
from numpy.typing import NDArray
from vtk.util import numpy_support  # type: ignore[import-untyped]

FIXTURE = Path(__file__).resolve().parent.parent / "tests" / "metrics" / "fixtures" / "vtk.json"

Floats = NDArray[np.float64]

TRI: list[list[float]] = [[0, 0, 0], [1, 0, 0], [0.5, math.sqrt(0.75), 0]]
QUAD: list[list[float]] = [[0.0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]
IDEAL = {
    "tri": TRI,
    "quad": QUAD,
    "tet": [*TRI, [0.5, math.sqrt(1 / 12), math.sqrt(2 / 3)]],
    "pyramid": [*QUAD, [0.5, 0.5, math.sqrt(0.5)]],
    "wedge": TRI + [[x, y, 1] for x, y, _ in TRI],
    "hex": QUAD + [[x, y, 1] for x, y, _ in QUAD],
}
# The cell type, and the family's name in vtkMeshQuality.
CELLS = {
    "tri": (vtk.VTK_TRIANGLE, "Triangle"),
    "quad": (vtk.VTK_QUAD, "Quad"),
    "tet": (vtk.VTK_TETRA, "Tet"),
    "pyramid": (vtk.VTK_PYRAMID, "Pyramid"),
    "wedge": (vtk.VTK_WEDGE, "Wedge"),
    "hex": (vtk.VTK_HEXAHEDRON, "Hex"),
}
SIZE_METRICS = {"relative_size_squared", "shape_and_size", "shear_and_size"}
LEFT_OUT = {
    "quad": {"distortion"},
    "tet": SIZE_METRICS | {"collapse_ratio", "min_angle"},
    "pyramid": {"shape"},
    "wedge": {"condition", "distortion", "max_aspect_frobenius", "mean_aspect_frobenius"},
    "hex": SIZE_METRICS,
}


def measures(family: str) -> dict[str, str]:
    """The vtkMeshQuality method that selects each of a family's metrics, by meshgauge's name."""
    prefix = f"Set{CELLS[family][1]}QualityMeasureTo"
    methods = [method for method in dir(vtk.vtkMeshQuality) if method.startswith(prefix)]
    words = ("".join(f"_{c.lower()}" if c.isupper() else c for c in method[len(prefix) :]) for method in methods)
    names = (word[1:].replace("max_edge_ratios", "max_edge_ratio") for word in words)
    return dict(zip(names, methods, strict=True))


def quality(family: str, elements: Floats, method: str) -> Floats:
    count, corners, _ = elements.shape
    grid, points = vtk.vtkUnstructuredGrid(), vtk.vtkPoints()
    points.SetData(numpy_support.numpy_to_vtk(elements.reshape(-1, 3), deep=True))
    grid.SetPoints(points)
    for element in range(count):
        grid.InsertNextCell(CELLS[family][0], corners, range(element * corners, (element + 1) * corners))
    gauge = vtk.vtkMeshQuality()
    gauge.SetInputData(grid)
    getattr(gauge, method)()
    gauge.Update()
    return np.array(numpy_support.vtk_to_numpy(gauge.GetOutput().GetCellData().GetArray("Quality")))


def elements_of(family: str, random: np.random.Generator) -> Floats:
    """From slightly perturbed to tangled, stretched and turned at random."""
    ideal = np.array(IDEAL[family], dtype=float)
    elements = []
    for amount in np.repeat([0.05, 0.2, 0.4, 0.9], 6):
        turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
        moved = (ideal + random.uniform(-amount, amount, ideal.shape)) * random.uniform(0.4, 2.5, 3)
        elements.append(moved @ (turn * np.linalg.det(turn)))
    return np.round(elements, 3)


def table(family: str, random: np.random.Generator) -> dict[str, Any]:
    elements, methods = elements_of(family, random), measures(family)
    values = {name: quality(family, elements, methods[name]) for name in methods.keys() - LEFT_OUT.get(family, set())}
    if family == "tet":
        values["condition"][values["condition"] < 0] = 1e30
    if family == "hex":
        # With each axis first in turn, and upside down, VTK's six edges cover all twelve.
        axes = [range(8), [0, 3, 7, 4, 1, 2, 6, 5], [0, 4, 5, 1, 3, 7, 6, 2]]
        turned = [elements[:, np.array(order)[flip]] for order in axes for flip in (range(8), [7, 6, 5, 4, 3, 2, 1, 0])]
        values["edge_ratio"] = np.max([quality(family, each, methods["edge_ratio"]) for each in turned], axis=0)
    rounded = {name: [float(f"{value:.12g}") for value in values[name]] for name in sorted(values)}
    return {"nodes": elements.tolist(), "values": rounded}


def main() -> None:
    random = np.random.default_rng(97)
    families = ",\n".join(f'"{family}":{json.dumps(table(family, random), separators=(",", ":"))}' for family in CELLS)
    FIXTURE.write_text(f'{{"vtk":"{vtk.__version__}","families":{{\n{families}\n}}}}\n')


if __name__ == "__main__":
    main()
