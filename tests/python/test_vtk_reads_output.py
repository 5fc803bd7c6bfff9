"""VTK reads back what meshgauge writes, and finds the same values in it."""

import csv
import json

import numpy as np
import pytest
import pyvista as pv


@pytest.fixture(autouse=True)
def vtk_is_silent():
    with pv.VtkErrorCatcher(raise_errors=True):
        yield


def scaled_jacobians(grid):
    return grid.cell_quality("scaled_jacobian")["scaled_jacobian"]


def test_the_sample_has_the_values_that_vtk_computes(command, project, tmp_path):
    outputs = ["-o", tmp_path / "a.vtu", "-o", tmp_path / "a.csv", "--json", "-"]
    report = json.loads(command(project / "samples/bracket.msh", *outputs))
    grid = pv.read(tmp_path / "a.vtu")
    assert (grid.n_points, grid.n_cells) == (report["nodes"], report["families"]["tet"]["count"])
    assert grid["scaled_jacobian"].dtype == np.float64
    np.testing.assert_allclose(grid["scaled_jacobian"], scaled_jacobians(grid), rtol=1e-10)
    assert not grid["status"].any()

    with open(tmp_path / "a.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["volume"]) for row in rows] == list(grid["volume"])
    assert [int(row["element_id"]) for row in rows] == list(grid["element_id"])
    assert [row["block"] for row in rows] == list(grid.field_data["block_names"][grid["block"]])
    assert {row["block"] for row in rows} == {"foot", "web", "boss"}


def test_failing_elements_stand_where_they_stood(command, project, tmp_path):
    outputs = ["-o", tmp_path / "all.vtu", "--failing", tmp_path / "bad.vtu"]
    command(project / "samples/bracket.msh", "--require", "scaled_jacobian>=0.2", *outputs, status=1)
    whole, bad = pv.read(tmp_path / "all.vtu"), pv.read(tmp_path / "bad.vtu")
    expected = whole.extract_cells(scaled_jacobians(whole) < 0.2)
    assert 0 < bad.n_points == expected.n_points
    assert list(bad["element_id"]) == list(expected["element_id"])
    np.testing.assert_array_equal(bad.cell_centers().points, expected.cell_centers().points)


def test_a_file_without_failing_elements_opens(command, project, tmp_path):
    command(project / "samples/bracket.msh", "--require", "valid", "--failing", tmp_path / "bad.vtu")
    assert pv.read(tmp_path / "bad.vtu").n_cells == 0


@pytest.mark.parametrize("order", ["linear-4.1-ascii", "complete-4.1-ascii", "incomplete-4.1-binary"])
def test_every_family_is_the_right_way_out(command, project, tmp_path, order):
    command(project / f"tests/files/fixtures/gmsh/{order}.msh", "-m", "area,volume", "-o", tmp_path / "a.vtu")
    grid = pv.read(tmp_path / "a.vtu")
    assert len(set(grid.celltypes)) >= 5
    sizes = grid.compute_cell_sizes()
    solid = np.isnan(grid["area"])
    assert list(solid) == [cell.dimension == 3 for cell in grid.cell]
    np.testing.assert_allclose(grid["volume"][solid], sizes["Volume"][solid], rtol=1e-6)
    np.testing.assert_allclose(grid["area"][~solid], sizes["Area"][~solid], rtol=1e-6)


def test_pieces_are_written_in_order_without_ghosts(command, tmp_path):
    for number, width in enumerate([1.0, 2.0]):
        piece = pv.ImageData(dimensions=(4, 2, 2), spacing=(width, 1, 1)).cast_to_unstructured_grid()
        piece.cell_data["vtkGhostType"] = np.array([0, 1, 0], np.uint8)
        piece.save(tmp_path / f"{number}.vtu")
    (tmp_path / "all.pvtu").write_text(
        '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="0.vtu"/><Piece Source="1.vtu"/>'
        "</PUnstructuredGrid></VTKFile>"
    )
    command(tmp_path / "all.pvtu", "-o", tmp_path / "out.vtu")
    grid = pv.read(tmp_path / "out.vtu")
    assert list(grid["element_id"]) == [0, 2, 3, 5]
    assert list(grid["volume"]) == pytest.approx([1, 1, 2, 2])
    assert list(grid.compute_cell_sizes()["Volume"]) == pytest.approx([1, 1, 2, 2])
