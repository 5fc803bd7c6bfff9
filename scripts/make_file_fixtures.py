"""Writes small VTK and Gmsh files in every encoding, and what VTK and Gmsh say that they hold.

Needs `pip install vtk gmsh`. Run it from anywhere; it replaces tests/files/fixtures/{vtk,gmsh,pieces}.
"""

import itertools
import json
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import gmsh  # type: ignore[import-untyped]
import vtk  # type: ignore[import-untyped]

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "files" / "fixtures"

Record = dict[str, Any]

FAMILIES = {(2, 3): "tri", (2, 4): "quad", (3, 4): "tet", (3, 5): "pyramid", (3, 6): "wedge", (3, 8): "hex"}
# The VTK cells with the node order of each type that is measured.
CELLS = {
    "tri3": vtk.vtkTriangle,
    "tri6": vtk.vtkQuadraticTriangle,
    "quad4": vtk.vtkQuad,
    "quad8": vtk.vtkQuadraticQuad,
    "quad9": vtk.vtkBiQuadraticQuad,
    "tet4": vtk.vtkTetra,
    "tet10": vtk.vtkQuadraticTetra,
    "pyramid5": vtk.vtkPyramid,
    "wedge6": vtk.vtkWedge,
    "wedge15": vtk.vtkQuadraticWedge,
    "wedge18": vtk.vtkBiQuadraticQuadraticWedge,
    "hex8": vtk.vtkHexahedron,
    "hex20": vtk.vtkQuadraticHexahedron,
    "hex27": vtk.vtkTriQuadraticHexahedron,
}
TYPE_NAMES = {cell().GetCellType(): name for name, cell in CELLS.items()}


def reference_nodes(cell: Any) -> list[Sequence[float]]:
    """The nodes of a VTK cell in its own coordinates."""
    flat = cell.GetParametricCoords()
    return [flat[3 * node : 3 * node + 3] for node in range(cell.GetNumberOfPoints())]


def array(kind: Any, name: str, values: Sequence[Any], components: int = 1) -> Any:
    """A named VTK array."""
    made = kind()
    made.SetName(name)
    made.SetNumberOfComponents(components)
    for value in values:
        made.InsertNextValue(value)
    return made


def mixed_grid() -> Any:
    """Linear, quadratic and unmeasurable cells with ids, blocks, a ghost, and data of many kinds to pass over."""
    grid, points = vtk.vtkUnstructuredGrid(), vtk.vtkPoints()
    points.SetDataTypeToDouble()
    grid.SetPoints(points)
    kinds = [
        vtk.vtkLine,
        vtk.vtkPixel,
        vtk.vtkVoxel,
        vtk.vtkTetra,
        vtk.vtkWedge,
        vtk.vtkQuadraticTetra,
        vtk.vtkTriangle,
    ]
    for position, kind in enumerate(kinds):
        nodes = [points.InsertNextPoint(x + 2 * position, 1.5 * y, z - 0.25) for x, y, z in reference_nodes(kind())]
        grid.InsertNextCell(kind().GetCellType(), len(nodes), nodes)
    faces = vtk.vtkIdList()
    for value in [4, 3, 14, 16, 15, 3, 14, 15, 17, 3, 15, 16, 17, 3, 16, 14, 17]:
        faces.InsertNextId(value)
    grid.InsertNextCell(vtk.VTK_POLYHEDRON, faces)
    points.GetData().SetComponentName(1, "north")
    points.GetData().GetRange(-1)

    cells = grid.GetCellData()
    cells.SetGlobalIds(array(vtk.vtkIdTypeArray, "numbers", [70, 10, 30, 20, 1000, 50, 60, 40]))
    cells.SetVectors(array(vtk.vtkFloatArray, "flow rate", [0.5] * 24, 3))
    cells.AddArray(array(vtk.vtkShortArray, "block", [1, 1, 0, 0, 1, 0, 0, 0]))
    cells.AddArray(array(vtk.vtkUnsignedCharArray, "vtkGhostType", [0, 0, 0, 0, 0, 0, 1, 0]))
    cells.AddArray(array(vtk.vtkBitArray, "flag", [1, 0] * 4))
    grid.GetPointData().SetScalars(array(vtk.vtkLongArray, "level", range(points.GetNumberOfPoints())))
    grid.GetFieldData().AddArray(array(vtk.vtkStringArray, "block_names", ["steel <1>", "Gehäuse"]))
    grid.GetFieldData().AddArray(array(vtk.vtkStringArray, "notes", ["POINTS 1 float", "", "x" * 70]))
    return grid


