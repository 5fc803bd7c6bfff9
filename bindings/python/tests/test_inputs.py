"""Every kind of mesh gives the right values, in its own order of cells."""

import json
import tracemalloc

import meshgauge
import meshio
import numpy as np
import pytest
import pyvista
import vtk
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("ignore::meshgauge.MeshWarning")
WEDGE = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]], float)


def sizes(result):
    return np.fmax(result.get("area", np.nan), result.get("volume", np.nan))


@pytest.mark.parametrize("backend, tolerance", [("cpu", 1e-12), ("reference", 1e-12), ("gpu", 1e-4)])
def test_backends_agree_with_vtk(hexes, backend, tolerance):
    result = meshgauge.evaluate(hexes, "scaled_jacobian", backend=backend)
    assert result.summary["backend"]["kind"] == backend
    assert_allclose(result["scaled_jacobian"], hexes.cell_quality()["scaled_jacobian"], atol=tolerance)
    assert_array_equal(result.status, meshgauge.Status.VALID)


@pytest.mark.parametrize("integers", ["i2", "i4", "i8", "u1", "u4", "u8", ">i4"])
@pytest.mark.parametrize("floats, order", [("f8", "C"), ("f8", "F"), (">f8", "C"), ("f4", "C")])
def test_numpy_arrays_of_any_layout(hexes, integers, floats, order):
    cells = hexes.cells_dict[12].astype(integers, order=order)[::-1]
    result = meshgauge.evaluate((hexes.points.astype(floats, order=order), cells), "volume")
    assert_allclose(result["volume"][::-1], hexes.cell_quality("volume")["volume"], rtol=1e-5)


def test_numpy_blocks_keep_their_order():
    cells = [("tetra", [[0, 1, 2, 3]]), ("wedge6", [range(6)]), ("tri", [[0, 1, 2]]), ("tet", np.empty((0, 4), int))]
    result = meshgauge.evaluate((WEDGE.astype(int), cells + [("tet", [[0, 2, 1, 3]])]), "volume")
    assert_allclose(result["volume"], [1 / 6, 1 / 2, np.nan, -1 / 6])
    assert result.status.tolist() == [0, 0, 0, meshgauge.Status.INVERTED]


def test_contiguous_arrays_are_not_copied():
    points, cells = np.tile(WEDGE, (20_000, 1)), np.arange(120_000).reshape(-1, 6)
    grid = pyvista.UnstructuredGrid({13: cells}, points)
    for mesh in [(points, {"wedge": cells}), grid, meshio.Mesh(points, [("wedge", cells)])]:
        meshgauge.evaluate(mesh, "volume")
        tracemalloc.start()
        values = meshgauge.evaluate(mesh, "volume")["volume"]
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak < cells.nbytes / 2 and not values.flags.owndata
        assert_allclose(values, 0.5)


def test_data_sets_equal_their_files(fixtures):
    names = ["*-raw-none.vt?", "*.vtp", "mixed-51-binary.vtk", "../pieces/box_1.vt?", "../solvers/vtk.vtu"]
    paths = [path for name in names for path in (fixtures / "vtk").glob(name)]
    assert {path.suffix for path in paths} >= {".vtu", ".vtp", ".vts", ".vtr", ".vti"}
    for path in paths:
        from_file, in_memory = (meshgauge.evaluate(mesh, "verdict") for mesh in (path, pyvista.read(path)))
        assert list(in_memory) == list(from_file)
        for metric in from_file:
            assert_allclose(in_memory[metric], from_file[metric], rtol=1e-6, atol=1e-6, err_msg=f"{path} {metric}")
        for key in ["nodes", "cells", "ghosts", "skipped", "warnings"]:
            assert in_memory.summary[key] == from_file.summary[key], path


