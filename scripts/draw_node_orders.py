"""Draws the node order of every element type into docs/images, for the glossary. Needs `pip install 'vtk>=9.7'`.

The positions of the nodes are the parametric coordinates of VTK's own cells. The drawings have no background, and
their colours can be read on a light page and on a dark one.
"""

import itertools
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import vtk  # type: ignore[import-untyped]
from numpy.typing import NDArray

Array = NDArray[np.float64]

FOLDER = Path(__file__).resolve().parents[1] / "docs/images"
LINE_COLOUR = "#7d8590"
CORNER_COLOUR = "#0072b2"
EDGE_NODE_COLOUR = "#c24e00"
FACE_NODE_COLOUR = "#00805e"
CENTRE_COLOUR = "#9a4fb0"
NODE_RADIUS = 10
MARGIN = 26
CAPTION_HEIGHT = 22

# Each view's rows are the directions to the right and up on the page. In the oblique one, y runs into the page.
FROM_ABOVE = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])
OBLIQUE = np.array([[1.0, 0.36, 0.0], [0.0, 0.3, 1.0]])

# These shears make the triangle equilateral, and keep the edges of a tet and of a wedge apart on the page.
TRIANGLE_SHEAR = np.array([[1.0, 0.5, 0.0], [0.0, 0.87, 0.0], [0.0, 0.0, 1.0]])
TET_SHEAR = np.array([[1.0, 0.2, 0.42], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])
WEDGE_SHEAR = np.array([[1.0, 0.3, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])


@dataclass
class Element:
    """An element type, placed for drawing."""

    name: str
    nodes: Array
    # The corners of each face, in order round it. A surface element is its own face.
    faces: list[list[int]]
    is_solid: bool


def corners_of(cell: vtk.vtkCell) -> list[int]:
    """The corner nodes of a triangle or quad, of which it has as many as edges."""
    return [cell.GetPointId(corner) for corner in range(cell.GetNumberOfEdges())]


def from_vtk(name: str, cell: vtk.vtkCell, shear: Array | None = None) -> Element:
    count = cell.GetNumberOfPoints()
    for node in range(count):
        cell.GetPointIds().SetId(node, node)
    nodes = np.reshape(cell.GetParametricCoords(), (count, 3))
    if shear is not None:
        nodes = nodes @ shear.T
    is_solid = cell.GetCellDimension() == 3
    if is_solid:
        faces = [corners_of(cell.GetFace(face)) for face in range(cell.GetNumberOfFaces())]
    else:
        faces = [corners_of(cell)]
    return Element(name, nodes, faces, is_solid)


def pyramid() -> Element:
    """VTK's pyramid, with its apex over the middle of the base."""
    element = from_vtk("pyramid5", vtk.vtkPyramid())
    element.nodes[4, :2] = element.nodes[:4, :2].mean(axis=0)
    return element


def knife() -> Element:
    """VTK has no knife. It is VTK's hex with node 7 merged into node 5, which flattens the top face to a ridge."""
    hexahedron = from_vtk("hex8", vtk.vtkHexahedron())
    nodes = hexahedron.nodes[:7].copy()
    nodes[5] = hexahedron.nodes[[5, 7]].mean(axis=0)
    merged = [[5 if node == 7 else node for node in face] for face in hexahedron.faces]
    return Element("knife7", nodes, [face for face in merged if len(set(face)) == 4], is_solid=True)


def edges_of(face: list[int]) -> set[tuple[int, int]]:
    return {(min(a, b), max(a, b)) for a, b in itertools.pairwise([*face, face[0]])}


def is_visible(element: Element, face: list[int]) -> bool:
    if not element.is_solid:
        return True
    corners = element.nodes[face]
    normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
    outwards = corners.mean(axis=0) - element.nodes.mean(axis=0)
    towards_reader = np.cross(*OBLIQUE)
    return bool((normal @ outwards) * (normal @ towards_reader) > 0)


def node_colour(element: Element, node: int) -> str:
    def is_middle_of(corners: list[int]) -> bool:
        return bool(np.allclose(element.nodes[node], element.nodes[corners].mean(axis=0)))

    if any(node in face for face in element.faces):
        return CORNER_COLOUR
    if any(is_middle_of(list(edge)) for face in element.faces for edge in edges_of(face)):
        return EDGE_NODE_COLOUR
    if any(is_middle_of(face) for face in element.faces):
        return FACE_NODE_COLOUR
    return CENTRE_COLOUR


def project(element: Element, scale: float) -> Array:
    """The nodes in pixels to the right of the element's left end, and above its lowest node."""
    view = OBLIQUE if element.is_solid else FROM_ABOVE
    pixels = scale * element.nodes @ view.T
    for a, b in itertools.combinations(range(len(pixels)), 2):
        assert np.linalg.norm(pixels[a] - pixels[b]) > 2 * NODE_RADIUS, f"{element.name}: {a} covers {b}"
    return pixels - pixels.min(axis=0)


def draw(element: Element, pixels: Array) -> list[str]:
    """The edges, dashed where they are hidden, and over them the numbered nodes."""
    edges = set()
    visible_edges = set()
    for face in element.faces:
        edges |= edges_of(face)
        if is_visible(element, face):
            visible_edges |= edges_of(face)

    shapes = []
    for edge in sorted(edges):
        ends = " ".join(f"{x:.0f} {y:.0f}" for x, y in pixels[list(edge)])
        style = 'stroke-width="2"' if edge in visible_edges else 'stroke-dasharray="4 4"'
        shapes.append(f'<path d="M{ends}" stroke="{LINE_COLOUR}" {style}/>')
    for node, (x, y) in enumerate(pixels):
        shapes.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{NODE_RADIUS}" fill="{node_colour(element, node)}"/>')
        shapes.append(f'<text x="{x:.0f}" y="{y + 4:.0f}" fill="white">{node}</text>')
    return shapes


def save_row(name: str, scale: float, elements: list[Element]) -> None:
    """Writes elements side by side, each above its name. `scale` is the length of an edge in pixels."""
    projections = [project(element, scale) for element in elements]
    baseline = MARGIN + max(projection[:, 1].max() for projection in projections)
    height = baseline + MARGIN + CAPTION_HEIGHT
    shapes = []
    width = 0.0
    for element, projection in zip(elements, projections, strict=True):
        left = width + MARGIN
        right = left + projection[:, 0].max()
        shapes += draw(element, np.column_stack([left + projection[:, 0], baseline - projection[:, 1]]))
        place = f'x="{(left + right) / 2:.0f}" y="{height - 10:.0f}"'
        shapes.append(f'<text {place} font-size="16" fill="{LINE_COLOUR}">{element.name}</text>')
        width = right + MARGIN

    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    font = 'font-family="sans-serif" font-size="12" font-weight="bold" text-anchor="middle"'
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>', *shapes, "</svg>\n"]
    (FOLDER / f"nodes-{name}.svg").write_text("\n".join(lines))


def main() -> None:
    surfaces = [
        from_vtk("tri3", vtk.vtkTriangle(), TRIANGLE_SHEAR),
        from_vtk("tri6", vtk.vtkQuadraticTriangle(), TRIANGLE_SHEAR),
        from_vtk("quad4", vtk.vtkQuad()),
        from_vtk("quad8", vtk.vtkQuadraticQuad()),
        from_vtk("quad9", vtk.vtkBiQuadraticQuad()),
    ]
    tets = [from_vtk("tet4", vtk.vtkTetra(), TET_SHEAR), from_vtk("tet10", vtk.vtkQuadraticTetra(), TET_SHEAR)]
    wedges = [
        from_vtk("wedge6", vtk.vtkWedge(), WEDGE_SHEAR),
        from_vtk("wedge15", vtk.vtkQuadraticWedge(), WEDGE_SHEAR),
        from_vtk("wedge18", vtk.vtkBiQuadraticQuadraticWedge(), WEDGE_SHEAR),
    ]
    hexes = [
        from_vtk("hex8", vtk.vtkHexahedron()),
        from_vtk("hex20", vtk.vtkQuadraticHexahedron()),
        from_vtk("hex27", vtk.vtkTriQuadraticHexahedron()),
    ]
    save_row("surfaces", 110, surfaces)
    save_row("tets", 190, tets)
    save_row("pyramid-knife", 150, [pyramid(), knife()])
    save_row("wedges", 190, wedges)
    save_row("hexes", 170, hexes)


if __name__ == "__main__":
    main()