def polygonal() -> Any:
    """All four lists of polygonal data."""
    data, points = vtk.vtkPolyData(), vtk.vtkPoints()
    for point in [(0, 0, 0), (1, 0, 0), (1.5, 1, 0), (0.5, 2, 0.25), (-0.5, 1, 0)]:
        points.InsertNextPoint(point)
    data.SetPoints(points)
    lists: dict[str, list[Sequence[int]]] = {
        "Verts": [[0]],
        "Lines": [[0, 1, 2]],
        "Polys": [[0, 1, 2], range(5), [0, 2, 3, 4]],
        "Strips": [range(4)],
    }
    for name, members in lists.items():
        cells = vtk.vtkCellArray()
        for nodes in members:
            cells.InsertNextCell(len(nodes), list(nodes))
        getattr(data, f"Set{name}")(cells)
    data.GetCellData().AddArray(array(vtk.vtkIntArray, "element_id", [9, 8, 7, 6, 5, 4]))
    return data


def grids() -> Iterator[tuple[str, str, Any]]:
    """Structured data sets, each with a name and its XML extension."""
    image = vtk.vtkImageData()
    image.SetExtent(1, 3, -1, 0, 2, 3)
    image.SetOrigin(1, 2, 3)
    image.SetSpacing(0.5, 2, 4)
    yield "image", "vti", image
    turned = vtk.vtkImageData()
    turned.DeepCopy(image)
    turned.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
    yield "turned", "vti", turned

    sheet = vtk.vtkRectilinearGrid()
    sheet.SetDimensions(3, 1, 2)
    sheet.SetXCoordinates(array(vtk.vtkFloatArray, "x", [0, 0.1, 3]))
    sheet.SetYCoordinates(array(vtk.vtkIntArray, "y", [7]))
    sheet.SetZCoordinates(array(vtk.vtkDoubleArray, "z", [-1, 0.25]))
    yield "rectilinear", "vtr", sheet

    grid, points = vtk.vtkStructuredGrid(), vtk.vtkPoints()
    grid.SetDimensions(3, 3, 2)
    for z, y, x in itertools.product(range(2), range(3), range(3)):
        points.InsertNextPoint(x + 0.25 * y, y + 0.125 * z, z + 0.5 * x * y)
    grid.SetPoints(points)
    grid.BlankPoint(0)
    yield "structured", "vts", grid


def vtk_elements(data: Any) -> list[Record]:
    """The measurable cells of a data set, as VTK gives them."""
    cells = data.GetCellData()
    ids = cells.GetArray("element_id") or cells.GetGlobalIds()
    blocks, ghosts = cells.GetArray("block"), cells.GetArray("vtkGhostType")
    names = data.GetFieldData().GetAbstractArray("block_names")
    elements = []
    for index in range(data.GetNumberOfCells()):
        cell = data.GetCell(index)
        kind, order = cell.GetCellType(), list(range(cell.GetNumberOfPoints()))
        if kind in (vtk.VTK_PIXEL, vtk.VTK_VOXEL):
            # The same cell with its nodes in rings, found by their parametric coordinates.
            ringed = vtk.vtkQuad() if kind == vtk.VTK_PIXEL else vtk.vtkHexahedron()
            kind, order = ringed.GetCellType(), [reference_nodes(cell).index(at) for at in reference_nodes(ringed)]
        if kind in TYPE_NAMES and not (ghosts and ghosts.GetValue(index)):
            elements.append(
                {
                    "index": index,
                    "id": ids.GetValue(index) if ids else index,
                    "block": names.GetValue(blocks.GetValue(index)) if blocks else "",
                    "type": TYPE_NAMES[kind],
                    "nodes": [data.GetPoint(cell.GetPointId(node)) for node in order],
                }
            )
    return elements


