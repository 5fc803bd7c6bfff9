"""Writes tests/files/fixtures/solvers: one bent element of each type, as Gmsh and VTK export it.

`expected.json` lists, for each file, every element's type and Gmsh's `minDetJac`.
Needs the gmsh, netCDF4, numpy and vtk packages.
"""

import json
import tempfile
from pathlib import Path

import gmsh
import netCDF4
import numpy as np
import vtk

FOLDER = Path(__file__).resolve().parent.parent / "tests/files/fixtures/solvers"

# Gmsh's number for each type.
LINEAR = {"tri3": 2, "quad4": 3, "tet4": 4, "pyramid5": 7, "wedge6": 6, "hex8": 5}
SERENDIPITY = {"tri6": 9, "quad8": 16, "tet10": 11, "wedge15": 18, "hex20": 17}
COMPLETE = {"quad9": 10, "wedge18": 13, "hex27": 12}
TYPES = LINEAR | SERENDIPITY | COMPLETE

Expected = list[dict[str, object]]


def build(names: list[str]) -> Expected:
    """Makes the current Gmsh model. Coordinates have 3 decimals, so that every format keeps them."""
    gmsh.clear()
    expected: Expected = []
    first = 1
    for number, name in enumerate(names, 1):
        kind = TYPES[name]
        _, dimension, _, count, reference, _ = gmsh.model.mesh.getElementProperties(kind)
        nodes = np.zeros((count, 3))
        nodes[:, :dimension] = np.reshape(reference, (count, dimension))
        nodes[:, :dimension] += np.random.default_rng(kind).uniform(-0.04, 0.04, (count, dimension))
        nodes[:, 0] += 3 * number
        tags = list(range(first, first + count))
        first += count
        gmsh.model.addDiscreteEntity(dimension, number)
        gmsh.model.mesh.addNodes(dimension, number, tags, nodes.round(3).ravel())
        gmsh.model.mesh.addElementsByType(number, kind, [number], tags)
        smallest = gmsh.model.mesh.getElementQualities([number], "minDetJac")[0]
        expected.append({"type": name, "min_det_jac": smallest})
    return expected


def write_exodus(name: str, data_model: str) -> None:
    """Writes the current model with VTK's IOSS writer, and saves its mesh arrays in a netCDF variant."""
    with tempfile.TemporaryDirectory() as scratch:
        gmsh.write(f"{scratch}/mesh.vtk")
        reader = vtk.vtkUnstructuredGridReader(file_name=f"{scratch}/mesh.vtk")
        reader.Update()
        grid = reader.GetOutput()
        for cell in range(grid.GetNumberOfCells()):
            # Gmsh writes linear wedges in the mirrored order of VTK before 9.7.
            if grid.GetCellType(cell) == vtk.VTK_WEDGE:
                nodes = [grid.GetCell(cell).GetPointId(corner) for corner in (0, 2, 1, 3, 5, 4)]
                grid.GetCells().ReplaceCellAtId(cell, 6, nodes)
        writer = vtk.vtkIOSSWriter(file_name=f"{scratch}/mesh.exo")
        writer.SetInputData(grid)
        writer.Write()
        with (
            netCDF4.Dataset(f"{scratch}/mesh.exo") as source,
            netCDF4.Dataset(FOLDER / name, "w", format=data_model) as target,
        ):
            source.set_auto_mask(False)
            for variable in source.variables.values():
                if not variable.name.startswith(("coord", "connect", "eb_")):
                    continue
                for dimension in variable.get_dims():
                    if dimension.name not in target.dimensions:
                        target.createDimension(dimension.name, dimension.size)
                wide = variable.dtype.kind == "i" and data_model in ("NETCDF3_64BIT_DATA", "NETCDF4")
                stored = "i8" if wide else "i4" if variable.dtype.kind == "i" else variable.dtype
                copy = target.createVariable(variable.name, stored, variable.dimensions, zlib=data_model == "NETCDF4")
                copy.setncatts({key: variable.getncattr(key) for key in variable.ncattrs() if key != "_FillValue"})
                copy[:] = variable[:]


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.SaveAll", 1)
    expected: dict[str, Expected] = {}

    def export(name: str, types: list[str]) -> None:
        expected[name] = build(types)
        gmsh.write(str(FOLDER / name))
        # Some headers hold the file's whole path.
        (FOLDER / name).write_bytes((FOLDER / name).read_bytes().replace(f"{FOLDER}/".encode(), b""))

    export("gmsh.inp", [*LINEAR, *SERENDIPITY, "quad9", "hex27"])
    for number, field in enumerate(["free", "small", "large"]):
        gmsh.option.setNumber("Mesh.BdfFieldFormat", number)
        export(f"gmsh_{field}.bdf", [*LINEAR, *SERENDIPITY])
    export("gmsh_linear.mesh", ["tri3", "quad4", "tet4", "hex8"])
    export("gmsh_quadratic.mesh", ["tri6", "tet10"])
    export("gmsh_2d.su2", ["tri3", "quad4"])
    export("gmsh_3d.su2", ["tet4", "pyramid5", "wedge6", "hex8"])
    for name, data_model, types in [
        ("classic.exo", "NETCDF3_CLASSIC", list(TYPES)),
        ("offset64.exo", "NETCDF3_64BIT_OFFSET", ["hex20"]),
        ("cdf5.exo", "NETCDF3_64BIT_DATA", ["tet10", "wedge6"]),
        ("netcdf4.exo", "NETCDF4", ["hex27"]),
    ]:
        expected[name] = build(types)
        write_exodus(name, data_model)
    (FOLDER / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")


if __name__ == "__main__":
    main()