@pytest.mark.parametrize("dimensions", [(4, 3, 2), (4, 1, 3), (1, 3, 4), (4, 3, 1)])
def test_grids_have_the_sizes_that_vtk_gives(dimensions):
    uneven = pyvista.RectilinearGrid(*(np.arange(count) ** 2.0 for count in dimensions))
    image = pyvista.ImageData(dimensions=dimensions, spacing=(1, 2, 3), origin=(5, 6, 7), offset=(1, 2, 3))
    image.direction_matrix = [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    for grid in [uneven, uneven.cast_to_structured_grid(), uneven.cast_to_unstructured_grid(), image]:
        result, measured = meshgauge.evaluate(grid, "area,volume"), grid.compute_cell_sizes()
        assert_allclose(sizes(result), measured["Area"] + measured["Volume"])
        (family,) = result.summary["families"].values()
        (metric,) = family["metrics"].values()
        assert_allclose(metric["worst"][0]["center"], grid.cell_centers().points[metric["worst"][0]["index"]])


def test_blanked_cells_and_ids():
    grid = pyvista.ImageData(dimensions=(5, 2, 2)).cast_to_structured_grid()
    grid.BlankPoint(0)
    grid.BlankCell(3)
    grid.cell_data["element_id"] = [10, 20, 30, 40]
    result = meshgauge.evaluate(grid, "volume")
    assert_array_equal(result["volume"], [np.nan, 1, 1, np.nan])
    assert [worst["id"] for worst in result.summary["families"]["hex"]["metrics"]["volume"]["worst"]] == [20, 30]


def test_cells_without_metrics_keep_their_place():
    faces = [3, 0, 1, 2, 5, 0, 1, 4, 5, 2, 4, 0, 1, 4, 3]
    surface = pyvista.PolyData(WEDGE, verts=[1, 0], lines=[2, 0, 1], faces=faces, strips=[4, 0, 1, 3, 4])
    plain = vtk.vtkPolyData()
    plain.ShallowCopy(surface)
    blocks = [("vertex", [[0]]), ("line", [[0, 1]]), ("triangle", [[0, 1, 2]]), ("polygon", [[0, 1, 4, 5, 2]])]
    blocks += [("quad", [[0, 1, 4, 3]]), ("polyhedron4", [[[0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 2, 3]]])]
    for mesh in [plain, surface.cast_to_unstructured_grid(), meshio.Mesh(WEDGE, blocks)]:
        result = meshgauge.evaluate(mesh, "area")
        assert_array_equal(result["area"], [np.nan, np.nan, 0.5, np.nan, 1, np.nan])
        assert sum(result.summary["skipped"].values()) == 4
    assert meshgauge.evaluate(pyvista.UnstructuredGrid()).summary["families"] == {}


def test_mirrored_wedges():
    mirrored = pyvista.UnstructuredGrid({13: np.array([[0, 2, 1, 3, 5, 4]])}, WEDGE)
    with pytest.warns(meshgauge.MeshWarning, match="legacy"):
        assert meshgauge.evaluate(mirrored, "volume")["volume"] == [0.5]
    assert meshgauge.evaluate(mirrored, "volume", wedge_order="current")["volume"] == [-0.5]
    assert meshgauge.cell_quality(mirrored, "volume")["volume"] == [-0.5]
    assert meshgauge.evaluate((WEDGE, {"wedge": mirrored.cells_dict[13]}), "volume")["volume"] == [-0.5]


@pytest.mark.parametrize(
    "name",
    [
        "gmsh/linear-4.1-ascii.msh",
        "gmsh/complete-4.1-ascii.msh",
        "solvers/meshio.mesh",
        "solvers/netcdf4.exo",
        "solvers/offset64.exo",
    ],
)
def test_meshio_meshes_equal_their_files(fixtures, name):
    metrics = "area,volume,jacobian_ratio"
    from_file, in_memory = (
        meshgauge.evaluate(mesh, metrics) for mesh in (fixtures / name, meshio.read(fixtures / name))
    )
    assert_allclose(sizes(in_memory), sizes(from_file))
    assert_allclose(in_memory["jacobian_ratio"], from_file["jacobian_ratio"])


def test_the_orders_that_meshio_leaves_as_exodus_has_them():
    cube = [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [0, 0, 2], [2, 0, 2], [2, 2, 2], [0, 2, 2]]
    edges = [[1, 0, 0], [2, 1, 0], [1, 2, 0], [0, 1, 0], [0, 0, 1], [2, 0, 1], [2, 2, 1], [0, 2, 1]]
    edges += [[1, 0, 2], [2, 1, 2], [1, 2, 2], [0, 1, 2]]
    inner = [[1, 1, 1], [1, 1, 0], [1, 1, 2], [0, 1, 1], [2, 1, 1], [1, 0, 1], [1, 2, 1]]
    for points in [cube + edges, cube + edges + inner]:
        mesh = meshio.Mesh(points, [(f"hexahedron{len(points)}", [range(len(points))])])
        with pytest.warns(meshgauge.MeshWarning) as issued:
            result = meshgauge.evaluate(mesh, "volume,jacobian_ratio")
        assert "Exodus" in str(issued[0].message)
        assert_allclose([result["volume"], result["jacobian_ratio"]], [[8], [1]])


def test_options_reach_the_library():
    square = (np.array([[0, 0], [2, 0], [2, 2], [0, 2], [1, 1]]), [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]])
    assert_allclose(
        meshgauge.evaluate(square, "relative_size_squared", reference_size=2)["relative_size_squared"], 0.25
    )
    assert not meshgauge.evaluate(square, "area", require=["valid"], normal=(0, 0, -1)).passed
    # mu56 is (t - 1)^2 / 2t, where t is the area over the target.
    targeted = meshgauge.evaluate(square, "tmop_mu56", tmop=meshgauge.Tmop(target=[1, 2, 4, 1]))
    assert_allclose(targeted["tmop_mu56"], [0, 0.25, 1.125, 0], atol=1e-12)
    assert_allclose(meshgauge.evaluate(square, "tmop_mu56", tmop=meshgauge.Tmop(target=2))["tmop_mu56"], 0.25)
    assert np.isnan(meshgauge.evaluate(square, "truncation")["truncation_first_x"]).tolist() == [True] * 4 + [False]
    collapsed = meshgauge.evaluate((square[0], [[0, 1, 2, 2]]), "area", reduce_collapsed=True, values=False, worst=0)
    assert list(json.loads(json.dumps(collapsed.summary))["families"]) == ["tri"] and list(collapsed) == []