def write_legacy(data: Any, name: str, versions: Sequence[int] = (51,)) -> Iterator[str]:
    """Writes text and binary files, and gives their names."""
    for version, encoding in itertools.product(versions, ["ASCII", "Binary"]):
        writer = vtk.vtkUnstructuredGridWriter() if data.IsA("vtkUnstructuredGrid") else None
        writer = writer or (vtk.vtkPolyDataWriter() if data.IsA("vtkPolyData") else vtk.vtkDataSetWriter())
        file = f"{name}-{version}-{encoding.lower()}.vtk"
        writer.SetInputData(data)
        writer.SetFileName(str(FIXTURES / "vtk" / file))
        writer.SetFileVersion(version)
        getattr(writer, f"SetFileTypeTo{encoding}")()
        writer.Write()
        yield file


def write_xml(data: Any, name: str, extension: str, mode: str, compressor: str = "None", other: bool = False) -> str:
    """Writes one file; `other` is big-endian with 64-bit headers and 32-bit ids."""
    file = f"{name}-{mode}-{compressor.lower()}{'-big' if other else ''}.{extension}"
    writer = vtk.vtkXMLDataSetWriter()
    writer.SetInputData(data)
    writer.SetFileName(str(FIXTURES / "vtk" / file))
    writer.SetDataMode({"ascii": 0, "inline": 1, "base64": 2, "raw": 2}[mode])
    writer.SetEncodeAppendedData(mode == "base64")
    getattr(writer, f"SetCompressorTypeTo{compressor}")()
    writer.SetBlockSize(256)
    if other:
        writer.SetByteOrderToBigEndian()
        writer.SetHeaderTypeToUInt64()
        writer.SetIdTypeToInt32()
    writer.Write()
    return file


def vtk_cases() -> Iterator[Record]:
    """Groups of VTK files that hold the same mesh."""

    def case(data: Any, files: list[str]) -> Record:
        return {"files": files, "nodes": data.GetNumberOfPoints(), "elements": vtk_elements(data)}

    grid = mixed_grid()
    files = [*write_legacy(grid, "mixed", (42, 51)), write_xml(grid, "mixed", "vtu", "ascii")]
    for mode, compressor in itertools.product(["inline", "base64", "raw"], ["None", "ZLib", "LZ4", "LZMA"]):
        for other in [False, True] if compressor in ("None", "ZLib") else [False]:
            files.append(write_xml(grid, "mixed", "vtu", mode, compressor, other))
    yield case(grid, files)
    data = polygonal()
    yield case(data, [*write_legacy(data, "poly", (42, 51)), write_xml(data, "poly", "vtp", "raw", "ZLib")])
    for name, extension, data in grids():
        files = [write_xml(data, name, extension, "ascii"), write_xml(data, name, extension, "raw")]
        # The legacy format has no direction, and only six digits in text.
        yield case(data, files + ([] if name == "turned" else list(write_legacy(data, name))))


def write_pieces() -> None:
    """A box of 4 x 3 x 2 unit cubes in three pieces, each with a layer of ghost cells."""
    box = vtk.vtkRTAnalyticSource()
    box.SetWholeExtent(0, 4, 0, 3, 0, 2)
    for extension, convert, writer in [
        ("pvtu", vtk.vtkThreshold(), vtk.vtkXMLPUnstructuredGridWriter()),
        ("pvts", vtk.vtkImageDataToPointSet(), vtk.vtkXMLPStructuredGridWriter()),
    ]:
        convert.SetInputConnection(box.GetOutputPort())
        writer.SetInputConnection(convert.GetOutputPort())
        writer.SetFileName(str(FIXTURES / "pieces" / f"box.{extension}"))
        writer.SetNumberOfPieces(3)
        writer.SetEndPiece(2)
        writer.SetGhostLevel(1)
        writer.Write()


def build_gmsh_model(order: int, complete: bool) -> None:
    """A hex, two wedges and six tets with their bottom faces; the hex is in two physical groups."""
    gmsh.clear()
    geo = gmsh.model.geo
    for position, (recombine_face, recombine_volume) in enumerate([(True, True), (False, True), (False, False)]):
        corners = [geo.addPoint(3 * position + x, y, 0) for x, y in [(0, 0), (2, 0), (2.5, 1), (0.5, 1)]]
        lines = [geo.addLine(start, end) for start, end in zip(corners, corners[1:] + corners[:1], strict=True)]
        face = geo.addPlaneSurface([geo.addCurveLoop(lines)])
        for line in lines:
            geo.mesh.setTransfiniteCurve(line, 2)
        geo.mesh.setTransfiniteSurface(face)
        if recombine_face:
            geo.mesh.setRecombine(2, face)
        geo.extrude([(2, face)], 0, 0.25, 1.5, [1], recombine=recombine_volume)
        geo.addPhysicalGroup(2, [face], 1 + position, ["base plate", "", "floor"][position])
    geo.addPhysicalGroup(3, [1, 2], 1, "Gehäuse")
    geo.addPhysicalGroup(3, [1, 3], 8, "")
    geo.synchronize()
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", not complete)
    gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)


