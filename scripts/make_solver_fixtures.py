"""Writes tests/files/fixtures/solvers: one bent element of each type, as Gmsh, VTK and meshio export it.

`expected.json` lists each file's types, and for each type its nodes in VTK's order, VTK's
parametric coordinates, and Gmsh's Jacobian determinants and size.
Needs gmsh, meshio, netCDF4, numpy and vtk.
"""

import json
import tempfile
from pathlib import Path
from typing import Any

import gmsh  # type: ignore[import-untyped]
import meshio  # type: ignore[import-untyped]
import netCDF4
import numpy as np
import vtk  # type: ignore[import-untyped]

FOLDER = Path(__file__).resolve().parent.parent / "tests/files/fixtures/solvers"

# Gmsh's number for each type.
LINEAR = {"tri3": 2, "quad4": 3, "tet4": 4, "pyramid5": 7, "wedge6": 6, "hex8": 5}
SERENDIPITY = {"tri6": 9, "quad8": 16, "tet10": 11, "wedge15": 18, "hex20": 17}
COMPLETE = {"quad9": 10, "wedge18": 13, "hex27": 12}
TYPES = LINEAR | SERENDIPITY | COMPLETE


def build(names: list[str]) -> None:
    """Makes the current Gmsh model. Coordinates are multiples of 1/32, so that every format keeps them."""
    gmsh.clear()
    first = 1
    for number, name in enumerate(names, 1):
        kind = TYPES[name]
        _, dimension, _, count, reference, _ = gmsh.model.mesh.getElementProperties(kind)
        nodes = np.zeros((count, 3))
        bends = np.random.default_rng(kind).integers(-1, 2, (count, dimension)) / 32
        nodes[:, :dimension] = np.reshape(reference, (count, dimension)) + bends + 2
        tags = list(range(first, first + count))
        first += count
        gmsh.model.addDiscreteEntity(dimension, number)
        gmsh.model.mesh.addNodes(dimension, number, tags, nodes.ravel())
        gmsh.model.mesh.addElementsByType(number, kind, [number], tags)


def as_grid(scratch: Path) -> vtk.vtkUnstructuredGrid:
    """The current model in VTK."""
    gmsh.write(str(scratch / "mesh.vtk"))
    reader = vtk.vtkUnstructuredGridReader(file_name=str(scratch / "mesh.vtk"))
    reader.Update()
    grid = reader.GetOutput()
    for cell in range(grid.GetNumberOfCells()):
        # Gmsh writes linear wedges in the mirrored order of VTK before 9.7.
        if grid.GetCellType(cell) == vtk.VTK_WEDGE:
            nodes = [grid.GetCell(cell).GetPointId(corner) for corner in (0, 2, 1, 3, 5, 4)]
            grid.GetCells().ReplaceCellAtId(cell, 6, nodes)
    return grid


def describe(name: str, scratch: Path) -> dict[str, object]:
    build([name])
    grid = as_grid(scratch)
    cell = grid.GetCell(0)
    points, weights = gmsh.model.mesh.getIntegrationPoints(TYPES[name], "CompositeGauss10")
    return {
        "nodes": [cell.GetPoints().GetPoint(node) for node in range(cell.GetNumberOfPoints())],
        "parametric": np.reshape(cell.GetParametricCoords(), (-1, 3)).tolist(),
        "determinants": [gmsh.model.mesh.getElementQualities([1], f"{end}DetJac")[0] for end in ("min", "max")],
        "size": gmsh.model.mesh.getJacobian(1, points)[1] @ weights,
    }


def write_exodus(name: str, data_model: Any, scratch: Path) -> None:
    """Writes the current model with VTK's IOSS writer, and saves its mesh arrays in a netCDF variant."""
    writer = vtk.vtkIOSSWriter(file_name=str(scratch / name))
    writer.SetInputData(as_grid(scratch))
    writer.Write()
    integers = "i8" if data_model in ("NETCDF3_64BIT_DATA", "NETCDF4") else "i4"
    with netCDF4.Dataset(scratch / name) as source, netCDF4.Dataset(FOLDER / name, "w", format=data_model) as target:
        source.set_auto_mask(False)
        for variable in source.variables.values():
            if not variable.name.startswith(("coord", "connect", "eb_")):
                continue
            for dimension in variable.get_dims():
                if dimension.name not in target.dimensions:
                    target.createDimension(dimension.name, dimension.size)
            stored = integers if variable.dtype.kind == "i" else variable.dtype
            copy = target.createVariable(variable.name, stored, variable.dimensions, zlib=data_model == "NETCDF4")
            copy.setncatts({key: variable.getncattr(key) for key in variable.ncattrs() if key != "_FillValue"})
            copy[:] = variable[:]


