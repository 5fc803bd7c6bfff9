use std::f64::consts::PI;

use approx::assert_relative_eq;
use meshgauge::analysis::{Spectrum, Stiffness};
use meshgauge::generate::{Grid, Kind};
use meshgauge::{ElementType, Elements, Mesh};

use crate::support::{cells_of, expected, mesh_of, mesh_with, moved, parsed, points_of};

fn spectrum(mesh: &Mesh<'_>, order: usize) -> Spectrum {
    Stiffness::new(order).spectrum(mesh).unwrap()
}

fn refusal(mesh: &Mesh<'_>, order: usize) -> String {
    Stiffness::new(order).spectrum(mesh).unwrap_err().to_string()
}

fn uniform(kind: Kind, side: usize) -> Mesh<'static> {
    Grid::new(kind, side).amount(0.0).build().unwrap()
}

fn assert_ends(spectrum: &Spectrum, [lambda_min, lambda_max]: [f64; 2]) {
    assert_relative_eq!(spectrum.lambda_min, lambda_min, epsilon = 0.0, max_relative = 1e-9);
    assert_relative_eq!(spectrum.lambda_max, lambda_max, epsilon = 0.0, max_relative = 1e-9);
}

fn ends(spectrum: &Spectrum) -> [f64; 2] {
    [spectrum.lambda_min, spectrum.lambda_max]
}

#[test]
#[ignore = "needs ../shared"]
fn shared_meshes_have_the_eigenvalues_of_mfem() {
    for entry in expected("meshes") {
        for case in entry["stiffness"].as_array().unwrap() {
            let found = spectrum(&mesh_of(&entry), parsed(&case["p"]));
            assert_eq!(found.unknowns, parsed::<usize>(&case["dofs"]));
            assert_ends(&found, [parsed(&case["lambda_min"]), parsed(&case["lambda_max"])]);
            assert_relative_eq!(found.condition, parsed::<f64>(&case["cond"]), max_relative = 1e-9);
            assert_relative_eq!(found.normalized, parsed::<f64>(&case["cond_normalised"]), max_relative = 1e-9);
        }
    }
}

#[test]
fn single_elements_have_their_closed_forms() {
    assert_ends(&spectrum(&uniform(Kind::Quad, 1), 1), [2.0 / 3.0, 1.0]);
    assert_ends(&spectrum(&uniform(Kind::Hex, 1), 1), [1.0 / 6.0, 0.5]);
    let corner = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    assert_ends(&spectrum(&mesh_with(corner.into(), 2, &[vec![0, 1, 2]]), 1), [0.5, 1.5]);
    assert_ends(&spectrum(&mesh_with(corner.into(), 3, &[vec![0, 1, 2, 3]]), 1), [1.0 / 6.0, 2.0 / 3.0]);
}

/// In a strip one cell wide, the smoothest mode is that of a chain of springs.
#[test]
fn thin_strips_have_the_lowest_mode_of_a_chain() {
    let cells = 20;
    let width = 1e-4;
    let chain = 2.0 - 2.0 * (PI / f64::from(cells + 1)).cos();
    for (dimension, section) in [(2, 2), (3, 4)] {
        let ring = [[0.0, 0.0], [width, 0.0], [width, width * 1e3], [0.0, width * 1e3]];
        let points = (0..=cells).flat_map(|x| ring[..section].iter().map(move |&[y, z]| [x.into(), y, z])).collect();
        let pattern: &[u32] = if dimension == 2 { &[0, 2, 3, 1] } else { &[0, 1, 2, 3, 4, 5, 6, 7] };
        let nodes: Vec<_> = (0..cells).map(|x| pattern.iter().map(|at| x * section as u32 + at).collect()).collect();
        let area = if dimension == 2 { width } else { width * width * 1e3 };
        let found = spectrum(&mesh_with(points, dimension, &nodes), 1);
        assert!(found.condition > 1e9 && found.relative_error < 1e-4, "{found:?}");
        assert_relative_eq!(found.lambda_min, chain * area / section as f64, epsilon = 0.0, max_relative = 1e-8);
    }
}

/// The values are NumPy's, from dense matrices: see `scripts/stiffness_reference.py`.
#[test]
fn high_orders_have_the_eigenvalues_of_dense_matrices() {
    let cases = [
        (Kind::Quad, 2, 8, [3.008118089756e-02, 1.733971032709e+01]),
        (Kind::LargeAngle, 4, 7, [1.107115765468e-02, 1.858670056724e+01]),
        (Kind::SmallEdge, 2, 6, [4.679603029554e-02, 1.834377247989e+01]),
        (Kind::Quad, 3, 5, [3.557241500249e-02, 1.376092773778e+01]),
        (Kind::Hex, 1, 8, [6.972190218870e-03, 2.882013140530e+00]),
        (Kind::Hex, 2, 4, [1.018071956144e-02, 2.026263744030e+00]),
    ];
    for (kind, side, order, expected) in cases {
        assert_ends(&spectrum(&Grid::new(kind, side).build().unwrap(), order), expected);
    }
}