def straight_nodes(name: str, linear: str, corners: list[list[float]]) -> list[list[float]]:
    """Where VTK has the nodes of a straight element, so that no table of Gmsh's node order is needed."""
    nodes = []
    for at in reference_nodes(CELLS[name]()) if name != linear else []:
        weights = [0.0] * len(corners)
        CELLS[linear]().InterpolateFunctions(at, weights)
        nodes.append([sum(w * corner[axis] for w, corner in zip(weights, corners, strict=True)) for axis in range(3)])
    return nodes or corners


def gmsh_elements() -> Iterator[Record]:
    """The surface and volume elements in physical groups, as Gmsh gives them."""
    for dimension, entity in gmsh.model.getEntities(2) + gmsh.model.getEntities(3):
        groups = sorted(gmsh.model.getPhysicalGroupsForEntity(dimension, entity))
        kind = "surface" if dimension == 2 else "volume"
        block = "+".join(gmsh.model.getPhysicalName(dimension, tag) or f"{kind} {tag}" for tag in groups)
        for tag in itertools.chain(*gmsh.model.mesh.getElements(dimension, entity)[1]) if groups else []:
            number, nodes, *_ = gmsh.model.mesh.getElement(tag)
            count = gmsh.model.mesh.getElementProperties(number)[5] if number not in (90, 111) else 6
            family = FAMILIES[dimension, count]
            linear = f"{family}{count}"
            name = f"{family}{len(nodes)}" if f"{family}{len(nodes)}" in CELLS else linear
            corners = [gmsh.model.mesh.getNode(node)[0].tolist() for node in nodes[:count]]
            positions = [[round(value, 9) for value in node] for node in straight_nodes(name, linear, corners)]
            yield {"id": int(tag), "block": block, "type": name, "nodes": positions}


def write_gmsh(name: str, version: float, binary: bool) -> str:
    """Writes the current model, and gives the file's name."""
    file = f"{name}-{version}-{'binary' if binary else 'ascii'}.msh"
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", binary)
    gmsh.write(str(FIXTURES / "gmsh" / file))
    return file


def gmsh_cases() -> Iterator[Record]:
    """Groups of Gmsh files that hold the same mesh. Version 2.2 numbers elements anew, so it is checked without ids."""
    every = [(2.2, False), (2.2, True), (4.0, False), (4.1, False), (4.1, True)]
    models = [("linear", 1, True, every), ("complete", 2, True, every[1:4:2]), ("incomplete", 2, False, every[::4])]
    for name, order, complete, encodings in [*models, ("cubic", 3, True, every[1:2]), ("parted", 1, True, every)]:
        build_gmsh_model(order, complete)
        elements = list(gmsh_elements())
        if name == "parted":
            gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
            gmsh.option.setNumber("Mesh.SaveParametric", 1)
            gmsh.model.mesh.partition(4)
        files = [write_gmsh(name, *encoding) for encoding in encodings]
        yield {"files": files, "elements": elements}
    gmsh.option.setNumber("Mesh.PartitionSplitMeshFiles", 1)
    write_gmsh("split", 4.1, False)


def main() -> None:
    """Writes all folders."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    for folder, cases in [("vtk", vtk_cases()), ("gmsh", gmsh_cases())]:
        shutil.rmtree(FIXTURES / folder, ignore_errors=True)
        (FIXTURES / folder).mkdir(parents=True)
        lines = ",\n".join(json.dumps(case, ensure_ascii=False) for case in cases)
        (FIXTURES / folder / "expected.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")
    gmsh.finalize()
    (FIXTURES / "pieces").mkdir(exist_ok=True)
    write_pieces()


if __name__ == "__main__":
    main()