def write_numbered_exodus() -> None:
    """A 2D mesh in one f32 array, with an id map, a Latin-1 name, an unnamed block, an empty one and bars."""
    with netCDF4.Dataset(FOLDER / "numbered.exo", "w", format="NETCDF3_CLASSIC") as target:

        def add(name: str, stored: str, values: Any, **sizes: int) -> netCDF4.Variable:
            for dimension, size in sizes.items():
                if dimension not in target.dimensions:
                    target.createDimension(dimension, size)
            variable = target.createVariable(name, stored, tuple(sizes))
            variable[:] = values
            return variable

        add("coord", "f4", [[0, 1, 1, 0, 2], [0, 0, 1, 1, 0]], num_dim=2, num_nodes=5)
        add("eb_prop1", "i4", [10, 20, 30, 40], num_el_blk=4)
        names = np.array(["Träger".encode("latin-1"), b"", b"", b""], "S8").view("S1").reshape(4, 8)
        add("eb_names", "S1", names, num_el_blk=4, len_name=8)
        add("elem_num_map", "i4", [700, 5, 42], num_elem=3)
        for block, kind, nodes in [(1, "SHELL4", [1, 2, 3, 4]), (3, "SHELL", [1, 2]), (4, "triangle", [2, 5, 3])]:
            sizes = {f"num_el_in_blk{block}": 1, f"num_nod_per_el{block}": len(nodes)}
            add(f"connect{block}", "i4", [nodes], **sizes).elem_type = kind


def main(scratch: Path) -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.SaveAll", 1)
    files: dict[str, list[str]] = {}

    def export(name: str, types: list[str]) -> None:
        files[name] = types
        build(types)
        gmsh.write(str(FOLDER / name))
        # Some headers hold the file's whole path.
        (FOLDER / name).write_bytes((FOLDER / name).read_bytes().replace(f"{FOLDER}/".encode(), b""))

    def convert(source: str, name: str, **options: bool) -> None:
        files[name] = files[source]
        mesh = meshio.read(FOLDER / source)
        meshio.write(
            FOLDER / name, meshio.Mesh(mesh.points, [(c.type, c.data.astype("i4")) for c in mesh.cells]), **options
        )

    export("gmsh.msh", list(TYPES))
    for name, writer in [("vtk.vtk", vtk.vtkUnstructuredGridWriter()), ("vtk.vtu", vtk.vtkXMLUnstructuredGridWriter())]:
        files[name] = list(TYPES)
        writer.SetInputData(as_grid(scratch))
        writer.SetFileName(str(FOLDER / name))
        writer.Write()
    export("gmsh.inp", [*LINEAR, *SERENDIPITY, "quad9", "hex27"])
    for number, field in enumerate(["free", "small", "large"]):
        gmsh.option.setNumber("Mesh.BdfFieldFormat", number)
        export(f"gmsh_{field}.bdf", [*LINEAR, *SERENDIPITY])
    export("gmsh_surface.mesh", ["tri3", "quad4"])
    export("gmsh_quadratic.mesh", ["tri6", "tet10"])
    export("gmsh_2d.su2", ["tri3", "quad4"])
    export("gmsh_3d.su2", ["tet4", "pyramid5", "wedge6", "hex8"])
    export("gmsh.stl", ["tri3"])
    gmsh.option.setNumber("Mesh.Binary", 1)
    export("gmsh_binary.stl", ["tri3"])
    gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
    export("gmsh_binary.msh", list(TYPES))
    gmsh.option.setNumber("Mesh.MshFileVersion", 4.1)
    gmsh.option.setNumber("Mesh.Binary", 0)
    convert("gmsh.stl", "meshio.off")
    convert("gmsh_surface.mesh", "meshio.obj")
    convert("gmsh_surface.mesh", "meshio.ply", binary=False)
    convert("gmsh_surface.mesh", "meshio_binary.ply", binary=True)
    export("linear.msh", list(LINEAR))
    convert("linear.msh", "meshio.mesh")
    convert("linear.msh", "meshio.meshb")
    del files["linear.msh"]
    (FOLDER / "linear.msh").unlink()
    for name, data_model, types in [
        ("classic.exo", "NETCDF3_CLASSIC", list(TYPES)),
        ("offset64.exo", "NETCDF3_64BIT_OFFSET", ["hex20"]),
        ("cdf5.exo", "NETCDF3_64BIT_DATA", ["tet10", "wedge6"]),
        ("netcdf4.exo", "NETCDF4", ["hex27"]),
    ]:
        files[name] = types
        build(types)
        write_exodus(name, data_model, scratch)
    write_numbered_exodus()
    expected = {"files": files, "types": {name: describe(name, scratch) for name in TYPES}}
    (FOLDER / "expected.json").write_text(json.dumps(expected).replace("}, ", "},\n") + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