#[test]
fn neighbours_share_unknowns_however_they_are_turned() {
    let turns = [[1, 2, 3, 0, 5, 6, 7, 4], [3, 2, 6, 7, 0, 1, 5, 4]];
    for (kind, turns) in [(Kind::Quad, &turns[..1]), (Kind::Hex, &turns[..])] {
        let mesh = Grid::new(kind, 2).build().unwrap();
        let mut cells = cells_of(&mesh);
        let mut random = fastrand::Rng::with_seed(1);
        let mut labels: Vec<u32> = (0..mesh.node_count() as u32).collect();
        random.shuffle(&mut labels);
        for cell in &mut cells {
            for _ in 0..random.usize(5..10) {
                *cell = turns[random.usize(..turns.len())][..cell.len()].iter().map(|&at| cell[at]).collect();
            }
            for node in cell {
                *node = labels.iter().position(|label| label == node).unwrap() as u32;
            }
        }
        let points = labels.iter().map(|&old| mesh.point(old as usize).unwrap()).collect();
        let turned = spectrum(&mesh_with(points, kind.family().dimension(), &cells), 3);
        assert_eq!(turned.unknowns, 7_usize.pow(kind.family().dimension() as u32));
        assert_ends(&turned, ends(&spectrum(&mesh, 3)));
    }
}

#[test]
fn disconnected_parts_give_the_extremes_of_either() {
    for kind in [Kind::Tri, Kind::Quad, Kind::Tet, Kind::Hex] {
        let parts = [uniform(kind, 3), moved(&uniform(kind, 1), |[x, y, z]| [2.0 + x, 3.0 * y, z])];
        let shift = |cell: Vec<u32>| cell.iter().map(|node| node + 1 + parts[0].node_count() as u32).collect();
        let cells = [cells_of(&parts[0]), cells_of(&parts[1]).into_iter().map(shift).collect()].concat();
        let with_unused_node = [points_of(&parts[0]), vec![[9.0, 9.0, 0.0]], points_of(&parts[1])].concat();
        let both = spectrum(&mesh_with(with_unused_node, kind.family().dimension(), &cells), 1);
        let [a, b] = parts.each_ref().map(|part| spectrum(part, 1));
        assert_eq!((both.components, both.unknowns), (2, a.unknowns + b.unknowns));
        assert_ends(&both, [a.lambda_min.min(b.lambda_min), a.lambda_max.max(b.lambda_max)]);
    }
}

#[test]
fn units_position_and_orientation_do_not_matter() {
    let quads = Grid::new(Kind::LargeAngle, 4).build().unwrap();
    let flat = ends(&spectrum(&quads, 2));
    assert_ends(&spectrum(&moved(&quads, |[x, y, _]| [1e7 - x, y, 5.0]), 2), flat);
    assert_ends(&spectrum(&moved(&quads, |[x, y, _]| [0.6e-9 * x, 1e-9 * y, 0.8e-9 * x]), 2), flat);
    let hexes = Grid::new(Kind::Hex, 2).build().unwrap();
    let tiny = spectrum(&moved(&hexes, |point| point.map(|part| part * 1e-60)), 1);
    assert_ends(&tiny, ends(&spectrum(&hexes, 1)).map(|end| end * 1e-60));
}

#[test]
fn faces_of_a_solid_are_left_out_with_a_warning() {
    let cube = uniform(Kind::Hex, 1);
    let builder = Mesh::builder(points_of(&cube)).elements(Elements::new(ElementType::Tri3, vec![0, 1, 2]));
    let found =
        spectrum(&builder.elements(Elements::new(ElementType::Hex8, cells_of(&cube).concat())).build().unwrap(), 2);
    assert_eq!((found.elements, found.unknowns), (1, 27));
    assert_eq!(found.warnings, ["tri cells are left out of the matrix: 1"]);
}

#[test]
fn curved_elements_are_taken_as_straight_with_a_warning() {
    let points = vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.5, -0.1], [0.5, 0.5], [0.0, 0.5], [0.3, 0.3]];
    for (vtk_type, nodes) in [(22, 6), (34, 7)] {
        let triangle = Elements::vtk(vec![vtk_type], vec![0, nodes], Vec::from_iter(0..nodes));
        let found = spectrum(&Mesh::builder(&points).elements(triangle).build().unwrap(), 1);
        assert_ends(&found, [0.5, 1.5]);
        assert_eq!(found.warnings, ["higher-order elements are taken as straight: 1"]);
    }
}

#[test]
fn meshes_without_a_result_are_refused() {
    let dented = moved(&uniform(Kind::Quad, 2), |point| if point == [0.5, 0.5, 0.0] { [0.9, 0.9, 0.0] } else { point });
    let collapsed = mesh_with(points_of(&uniform(Kind::Quad, 1)), 2, &[vec![0, 1, 2, 2]]);
    let cases = [
        (dented, 1, "element 3 is inverted (1 of 4 are)"),
        (moved(&uniform(Kind::Tet, 1), |[x, y, z]| [-x, y, z]), 1, "element 0 is inverted (6 of 6 are)"),
        (moved(&uniform(Kind::Hex, 1), |[x, y, _]| [x, y, 0.0]), 1, "flat or folded"),
        (moved(&uniform(Kind::Quad, 2), |[x, y, z]| [x, 1e-7 * y, z]), 1, "above 1e12"),
        (moved(&uniform(Kind::Hex, 2), |[x, y, z]| [x, 1e-12 * y, z]), 1, "above 1e12"),
        (collapsed, 2, "repeats a node"),
        (uniform(Kind::Tri, 1), 2, "order 1 only"),
        (uniform(Kind::Wedge, 1), 1, "wedge elements"),
        (uniform(Kind::Quad, 1), 0, "from 1 to 8"),
        (uniform(Kind::Quad, 1), 9, "from 1 to 8"),
        (mesh_with(vec![[0.0; 3]], 2, &[]), 1, "no elements"),
    ];
    for (mesh, order, cause) in cases {
        assert!(refusal(&mesh, order).contains(cause), "{cause}: {}", refusal(&mesh, order));
    }
    let limited = Stiffness::new(8).memory_limit(1 << 20).spectrum(&uniform(Kind::Hex, 2));
    assert!(limited.unwrap_err().to_string().contains("memory limit"));
}
