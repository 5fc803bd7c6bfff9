//! Each example of docs/differences.md.

use meshgauge::ElementType::{Hex8, Pyramid5, Quad4, Tet4, Wedge6};
use meshgauge::Metric::*;
use meshgauge::{Elements, Family, Mesh, UNBOUNDED};

use crate::elements::*;
use crate::support::*;

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn hex_edge_ratio_sees_all_twelve_edges() {
    for sides in [[10.0, 1.0, 1.0], [1.0, 10.0, 1.0], [1.0, 1.0, 10.0]] {
        expect(Hex8, &stretched(&ideal(Family::Hex), sides), everything(), &[(EdgeRatio, 10.0)]);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn tet_min_angle_is_the_least_interior_dihedral_angle() {
    let angle = (1.0 / 8f64.sqrt()).atan().to_degrees();
    expect(Tet4, &stretched(&CORNER_TET, [4.0, 1.0, 4.0]), everything(), &[(MinAngle, angle)]);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn tet_collapse_ratio_takes_each_face_with_its_own_edges() {
    let tet = [[0., 0., 0.], [2., 0., 0.], [0., 2., 0.], [1., 1., 1.]];
    expect(Tet4, &tet, everything(), &[(CollapseRatio, 1.0 / 8f64.sqrt())]);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn an_inverted_tet_has_an_unbounded_condition() {
    expect(Tet4, &mirrored(&CORNER_TET), everything(), &[(Condition, UNBOUNDED), (AspectBeta, UNBOUNDED)]);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn pyramid_shape_does_not_depend_on_the_first_node() {
    // The base's shape, then the height over the axis's length, then the height over the ideal one.
    let long = [[0., 0., 0.], [3., 0., 0.], [2., 2., 0.], [0., 2., 0.], [1., 1., 1.]];
    let long_shape = 6.0 / 7.0 / (17.0f64 / 16.0).sqrt() * 2f64.sqrt() / 3.0;
    let warped = [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.5], [0., 1., 0.], [0.5, 0.5, 1.]];
    let (cosine, height) = (8f64.sqrt() / 3.0, 0.875 * 8f64.sqrt() / 3.0);
    let warped_shape = cosine * cosine * height / 0.75f64.sqrt();
    for order in numbers("01234 12304 23014") {
        expect(Pyramid5, &renumbered(&long, &order), everything(), &[(Shape, long_shape)]);
        expect(Pyramid5, &renumbered(&warped, &order), everything(), &[(Shape, warped_shape)]);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn quad_distortion_is_the_least_corner_over_the_area() {
    // The axes' cross product is (−12, −4, 12), and the least corner normal (0, −2, 0).
    let warped = [[0., 0., 0.], [1., 0., 0.], [2., 0., 2.], [0., 3., 0.]];
    for order in numbers("0123 3012") {
        expect(Quad4, &renumbered(&warped, &order), everything(), &[(Distortion, 4.0 * 8.0 / (144.0 + 16.0 + 144.0))]);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_quad_with_its_last_two_nodes_merged_is_not_a_triangle() {
    let quad = planar(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 1.0]]);
    let singular = [
        (ScaledJacobian, 0.0),
        (Jacobian, 0.0),
        (Condition, UNBOUNDED),
        (Distortion, 0.0),
        (MinAngle, 0.0),
        (MaxAngle, 180.0),
        (EquiangleSkew, 1.0),
    ];
    numbers("0123 3012").for_each(|order| expect(Quad4, &renumbered(&quad, &order), everything(), &singular));
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn the_ideal_wedge_scores_exactly_one() {
    let ones = [Condition, MaxAspectFrobenius, MeanAspectFrobenius, Distortion].map(|metric| (metric, 1.0));
    expect(Wedge6, &ideal(Family::Wedge), everything(), &ones);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn size_metrics_compare_with_the_mean_absolute_size_of_the_family() {
    expect(Hex8, &FRUSTUM, everything(), &[(RelativeSizeSquared, 1.0)]);
    expect(Hex8, &FRUSTUM, everything().reference_size(7.0), &[(RelativeSizeSquared, 1.0 / 9.0)]);
    expect(Hex8, &FRUSTUM, everything().reference_size(7.0 / 6.0), &[(RelativeSizeSquared, 0.25)]);

    let points = [&CORNER_TET[..], &mirrored(&CORNER_TET), &FRUSTUM].concat();
    let tets = Elements::new(Tet4, &[0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7]);
    let mesh =
        Mesh::builder(points).elements(tets).elements(Elements::new(Hex8, Vec::from_iter(8..16))).build().unwrap();
    for tested in backends() {
        let values = tested.evaluate(&mesh, everything()).values.unwrap();
        let scores = values.get(RelativeSizeSquared).unwrap();
        approx::assert_abs_diff_eq!(scores, &[1.0, 1.0, 0.0, 1.0][..], epsilon = 1e-12 + tested.slack);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_thin_box_trips_no_guard() {
    let square =
        [(ScaledJacobian, 1.0), (Shear, 1.0), (Skew, 0.0), (EquiangleSkew, 0.0), (Distortion, 1.0), (Tau, 1.0)];
    for thickness in [1e-8, 1e-20] {
        let values = [&square[..], &[(EdgeRatio, 1.0 / thickness), (JacobianRatio, 1.0)]].concat();
        for family in [Family::Quad, Family::Hex] {
            expect(family.linear(), &stretched(&ideal(family), [1.0, thickness, 1.0]), everything(), &values);
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn neither_small_units_nor_a_far_origin_cost_digits() {
    let small = stretched(&ideal(Family::Hex), [1e-5; 3]);
    expect(Hex8, &small, everything(), &[(Oddy, 0.0), (NodalJacobianRatio, 1.0), (RelativeSizeSquared, 1.0)]);
    let far = moved(&stretched(&FRUSTUM, [0.1; 3]), [5e5, 5e6, 100.0]);
    let mut faults = Faults::default();
    // The coordinates themselves are rounded by 1e-8 of an edge.
    on_each_backend(Hex8, &[far], everything()).for_each(|hex| faults.value(&hex, NodalJacobianRatio, 0, 0.25, 1e-8));
}
