use std::collections::HashMap;

use approx::assert_abs_diff_eq;
use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, Evaluator, Mesh, Metric, Request, Status, Values};

use crate::support::{cells_of, expected, mesh_of, parsed, points_of};

const BOXES: [(Kind, usize); 6] =
    [(Kind::Tri, 2), (Kind::Quad, 1), (Kind::Tet, 6), (Kind::Pyramid, 6), (Kind::Wedge, 2), (Kind::Hex, 1)];

fn values(mesh: &Mesh<'_>, request: Request) -> Values {
    let evaluator = Evaluator::builder().backend(Backend::Reference).build().unwrap();
    evaluator.evaluate(mesh, &request.keep_values(true)).unwrap().values.unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn distortion_families_are_the_shared_meshes() {
    for entry in expected("meshes").iter().filter(|entry| !entry["generator"].is_null()) {
        let recipe = &entry["generator"];
        let kind = parsed::<String>(&recipe["family"]).parse().unwrap();
        let made = Grid::new(kind, parsed(&recipe["n"])).amount(parsed(&recipe["t"])).build().unwrap();
        let listed = mesh_of(entry);
        assert_eq!(cells_of(&made), cells_of(&listed));
        assert_abs_diff_eq!(points_of(&made).as_flattened(), points_of(&listed).as_flattened(), epsilon = 1e-15);
    }
}

#[test]
fn distorted_cells_have_their_closed_forms() {
    let t: f64 = 0.3;
    let cases = [
        (Kind::Stretch, Metric::KnuppSize, [1.0 / (1.0 + t), 1.0 - t]),
        (Kind::Shear, Metric::KnuppShape, [t.cos(); 2]),
        (Kind::Skew, Metric::KnuppSkew, [1.0, t.cos()]),
        (Kind::LargeAngle, Metric::KnuppSize, [1.0; 2]),
        (Kind::SmallEdge, Metric::KnuppSkew, [1.0 / t.hypot(1.0); 2]),
    ];
    for (kind, metric, columns) in cases {
        let mesh = Grid::new(kind, 4).amount(t).build().unwrap();
        let values = values(&mesh, Request::new(metric).reference_size(1.0 / 16.0));
        assert_abs_diff_eq!(values.get(metric).unwrap(), &columns.repeat(8)[..], epsilon = 1e-13);
    }
}

#[test]
fn jittered_boxes_are_valid_and_fill_the_unit_box() {
    for (kind, per_cell) in BOXES {
        let mesh = Grid::new(kind, 4).seed(3).build().unwrap();
        let dimension = kind.family().dimension();
        assert_eq!(mesh.count(kind.family()) as usize, per_cell * 4_usize.pow(dimension as u32));
        let size = if dimension == 2 { Metric::Area } else { Metric::Volume };
        let values = values(&mesh, Request::new(size));
        assert!(values.status_codes().iter().all(|&code| code == Status::Valid.code()), "{kind}");
        // Verdict cuts the warped faces of pyramids and wedges along a diagonal, which neighbours need not share.
        let slack = if matches!(kind, Kind::Pyramid | Kind::Wedge) { 1e-2 } else { 1e-13 };
        assert_abs_diff_eq!(values.get(size).unwrap().iter().sum::<f64>(), 1.0, epsilon = slack);
    }
}

#[test]
fn tets_of_neighbouring_cells_share_their_faces() {
    let mut faces = HashMap::<_, usize>::new();
    for mut tet in cells_of(&Grid::new(Kind::Tet, 3).build().unwrap()) {
        tet.sort_unstable();
        for apex in 0..4 {
            let face = [&tet[..apex], &tet[apex + 1..]].concat();
            *faces.entry(face).or_default() += 1;
        }
    }
    assert_eq!(faces.values().filter(|&&tets| tets == 1).count(), 6 * 9 * 2);
}

#[test]
fn jitter_follows_the_seed_and_reaches_the_amount() {
    let points = |amount, seed| points_of(&Grid::new(Kind::Hex, 8).amount(amount).seed(seed).build().unwrap()).concat();
    assert_eq!(points(0.2, 1), points(0.2, 1));
    assert_ne!(points(0.2, 1), points(0.2, 2));
    let moves: Vec<_> = points(0.2, 1).iter().zip(points(0.0, 1)).map(|(moved, even)| 8.0 * (moved - even)).collect();
    assert_abs_diff_eq!(moves.iter().copied().fold(0.0, f64::max), 0.199, epsilon = 0.001);
    assert_abs_diff_eq!(moves.iter().copied().fold(0.0, f64::min), -0.199, epsilon = 0.001);
}

#[test]
fn impossible_grids_are_refused() {
    let cases = [
        (Grid::new(Kind::Stretch, 4).amount(1.0), "below 1"),
        (Grid::new(Kind::Shear, 4).amount(30.0), "radians"),
        (Grid::new(Kind::Hex, 4).amount(f64::NAN), "from 0 to 1"),
        (Grid::new(Kind::Quad, 0), "at least 1 cell"),
        (Grid::new(Kind::Hex, 1_000_000), "along each side"),
        (Grid::new(Kind::Pyramid, usize::MAX), "along each side"),
    ];
    for (grid, cause) in cases {
        assert!(grid.build().unwrap_err().to_string().contains(cause), "{grid:?}");
    }
    assert!("cube".parse::<Kind>().unwrap_err().to_string().contains("large_angle"));
}

#[cfg(feature = "io")]
#[test]
fn a_streamed_file_is_that_of_the_built_mesh() {
    let folder = tempfile::tempdir().unwrap();
    let [streamed, built] = ["streamed.vtu", "built.vtu"].map(|name| folder.path().join(name));
    for grid in [Grid::new(Kind::Pyramid, 3), Grid::new(Kind::Tri, 130)] {
        grid.write_vtu(&streamed).unwrap();
        meshgauge::io::write_vtu(&built, &grid.build().unwrap()).unwrap();
        assert!(std::fs::read(&streamed).unwrap() == std::fs::read(&built).unwrap());
    }
}
