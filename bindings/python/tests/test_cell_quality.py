"""`cell_quality` against PyVista's own."""

import inspect

import meshgauge
import numpy as np
import pytest
import pyvista
from numpy.testing import assert_allclose, assert_array_equal
from pyvista.examples import cells

# Deliberate differences from VTK: see docs/differences.md.
DIFFERENT = {
    "Quadrilateral": {"distortion"},
    "Tetrahedron": {"min_angle", "collapse_ratio"},
    "Pyramid": {"shape"},
    "Hexahedron": {"relative_size_squared", "shape_and_size", "shear_and_size"},
}


@pytest.mark.parametrize("name", ["Triangle", "Quadrilateral", "Tetrahedron", "Pyramid", "Wedge", "Hexahedron"])
@pytest.mark.parametrize("measures", ["all", "all_valid"])
def test_every_measure_equals_pyvista(name, measures):
    mesh = getattr(cells, name)()
    mesh.points = mesh.points + np.random.default_rng(0).uniform(-0.1, 0.1, mesh.points.shape)
    ours, theirs = meshgauge.cell_quality(mesh, measures, null_value=-7), mesh.cell_quality(measures, null_value=-7)
    assert ours.array_names == theirs.array_names and ours.active_scalars_name == theirs.active_scalars_name
    for measure in set(theirs.array_names) - DIFFERENT.get(name, set()):
        assert_allclose(ours[measure], theirs[measure], rtol=1e-5, err_msg=measure)


def test_size_measures_compare_with_the_mean_as_in_pyvista():
    """On boxes, VTK's two sizes of a hex agree."""
    boxes = pyvista.RectilinearGrid([0, 1, 3, 7], [0, 1, 4], [0, 2]).cast_to_structured_grid()
    measures = sorted(DIFFERENT["Hexahedron"])
    for mesh in [boxes, boxes.extract_surface(algorithm="dataset_surface"), boxes.triangulate()]:
        ours, theirs = meshgauge.cell_quality(mesh, measures), mesh.cell_quality(measures)
        assert np.ptp(theirs["relative_size_squared"]) > 0.5
        for measure in measures:
            assert_allclose(ours[measure], theirs[measure], rtol=1e-9, err_msg=measure)


def test_the_arguments_are_those_of_pyvista():
    ours, theirs = (
        [(parameter.name, parameter.kind, parameter.default) for parameter in inspect.signature(f).parameters.values()]
        for f in (meshgauge.cell_quality, pyvista.DataSet.cell_quality)
    )
    assert ours[1:-1] == theirs[1:]


def test_the_input_is_left_alone(hexes):
    hexes.point_data["height"] = hexes.points[:, 2].copy()
    hexes.cell_data["skew"], hexes.cell_data["flag"], hexes.field_data["time"] = 7.0, np.ones(60, bool), [3.0]
    before, output = hexes.copy(), meshgauge.cell_quality(hexes, ("skew", "tau"), progress_bar=True)
    assert type(output) is type(hexes) and set(output.array_names) == {*hexes.array_names, "tau"}
    assert output["flag"].dtype == bool and output.active_scalars_name == hexes.cell_quality().active_scalars_name
    for array in [output.points, *(output[name] for name in output.array_names)]:
        array[:] = 0
    output.remove_cells([0], inplace=True)
    output.triangulate(inplace=True)
    assert hexes == before


def test_mixed_cells_and_blocks(hexes):
    mixed = hexes.merge([pyvista.Sphere(), pyvista.Line()])
    blocks = pyvista.MultiBlock({"mixed": mixed, "inner": pyvista.MultiBlock([pyvista.Plane()]), "none": None})
    ours, theirs = meshgauge.cell_quality(blocks, "area"), blocks.cell_quality("area")
    assert ours.keys() == theirs.keys()
    assert_allclose(ours["mixed"]["area"], theirs["mixed"]["area"])
    assert_allclose(ours["inner"][0]["area"], theirs["inner"][0]["area"])


def test_voxels_are_measured():
    assert_array_equal(meshgauge.cell_quality(pyvista.ImageData(dimensions=(3, 2, 2)))["scaled_jacobian"], [1, 1])


@pytest.mark.parametrize("measure", ["shap", "verdict", "truncation_first_x"])
def test_what_is_not_a_measure_is_refused(hexes, measure):
    with pytest.raises(ValueError, match=measure):
        meshgauge.cell_quality(hexes, measure)
